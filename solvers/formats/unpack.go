package formats

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/dustin/go-humanize"
	"github.com/ulikunitz/xz"

	"github.com/monoidgen/monoidgen/internal/text/source"
)

// openText returns the text in r, unpacked if its first bytes say that it is
// packed, and decoded. Reading fails when ctx ends or after limit bytes.
func openText(ctx context.Context, r io.Reader, limit int64) (io.Reader, error) {
	in := bufio.NewReader(&guarded{ctx: ctx, r: r, left: limit, limit: limit}) // Padding may be endless too.
	head, err := in.Peek(6)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	g := &guarded{ctx: ctx, r: in, left: limit, limit: limit}
	switch err = nil; {
	case starts("\x1f\x8b"):
		streams := &gzipStreams{in: in}
		g.packing, g.r = "gzip", streams
		streams.stream, err = gzip.NewReader(in)
	case starts("\xfd7zXZ\x00"):
		g.packing = "xz"
		g.r, err = xz.NewReader(bufio.NewReader(&unpadded{in: in, isFooter: isXZFooter}))
	case starts("BZh") && len(head) == 6 && (string(head[4:]) == "1A" || head[4] == 0x17):
		g.packing, g.r = "bzip2", bzip2.NewReader(&unpadded{in: in, isFooter: isBzip2Footer})
	case starts("PK\x03\x04"), starts("\x28\xb5\x2f\xfd"), starts("7z\xbc\xaf"):
		return nil, errors.New("the file is packed with zip, zstd or 7z: unpack it, or use gzip, xz or bzip2")
	}
	if err != nil {
		return nil, g.damaged(err)
	}
	return source.NewReader(g), nil
}

// guarded stops reading when its context ends, or after limit bytes.
type guarded struct {
	ctx         context.Context
	r           io.Reader
	packing     string
	left, limit int64
}

func (g *guarded) Read(p []byte) (int, error) {
	if err := g.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := g.r.Read(p[:min(len(p), 1<<16)])
	if g.left -= int64(n); g.left < 0 {
		return 0, fmt.Errorf("the text is larger than the limit of %s", humanize.IBytes(uint64(g.limit)))
	}
	if err != nil && !errors.Is(err, io.EOF) {
		err = g.damaged(err)
	}
	return n, err
}

func (g *guarded) damaged(err error) error {
	if g.packing == "" {
		return withoutPath(err)
	}
	if ended := g.ctx.Err(); ended != nil {
		return ended
	}
	// The cause is not wrapped: an EOF in it must not pass for the text's end.
	return fmt.Errorf("the %s data is cut short or damaged: %s", g.packing, err.Error())
}

// withoutPath drops the path from an error, since the message will start with it.
func withoutPath(err error) error {
	if path, ok := errors.AsType[*fs.PathError](err); ok {
		return path.Err
	}
	return err
}
