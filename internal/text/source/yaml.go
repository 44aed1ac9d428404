package source

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"

	"go.yaml.in/yaml/v3"
)

const (
	// MaxDepth bounds the nesting of lists and mappings.
	MaxDepth = 100
	// MaxAliased bounds what aliases may add to a file, counting one for each
	// node and for each 16 bytes of text.
	MaxAliased = 4 << 20
)

// Documents parses the file as YAML or JSON, and returns the top node of each
// document that is not empty. Aliases and merge keys are resolved, so a node
// may be shared but is never an alias. Keys are scalars, and none is repeated.
// A name that needs quotes is an error, even where YAML gives it some meaning.
//
// Read a scalar from its Value, which is the text as written: decoding it
// would turn names such as 007 or null into something else.
func (f *File) Documents() ([]*yaml.Node, error) {
	text := plainDirectives(normalize(f.Text))
	documents, err := parse(text)
	if err != nil {
		return nil, f.syntaxError(text, err)
	}
	m := misreadings{file: f, cursor: cursor{rest: text, line: 1, column: 1}}
	for _, document := range documents {
		m.check(document, 0)
	}
	if err := m.errs.Err(); err != nil {
		return nil, err
	}
	r := resolver{file: f, anchors: map[*yaml.Node]extent{}}
	var tops []*yaml.Node
	for _, document := range documents {
		if _, err := r.resolve(&document.Content[0], 0); err != nil {
			return nil, err
		}
		tops = append(tops, document.Content[0])
	}
	return tops, r.errs.Err()
}

// parse returns the documents that are not empty, as the library gives them.
func parse(text []byte) ([]*yaml.Node, error) {
	decoder := yaml.NewDecoder(bytes.NewReader(text))
	var documents []*yaml.Node
	for {
		document := new(yaml.Node)
		if err := decoder.Decode(document); errors.Is(err, io.EOF) {
			return documents, nil
		} else if err != nil {
			return nil, err
		}
		if len(document.Content) > 0 && !IsEmpty(document.Content[0]) {
			documents = append(documents, document)
		}
	}
}

// IsEmpty reports whether nothing at all was written for a node.
func IsEmpty(n *yaml.Node) bool {
	return n.Kind == yaml.ScalarNode && n.Value == "" && n.Style == 0
}

// At returns an error at a node.
func (f *File) At(n *yaml.Node, format string, args ...any) *Error {
	return f.Errorf(n.Line, n.Column, format, args...)
}

// extent is the size and height of a node once its aliases are expanded.
type extent struct{ size, height int }

type resolver struct {
	file    *File
	anchors map[*yaml.Node]extent
	aliased int
	errs    Errors
}

func (r *resolver) resolve(slot **yaml.Node, depth int) (extent, error) {
	n := *slot
	e := extent{size: 1 + len(n.Value)/16}
	if n.Kind == yaml.AliasNode {
		var done bool
		if e, done = r.anchors[n.Alias]; !done {
			return e, r.file.At(n, "the alias *%s is inside the value that it names", n.Value)
		}
		if r.aliased += e.size; r.aliased > MaxAliased {
			return e, r.file.At(n, "aliases expand to more than the limit of %d values", MaxAliased)
		}
		*slot = n.Alias
	}
	if depth+e.height > MaxDepth {
		return e, r.file.At(n, "nesting is deeper than the limit of %d", MaxDepth)
	}
	for i := range n.Content {
		child, err := r.resolve(&n.Content[i], depth+1)
		if err != nil {
			return e, err
		}
		e = extent{e.size + child.size, max(e.height, child.height+1)}
	}
	if n.Kind == yaml.MappingNode {
		r.flatten(n)
	}
	if n.Anchor != "" {
		r.anchors[n] = e
	}
	return e, nil
}

// flatten checks a mapping's keys, and replaces its merge keys by the entries
// that they bring in.
func (r *resolver) flatten(n *yaml.Node) {
	seen := make(map[string]*yaml.Node, len(n.Content)/2)
	var entries, merged []*yaml.Node
	for i := 0; i < len(n.Content) && !r.errs.Full(); i += 2 {
		key, value := n.Content[i], n.Content[i+1]
		switch first := seen[key.Value]; {
		case key.Kind != yaml.ScalarNode:
			r.errs.Add(r.file.At(key, "a key must be a name, not a list or a mapping"))
		case first != nil:
			r.errs.Add(r.file.At(key, "the key %q is repeated; it is first given on line %d", key.Value, first.Line))
		case key.Tag == "!!merge" && value.Kind == yaml.SequenceNode:
			merged = append(merged, value.Content...)
		case key.Tag == "!!merge":
			merged = append(merged, value)
		default:
			seen[key.Value] = key
			entries = append(entries, key, value)
		}
	}
	for _, m := range merged {
		if m.Kind != yaml.MappingNode {
			if !r.errs.Full() {
				r.errs.Add(r.file.At(m, "<< merges mappings only"))
			}
			continue
		}
		for i := 0; i < len(m.Content); i += 2 {
			if key := m.Content[i]; seen[key.Value] == nil {
				seen[key.Value] = key
				entries = append(entries, key, m.Content[i+1])
			}
		}
	}
	n.Content = entries
}

// AppendJSON appends a node from [File.Documents] as JSON. A plain scalar that
// is a JSON number or boolean keeps its text. Any other becomes a string, which
// an algebra's Parse reads as a name or a number, whichever it expects.
func AppendJSON(dst []byte, n *yaml.Node) []byte {
	if n.Kind == yaml.ScalarNode {
		if n.Style == 0 && n.Value != "null" && json.Valid([]byte(n.Value)) {
			return append(dst, n.Value...)
		}
		return appendString(dst, n.Value)
	}
	brackets := "[]"
	if n.Kind == yaml.MappingNode {
		brackets = "{}"
	}
	dst = append(dst, brackets[0])
	for i, child := range n.Content {
		if n.Kind == yaml.MappingNode && i%2 == 0 {
			dst = append(appendString(dst, child.Value), ':')
			continue
		}
		if dst = AppendJSON(dst, child); i < len(n.Content)-1 {
			dst = append(dst, ',')
		}
	}
	return append(dst, brackets[1])
}

func appendString(dst []byte, s string) []byte {
	quoted, _ := json.Marshal(s) // Every string can be marshalled.
	return append(dst, quoted...)
}
