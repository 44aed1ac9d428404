// Package document walks a JSON or YAML file without building a tree of it.
// JSON is read in place; YAML is first rewritten as JSON, with its positions.
// Scalars keep the text that they were written with.
package document

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"slices"

	"go.yaml.in/yaml/v3"

	"github.com/monoidgen/monoidgen/internal/text/source"
)

// The limits on the size of a file, which is held in memory while it is read.
const (
	MaxJSON = 1 << 30
	maxYAML = 1 << 26
)

type document struct {
	file *source.File
	json []byte
	// For YAML, places has the position of each value, in order, and root is
	// the top node.
	places []place
	root   *yaml.Node
}

type place struct{ offset, line, column int32 }

// IsJSON reports whether the file is a JSON object or array.
func IsJSON(f *source.File) bool {
	text := bytes.TrimLeft(f.Text, blanks)
	return len(text) > 0 && (text[0] == '{' || text[0] == '[') && json.Valid(text)
}

// JSON returns the top value of a JSON file.
func JSON(f *source.File) (Value, error) {
	if json.Valid(f.Text) {
		return Checked(f), nil
	}
	err := json.Unmarshal(f.Text, new(json.RawMessage))
	offset := len(f.Text)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		offset = int(syntax.Offset)
	}
	line, column := f.Position(max(min(offset, len(bytes.TrimRight(f.Text, blanks)))-1, 0))
	return Value{}, f.Errorf(line, column, "not valid JSON: %v%s", err, jsonHint(f.Text[:offset]))
}

// jsonHint names the likely fix of a fault at the last byte of text.
func jsonHint(text []byte) string {
	if len(text) == 0 {
		return ""
	}
	before := bytes.TrimRight(text[:len(text)-1], blanks)
	switch c := text[len(text)-1]; {
	case c == '/' || c == '#':
		return `; JSON has no comments, but a problem and a constraint may have a "doc"`
	case c == '`':
		return "; remove the Markdown fence"
	case (c == ']' || c == '}') && bytes.HasSuffix(before, []byte(",")):
		return "; remove the comma before it"
	}
	return ""
}

// Checked returns the top value of a file that [IsJSON].
func Checked(f *source.File) Value { return (&document{file: f, json: f.Text}).top() }

// YAML returns the top value of a YAML file, which must have one document.
func YAML(f *source.File) (Value, error) {
	if len(f.Text) > maxYAML {
		return Value{}, f.Errorf(0, 0, "the file is larger than the limit of %d MiB for YAML; JSON may be larger", maxYAML>>20)
	}
	nodes, err := f.Documents()
	switch {
	case err != nil:
		return Value{}, err
	case len(nodes) == 0:
		return Value{}, f.Errorf(1, 0, "the file is empty")
	case len(nodes) > 1:
		return Value{}, f.At(nodes[1], "a second YAML document starts here, and the file must have only one")
	}
	d := &document{file: f, root: nodes[0]}
	d.rewrite(nodes[0])
	return d.top(), nil
}

func (d *document) top() Value {
	return Value{d, d.skipBlanks(0), len(bytes.TrimRight(d.json, blanks))}
}

func (d *document) rewrite(n *yaml.Node) {
	d.places = append(d.places, place{int32(len(d.json)), int32(n.Line), int32(n.Column)})
	if n.Kind == yaml.ScalarNode {
		d.json = source.AppendJSON(d.json, n)
		return
	}
	marks := "[,,]"
	if n.Kind == yaml.MappingNode {
		marks = "{,:}"
	}
	d.json = append(d.json, marks[0])
	for i, child := range n.Content {
		if i > 0 {
			d.json = append(d.json, marks[1+i%2])
		}
		if n.Kind == yaml.MappingNode && i%2 == 0 {
			key := *child
			key.Style = yaml.DoubleQuotedStyle
			child = &key
		}
		d.rewrite(child)
	}
	d.json = append(d.json, marks[3])
}

// Position returns the file, and the line and column at which v starts.
func (v Value) Position() (f *source.File, line, column int) {
	d := v.doc
	if d.root == nil {
		line, column = d.file.Position(v.start)
		return d.file, line, column
	}
	i, _ := slices.BinarySearchFunc(d.places, v.start, func(p place, offset int) int { return cmp.Compare(int(p.offset), offset) })
	return d.file, int(d.places[i].line), int(d.places[i].column)
}

// Errorf returns an error at v.
func (v Value) Errorf(format string, args ...any) error {
	f, line, column := v.Position()
	return f.Errorf(line, column, format, args...)
}

// Node returns the YAML node of a member of the top mapping, or nil if the
// file is JSON.
func (v Value) Node() *yaml.Node {
	if v.doc.root == nil {
		return nil
	}
	i := 1
	for _, member := range v.doc.top().Members() {
		if member.start == v.start {
			return v.doc.root.Content[i]
		}
		i += 2
	}
	return nil
}
