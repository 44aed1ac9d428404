package spec

import (
	"bytes"
	"errors"
	"io"
	"os"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/monoidgen/monoidgen/internal/text/source"
)

// The limits of the language.
const (
	maxFileSize = 4 << 20
	maxDepth    = 256
	maxNesting  = 16
	maxBases    = 4096 // in one file, with every depth written out; a set counts once for each 64 names
	maxAlgebras = 256  // in one file
	maxEnum     = 256
	maxSet      = 4096
	maxNames    = 16384 // of enums and sets, in one file
	maxPlaces   = 18
	maxRange    = 1_000_000_000_000_000_000
	maxName     = 200
)

// Load reads the algebras in a spec file, as [Parse] does.
func Load(path string) ([]*Spec, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return read(path, f)
}

// Parse reads the algebras in a spec, one for each YAML document and at least
// one, and checks their laws. The error lists every fault, each with its
// place in the named file.
func Parse(filename string, data []byte) ([]*Spec, error) {
	return read(filename, bytes.NewReader(data))
}

func read(filename string, r io.Reader) ([]*Spec, error) {
	file, err := source.Read(filename, r, maxFileSize)
	if err != nil {
		return nil, err
	}
	p := parser{file: file}
	documents, err := p.documents()
	if err != nil {
		return nil, err
	}
	var specs []*Spec
	seen := map[string]int{}
	for _, document := range documents {
		s := p.top(document, "")
		if s == nil {
			continue
		}
		if line, repeated := seen[s.Name]; repeated {
			p.errs.Add(file.Errorf(s.Pos.line, s.Pos.column, "the algebra on line %d is also named %q", line, s.Name))
		}
		seen[s.Name] = s.Pos.line
		specs = append(specs, s)
	}
	if err := p.errs.Err(); err != nil {
		return nil, err
	}
	return specs, nil
}

// ParseEmbedded serves this module's readers of problem files, which alone can
// make its argument; other programs call [Parse]. It reads one algebra that
// stands inside a larger file, and calls it Value if it has no name.
func ParseEmbedded(e source.Excerpt) (*Spec, error) {
	if e.Node != nil {
		p := parser{file: &source.File{Name: e.File, Text: e.Text}}
		return p.embedded(e.Node)
	}
	if len(e.Text) > maxFileSize {
		return nil, &source.Error{File: e.File, Line: e.Line, Column: e.Column, Message: "the spec is larger than the limit of 4 MiB"}
	}
	margin := strings.Repeat("\n", max(e.Line-1, 0)) + strings.Repeat(" ", max(e.Column-1, 0))
	p := parser{file: &source.File{Name: e.File, Text: append([]byte(margin), e.Text...)}}
	documents, err := p.documents()
	if err != nil {
		return nil, err
	}
	return p.embedded(documents[0])
}

func (p *parser) embedded(node *yaml.Node) (*Spec, error) {
	s := p.top(node, "Value")
	if err := p.errs.Err(); err != nil {
		return nil, err
	}
	return s, nil
}

// documents returns the file's documents. Faults that leave them readable,
// such as a repeated key, are kept to be reported with the rest.
func (p *parser) documents() ([]*yaml.Node, error) {
	documents, err := p.file.Documents()
	switch {
	case len(documents) == 0 && err != nil:
		return nil, err
	case len(documents) == 0:
		return nil, p.file.Errorf(1, 0, "the file holds no spec; `monoidgen init` writes one to start from")
	case len(documents) > maxAlgebras:
		return nil, p.file.At(documents[maxAlgebras], "the file has more than the limit of %d algebras", maxAlgebras)
	}
	p.errs, _ = errors.AsType[source.Errors](err)
	return documents, nil
}
