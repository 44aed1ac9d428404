package spec

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/monoidgen/monoidgen/internal/text/literal"
	"github.com/monoidgen/monoidgen/internal/text/source"
)

// parser turns YAML nodes into specs. It goes on after a fault, so that all
// are reported at once; a method that returns nil or false has recorded one.
type parser struct {
	file *source.File
	errs source.Errors
	// What the file has used so far of the limits on bases, names and proofs.
	bases, listed int
	work          int64
}

func (p *parser) errorf(n *yaml.Node, format string, args ...any) {
	if !p.errs.Full() {
		p.errs.Add(p.file.At(n, format, args...))
	}
}

func (p *parser) pos(n *yaml.Node) Pos { return Pos{p.file, n.Line, n.Column} }

// fields maps the keys of a mapping, in lower case, to their values.
type fields map[string]*yaml.Node

// mapping reads a mapping whose keys must be among the known ones. A misspelt
// key is reported, and then taken for the one that was meant.
func (p *parser) mapping(n *yaml.Node, what string, known []string) fields {
	if n.Kind != yaml.MappingNode {
		p.errorf(n, "%s must be a mapping with keys among %s, not %s", what, list(known), describe(n))
		return nil
	}
	f := fields{}
	for i := 0; i+1 < len(n.Content) && !p.errs.Full(); i += 2 {
		key, value := n.Content[i], n.Content[i+1]
		word := strings.ToLower(key.Value)
		switch {
		case f[word] != nil:
			p.errorf(key, "the key %q is repeated", word)
		case slices.Contains(known, word):
			f[word] = value
		case source.IsEmpty(value) && strings.Trim(word, "0123456789") == "":
			p.errorf(key, "a stray number; if the comma before it is a decimal comma, write a point")
		default:
			hint := hint(key.Value, known)
			p.errorf(key, "unknown key %.60q%s", key.Value, hint)
			if j := slices.IndexFunc(known, func(k string) bool { return strings.Contains(hint, strconv.Quote(k)) }); j >= 0 && !hasKey(n, known[j]) {
				f[known[j]] = value
			}
		}
	}
	return f
}

func hasKey(n *yaml.Node, key string) bool {
	for i := 0; i < len(n.Content); i += 2 {
		if strings.EqualFold(n.Content[i].Value, key) {
			return true
		}
	}
	return false
}

// keyword reads one of the known words, in any letter case.
func (p *parser) keyword(n *yaml.Node, what string, known []string) (string, bool) {
	word := strings.ToLower(strings.TrimSpace(n.Value))
	switch {
	case n.Kind != yaml.ScalarNode || word == "":
		p.errorf(n, "the %s must be %s, not %s", what, list(known), describe(n))
	case !slices.Contains(known, word):
		p.errorf(n, "unknown %s %.60q%s", what, n.Value, hint(n.Value, known))
	default:
		return word, true
	}
	return "", false
}

// name reads a name exactly as it is written.
func (p *parser) name(n *yaml.Node) (Name, bool) {
	switch {
	case n.Kind != yaml.ScalarNode || n.Value == "":
		p.errorf(n, "want a name, not %s", describe(n))
	case len(n.Value) > maxName:
		p.errorf(n, "the name is longer than the limit of %d bytes", maxName)
	default:
		return Name{n.Value, p.pos(n)}, true
	}
	return Name{}, false
}

func (p *parser) sequence(n *yaml.Node, what string) bool {
	if n.Kind != yaml.SequenceNode {
		p.errorf(n, "%s must be a list, not %s", what, describe(n))
	}
	return n.Kind == yaml.SequenceNode
}

// count reads a whole number from least to most.
func (p *parser) count(n *yaml.Node, what string, least, most int) (int, bool) {
	v, err := strconv.Atoi(n.Value)
	switch digits := n.Value != "" && strings.Trim(n.Value, "0123456789") == ""; {
	case v > most || err != nil && digits:
		p.errorf(n, "%s %.30s is beyond the limit of %d", what, n.Value, most)
	case err != nil || v < least:
		p.errorf(n, "%s must be a whole number from %d to %d, not %s", what, least, most, describe(n))
	default:
		return v, true
	}
	return 0, false
}

// decode starts to read a node as a value's literal.
func decode(n *yaml.Node) literal.Literal {
	return literal.Decode(string(source.AppendJSON(nil, n)))
}

func describe(n *yaml.Node) string {
	switch {
	case n.Kind == yaml.SequenceNode:
		return "a list"
	case n.Kind == yaml.MappingNode:
		return "a mapping"
	case n.Value == "":
		return "nothing"
	}
	return fmt.Sprintf("%.60q", n.Value)
}

// hint suggests the nearest known word, or else lists them.
func hint(word string, known []string) string {
	if s := source.Suggest(word, known); s != "" {
		return s
	}
	return "; want " + list(known)
}

// list returns "a, b or c", cut short if it is long.
func list(words []string) string {
	const most = 12
	switch n := len(words); {
	case n > most:
		return strings.Join(words[:most], ", ") + ", …"
	case n > 1:
		return strings.Join(words[:n-1], ", ") + " or " + words[n-1]
	}
	return strings.Join(words, "")
}
