// Package source reads text as people save it, and reports faults in it by
// position. It is the one place that knows about byte-order marks, UTF-16,
// line endings and the hazards of YAML.
package source

import (
	"bufio"
	"bytes"
	"io"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// NewReader returns the text of r as UTF-8 with no byte-order mark, and with
// every line ending as a line feed. It streams, and does not check that text
// without a mark is valid UTF-8.
func NewReader(r io.Reader) io.Reader {
	return &lineFeeds{r: decoded(r)}
}

func decoded(r io.Reader) io.Reader {
	in := bufio.NewReaderSize(r, 16)
	head, err := in.Peek(4)
	if err != nil && err != io.EOF {
		// Peek has taken the error from the stream, so it must be put back.
		return io.MultiReader(bytes.NewReader(head), failing{err})
	}
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	var t transform.Transformer
	switch {
	case starts("\xef\xbb\xbf"):
		_, _ = in.Discard(3) // The bytes are in the buffer.
		return in
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		t = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder()
	case starts("\xff\xfe"), starts("\xfe\xff"), len(head) == 4 && head[0] != 0 && head[1] == 0 && head[3] == 0:
		t = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder()
	case len(head) == 4 && head[0] == 0 && head[1] != 0 && head[2] == 0:
		t = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder()
	default:
		return in
	}
	return transform.NewReader(in, t)
}

type failing struct{ err error }

func (f failing) Read([]byte) (int, error) { return 0, f.err }

// lineFeeds turns CRLF and a lone CR into LF.
type lineFeeds struct {
	r       io.Reader
	afterCR bool
}

func (l *lineFeeds) Read(p []byte) (int, error) {
	for {
		n, err := l.r.Read(p)
		if !l.afterCR && bytes.IndexByte(p[:n], '\r') < 0 {
			return n, err
		}
		kept := 0
		for _, c := range p[:n] {
			skip := c == '\n' && l.afterCR
			if l.afterCR = c == '\r'; l.afterCR {
				c = '\n'
			}
			if !skip {
				p[kept] = c
				kept++
			}
		}
		if kept > 0 || n == 0 || err != nil {
			return kept, err
		}
	}
}
