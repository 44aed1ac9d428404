package source

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// quoteAdvice says what YAML makes of name[at], and how to write the name.
func quoteAdvice(name []byte, at int) string {
	role := "is punctuation here"
	switch name[at] {
	case '!':
		role = "starts a tag"
	case '&':
		role = "starts an anchor"
	case '*':
		role = "starts an alias, which needs an earlier anchor"
	case '#':
		role = "starts a comment"
	case '|', '>':
		role = "starts a block of text"
	case '\'':
		role = "starts a string"
	}
	return fmt.Sprintf("in YAML, %c %s; if this is a name, quote it: %.60q", name[at], role, name)
}

// isBlankAt reports whether text has white space at i, or ends before it.
func isBlankAt(text []byte, i int) bool { return i >= len(text) || text[i] <= ' ' }

// nameLength returns how much of text, at least a byte, a person would take for
// one name. Within brackets, which YAML calls flow style, commas end names.
func nameLength(text []byte, flow bool) int {
	depth, end := 0, 1
	for i := 1; i < len(text) && text[i] != '\n'; i++ {
		switch c := text[i]; {
		case c == ':' && isBlankAt(text, i+1), c == '#' && isBlankAt(text, i-1):
			return end
		case !flow:
		case c == '[' || c == '{':
			depth++
		case depth == 0 && (c == ',' || c == ']' || c == '}'):
			return end
		case c == ']' || c == '}':
			depth--
		}
		if !isBlankAt(text, i) {
			end = i + 1
		}
	}
	return end
}

// suspect is a name that needs quotes, because of the byte at an offset in it.
type suspect struct{ start, end, at int }

// maxSuspects bounds the search, which may read far ahead for each one.
const maxSuspects = 1 << 10

// lexer looks for such a name in text that the parser has refused, since the
// parser gives no column and often another line. It knows only as much of YAML
// as it takes to find where names start, so what it finds must be confirmed.
type lexer struct {
	text    []byte
	pos     int
	flow    int  // the number of open brackets
	value   bool // whether the line has had a key, outside brackets
	anchors map[string]bool
}

// suspects returns those of a text, in order.
func suspects(text []byte) (found []suspect) {
	l := lexer{text: text, anchors: map[string]bool{}}
	for l.pos < len(text) && len(found) < maxSuspects {
		if l.skipSyntax() {
			continue
		}
		start := l.pos
		if at := l.name(); at >= 0 {
			found = append(found, suspect{start, l.pos, at})
		}
	}
	return found
}

func (l *lexer) restOfLine() []byte {
	line, _, _ := bytes.Cut(l.text[l.pos:], []byte("\n"))
	return line
}

// skipSyntax consumes a piece of sound syntax, and reports whether there is one.
func (l *lexer) skipSyntax() bool {
	rest := l.text[l.pos:]
	c, alone := rest[0], isBlankAt(rest, 1)
	lineStart := l.pos == 0 || l.text[l.pos-1] == '\n'
	switch {
	case c == '\n':
		l.value = false
	case c <= ' ':
	case l.flow == 0 && startsWithLabel(rest):
		return false
	case c == '[' || c == '{':
		l.flow++
	case (c == ']' || c == '}') && l.flow > 0:
		l.flow--
	case c == ',' && l.flow > 0:
	case c == ':' && (alone || l.flow > 0 && strings.IndexByte(" \n,[{", l.text[max(l.pos-1, 0)]) < 0):
		l.value = l.flow == 0
	case (c == '-' || c == '?') && alone && l.flow == 0 && !l.value:
	case c == '#' && (l.flow == 0 || alone || !bytes.ContainsAny(l.restOfLine(), "]}")),
		lineStart && (c == '%' || bytes.HasPrefix(rest, []byte("```"))):
		l.pos += len(l.restOfLine()) - 1
	case lineStart && bytes.HasPrefix(rest, []byte("---")):
		l.pos += len("--")
	case c == '"' || c == '\'':
		return l.skipString()
	case c == '|' || c == '>':
		return l.skipBlock()
	case c == '&' || c == '*' || c == '!':
		return l.skipProperty()
	default:
		return false
	}
	l.pos++
	return true
}

// startsWithLabel reports whether text goes on after a word in brackets, as in
// "[draft] plan".
func startsWithLabel(text []byte) bool {
	if text[0] != '[' && text[0] != '{' {
		return false
	}
	end := bytes.IndexAny(text, "]}\n")
	next, _ := utf8.DecodeRune(bytes.TrimLeft(text[end+1:], " "))
	return end > 0 && text[end] != '\n' && (unicode.IsLetter(next) || unicode.IsDigit(next))
}

func (l *lexer) skipString() bool {
	quote := l.text[l.pos]
	for i := l.pos + 1; i < len(l.text); i++ {
		switch c := l.text[i]; {
		case c == '\\' && quote == '"', quote == '\'' && bytes.HasPrefix(l.text[i:], []byte("''")):
			i++
		case c != quote:
		case quote == '"' || isBlankAt(l.text, i+1) || strings.IndexByte(":,]}", l.text[i+1]) >= 0:
			l.pos = i + 1
			return true
		default:
			return false
		}
	}
	return false
}

// skipBlock consumes a | or > and the lines that are indented below it.
func (l *lexer) skipBlock() bool {
	if l.flow > 0 {
		return false
	}
	head, _, _ := bytes.Cut(l.restOfLine()[1:], []byte(" #"))
	if head = bytes.TrimSpace(head); len(head) > 1 && !bytes.ContainsAny(head, "+-") || len(bytes.Trim(head, "+-123456789")) > 0 {
		return false
	}
	indent := func(line []byte) int { return len(line) - len(bytes.TrimLeft(line, " ")) }
	outer := indent(l.text[bytes.LastIndexByte(l.text[:l.pos], '\n')+1:])
	l.pos += len(l.restOfLine())
	for line := range bytes.Lines(l.text[l.pos:]) {
		if indent(line) <= outer && len(bytes.TrimSpace(line)) > 0 {
			break
		}
		l.pos += len(line)
	}
	l.value = false
	return true
}

// skipProperty consumes an anchor, an alias of a known one, or a standard tag.
func (l *lexer) skipProperty() bool {
	rest := l.text[l.pos:]
	start := 1
	if bytes.HasPrefix(rest, []byte("!!")) {
		start = 2
	}
	after := bytes.TrimLeftFunc(rest[start:], func(c rune) bool {
		return c == '_' || c == '-' || '0' <= c && c <= '9' || 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z'
	})
	name := string(rest[start : len(rest)-len(after)])
	switch {
	case name == "":
		return false
	case rest[0] == '&' && isBlankAt(after, 0):
		l.anchors[name] = true
	case rest[0] == '*' && l.anchors[name]:
	case start == 2 && isBlankAt(after, 0):
	default:
		return false
	}
	l.pos += start + len(name)
	return true
}

// name consumes a name, and returns the offset in it of a byte that needs
// quotes, or -1.
func (l *lexer) name() int {
	rest := l.text[l.pos:]
	name := rest[:nameLength(rest, l.flow > 0)]
	l.pos += len(name)
	switch {
	case strings.IndexByte("!&*#|>'%@`,[]{}", name[0]) >= 0, name[0] == '-' && isBlankAt(rest, 1):
		return 0
	case l.flow > 0 && name[0] == ':', name[0] == '?' && isBlankAt(rest, 1):
		return 0
	case l.flow > 0:
		return bytes.IndexAny(name, "?[{")
	case l.value && bytes.HasPrefix(l.text[l.pos:], []byte(":")):
		line, _, _ := bytes.Cut(l.restOfLine(), []byte(" #"))
		l.pos += len(bytes.TrimSpace(line))
		return len(name)
	}
	return -1
}
