package source

import (
	"bytes"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// misreadings finds valid YAML that does not say what its writer meant: a name
// that the parser took for a tag, an anchor or punctuation, and a comment or a
// dash that it took for part of a name.
type misreadings struct {
	file   *File
	cursor cursor
	errs   Errors
}

// check looks at a node and all below it. The node is parent.Content[i].
func (m *misreadings) check(parent *yaml.Node, i int) {
	n := parent.Content[i]
	isKey := parent.Kind == yaml.MappingNode && i%2 == 0
	switch {
	case m.errs.Full():
		return
	case n.Kind == yaml.AliasNode:
	case n.Kind != yaml.ScalarNode:
		// Serialisers tag a collection with its class, which does no harm.
		if strings.HasSuffix(n.Tag, ":") || strings.HasSuffix(n.Tag, ",") {
			m.refuse(n.Line, n.Column, m.cursor.seek(n))
		}
	case isKey && m.followsQuestionMark(n):
		m.refuse(n.Line, n.Column-1, m.cursor.rest)
	case parent.Kind == yaml.MappingNode && !isKey && strings.EqualFold(parent.Content[i-1].Value, "doc"):
		// It is free text, and has no effect.
	case lostItsStart(n, m.cursor.seek(n)):
		m.refuse(n.Line, n.Column, m.cursor.rest)
	case IsEmpty(n):
		m.checkEmpty(n, parent, isKey)
	case n.Style == 0:
		m.checkPlain(n, parent)
	}
	for j := range n.Content {
		m.check(n, j)
	}
}

// refuse reports the name at the start of text, which YAML takes for syntax.
func (m *misreadings) refuse(line, column int, text []byte) {
	name := text[:nameLength(text, true)]
	m.errs.Add(m.file.Errorf(line, column, "%s", quoteAdvice(name, 0)))
}

// followsQuestionMark reports whether a key lost a ? from its start, as in {?a: 1}.
func (m *misreadings) followsQuestionMark(key *yaml.Node) bool {
	before := m.cursor.seek(&yaml.Node{Line: key.Line, Column: key.Column - 1})
	return m.cursor.column == key.Column-1 && bytes.HasPrefix(before, []byte("?"))
}

// lostItsStart reports whether the start of a scalar's text, which the parser
// took for a tag, an anchor or the head of a block, is more likely a name's.
func lostItsStart(n *yaml.Node, text []byte) bool {
	switch {
	case len(text) == 0 || n.Style&(yaml.SingleQuotedStyle|yaml.DoubleQuotedStyle) != 0 && !strings.HasSuffix(n.Tag, ",") && !strings.HasSuffix(n.Tag, ":"):
		return false
	case n.Value == "" && (n.Style != 0 || n.Anchor != ""):
		return true
	case n.Style&yaml.TaggedStyle != 0:
		return !isStandardTag(n.Tag)
	case n.Anchor != "" && text[0] == '&':
		return !isBlankAt(text, 1+len(n.Anchor))
	}
	return text[0] == '!' && (n.Value != "" || isBlankAt(text, 1))
}

func isStandardTag(tag string) bool {
	name, standard := strings.CutPrefix(tag, "!!")
	name = strings.TrimPrefix(name, "python/")
	return standard && slices.Contains([]string{"str", "unicode", "int", "long", "float", "bool", "null", "timestamp", "merge"}, name)
}

// checkEmpty looks at a place where nothing was written, or only a comment.
func (m *misreadings) checkEmpty(n, parent *yaml.Node, isKey bool) {
	after := bytes.TrimLeft(m.cursor.rest, " \t")
	switch {
	case bytes.HasPrefix(after, []byte("#")) && !isBlankAt(after, 1):
		m.refuse(n.Line, n.Column+len(m.cursor.rest)-len(after), after)
	case isKey:
		m.errs.Add(m.file.At(n, "a key is missing; if ? or : is part of a name, quote the name"))
	case parent.Kind == yaml.SequenceNode:
		m.errs.Add(m.file.At(n, "an item of the list is empty; if - or # is part of a name, quote the name"))
	}
}

// checkPlain looks at a scalar with no quotes.
func (m *misreadings) checkPlain(n, parent *yaml.Node) {
	if strings.HasPrefix(n.Value, "“") && !strings.Contains(n.Value, "”") {
		m.errs.Add(m.file.At(n, `%.60q is cut short, because “ does not quote in YAML; quote it with "`, n.Value))
	}
	if !strings.Contains(n.Value, " ") {
		return
	}
	spaced := " " + n.Value
	if strings.Contains(spaced, " //") || strings.Contains(spaced, "// ") || strings.Contains(spaced, "/*") && strings.Contains(spaced, "*/") {
		m.errs.Add(m.file.At(n, "%.60q seems to hold a comment, and in YAML those start with #; if it is a name, quote it", n.Value))
	}
	if parent.Kind != yaml.SequenceNode || parent.Style&yaml.FlowStyle != 0 {
		return
	}
	first, _, dashed := strings.Cut(n.Value, " - ")
	after, found := bytes.CutPrefix(m.cursor.rest, []byte(first))
	if dashed && found && bytes.HasPrefix(bytes.TrimLeft(after, " \t"), []byte("\n")) {
		m.errs.Add(m.file.At(n, "%.60q is one item, because its next line is indented further; align the dashes, or quote it", n.Value))
	}
}
