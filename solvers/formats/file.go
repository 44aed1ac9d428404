package formats

import (
	"context"
	"fmt"
	"io"
	"os"

	"github.com/monoidgen/monoidgen/internal/content"
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers"
	"github.com/monoidgen/monoidgen/solvers/formats/internal/cfn"
	"github.com/monoidgen/monoidgen/solvers/formats/internal/dimacs"
	"github.com/monoidgen/monoidgen/solvers/formats/internal/native"
	"github.com/monoidgen/monoidgen/solvers/formats/internal/uai"
	"github.com/monoidgen/monoidgen/solvers/formats/internal/wcsp"
)

// File is a problem file that has been read and checked, and has no algebra
// yet. It may be bound any number of times, also at once.
type File content.Handle

func (f *File) content() *content.File { return content.Unwrap((*content.Handle)(f)) }

// Evidence returns the path of the evidence file that was read with f, or the
// empty string.
func (f *File) Evidence() string { return f.content().Evidence }

// Options say how to read a file. The zero value is a good choice.
type Options struct {
	// Format is the file's format. If it is empty, the file's name must tell.
	Format Format
	// Evidence is the path of the evidence for a UAI or LG model, which becomes
	// pins. If it is empty, [Open] looks for MODEL.uai.evid beside the model.
	// Other formats take no notice of it.
	Evidence string
	// Memory is the budget in bytes for reading and binding the file. 0 means
	// [solvers.AvailableMemory].
	Memory int64
}

// Load opens files with the default options and binds them to an algebra.
func Load[V comparable](ctx context.Context, g algebra.Algebra[V], paths ...string) (*solvers.Problem[V], error) {
	files := make([]*File, len(paths))
	for i, path := range paths {
		var err error
		if files[i], err = Open(ctx, path, Options{}); err != nil {
			return nil, err
		}
	}
	return Bind(ctx, g, files...)
}

// Open reads the file at a path, as [Read] does.
func Open(ctx context.Context, path string, o Options) (*File, error) {
	r, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, withoutPath(err))
	}
	defer r.Close()
	if o.Format, err = o.format(path); err != nil {
		return nil, err
	}
	if o.Evidence == "" && (o.Format == UAI || o.Format == LG) {
		o.Evidence = evidenceBeside(path)
	}
	return Read(ctx, path, r, o)
}

// Read reads a file from r. It may be packed with gzip, xz or bzip2, and its
// text may be UTF-8 or UTF-16. An error gives the name, the line and the cause,
// and wraps that of ctx if it ended first.
func Read(ctx context.Context, name string, r io.Reader, o Options) (*File, error) {
	format, err := o.format(name)
	if err != nil {
		return nil, err
	}
	if format == LP {
		return nil, fmt.Errorf("%s: lp can be written but not read: the formats to read are %s", name, formatNames)
	}
	text, err := openText(ctx, r, content.MaxBytes)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if o.Memory == 0 {
		o.Memory = solvers.AvailableMemory()
	}
	b := content.NewBuilder(ctx, name, o.Memory)
	switch format {
	case WCSP:
		err = wcsp.Read(b, text)
	case CFN:
		err = cfn.Read(b, text)
	case CNF, WCNF:
		err = dimacs.Read(b, text, format == WCNF)
	case UAI, LG:
		if err = uai.Read(b, text, format == LG); err == nil && o.Evidence != "" {
			err = readEvidence(ctx, b, o.Evidence)
		}
	default:
		err = native.Read(b, text, format == YAML)
	}
	if err != nil {
		return nil, err
	}
	return (*File)(content.Wrap(b.Finish())), nil
}

func (o Options) format(name string) (Format, error) {
	if o.Format != "" {
		return ParseFormat(string(o.Format))
	}
	if format, ok := FormatOf(name); ok {
		return format, nil
	}
	return "", fmt.Errorf("%s: %w, and the formats are %s", name, content.ErrFormat, formatNames)
}

func evidenceBeside(model string) string {
	stem := unpackedName(model)
	for _, path := range []string{stem + ".evid", stem + ".EVID", stem + ".Evid", model + ".evid", stem + ".evid.gz", stem + ".evid.xz", stem + ".evid.bz2"} {
		if _, err := os.Stat(path); err == nil {
			return path
		}
	}
	return ""
}

func readEvidence(ctx context.Context, b *content.Builder, path string) error {
	r, err := os.Open(path)
	if err != nil {
		return fmt.Errorf("%s: %w", path, withoutPath(err))
	}
	defer r.Close()
	text, err := openText(ctx, r, content.MaxBytes)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return uai.ReadEvidence(b, path, text)
}
