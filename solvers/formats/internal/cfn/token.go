package cfn

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/monoidgen/monoidgen/internal/content"
	"github.com/monoidgen/monoidgen/solvers/formats/internal/scan"
)

type kind uint8

const (
	end     kind = iota
	opening      // { or [
	closing      // } or ]
	word
)

// tokens is a scanner with one token of look-ahead.
type tokens struct {
	s    *scan.Scanner
	kind kind
	// text is the token without its quotes. It lasts until the next token.
	text []byte
	// quoted says that it had quotes, and key that a colon follows at once.
	quoted, key bool
	// part names the part of the file being read, for messages.
	part func() string
}

// next moves to the next token.
func (t *tokens) next() {
	c, more := t.s.Peek()
	for more && c == '#' && t.s.FirstColumn() {
		t.s.SkipLine()
		c, more = t.s.Peek()
	}
	t.quoted = c == '"'
	switch {
	case !more:
		t.kind, t.text = end, nil
		return
	case c == '{' || c == '[':
		t.kind, t.text = opening, t.s.Window()[:1]
		t.s.Skip(1)
	case c == '}' || c == ']':
		t.kind, t.text = closing, t.s.Window()[:1]
		t.s.Skip(1)
	case t.quoted:
		t.unquote()
	case c == '#':
		t.fail(errors.New("a comment must start in the first column, or with //; a name that starts with # needs quotes"))
	default:
		t.kind, t.text = word, t.s.Word()
	}
	rest := t.s.Window()
	t.key = len(rest) > 0 && rest[0] == ':'
}

func (t *tokens) unquote() {
	window := t.s.Window()
	escaped := false
	for i := 1; i < min(len(window), scan.MaxWord) && window[i] != '\n'; i++ {
		switch window[i] {
		case '\\':
			escaped = true
			i++
		case '"':
			t.kind, t.text = word, window[1:i]
			if escaped {
				var text string
				if json.Unmarshal(window[:i+1], &text) != nil {
					t.fail(fmt.Errorf("the string %s has a bad escape", window[:i+1]))
					return
				}
				t.text = []byte(text)
			}
			t.s.Skip(i + 1)
			return
		}
	}
	t.fail(fmt.Errorf("a string has no closing quote on its line, within %d bytes", scan.MaxWord))
}

func (t *tokens) fail(err error) {
	t.s.Fail(err)
	t.kind, t.text = end, nil
}

// accept consumes the token if it is of that kind.
func (t *tokens) accept(k kind) bool {
	if t.kind != k {
		return false
	}
	t.next()
	return true
}

// tag consumes the token if it is that field name, in any letter case. toulbar2
// takes quotes for blanks, so they may also hold the colon and the field's value.
func (t *tokens) tag(name string) bool {
	field, value, _ := bytes.Cut(t.text, []byte(":"))
	if t.kind != word || !bytes.EqualFold(bytes.TrimSpace(field), []byte(name)) {
		return false
	}
	if t.text = bytes.TrimSpace(value); len(t.text) == 0 {
		t.next()
	}
	return true
}

// expect consumes a token of that kind, which want describes.
func (t *tokens) expect(k kind, want string) error {
	if !t.accept(k) {
		return t.unexpected(want)
	}
	return nil
}

// numeric reports whether the token is a number, and not a field's name.
func (t *tokens) numeric() bool {
	_, ok := scan.ParseDecimal(t.text)
	return t.kind == word && !t.key && (ok || t.infinity() != 0)
}

// infinity returns the sign of the token if it is infinite, and else 0.
func (t *tokens) infinity() int {
	text, sign := bytes.TrimPrefix(t.text, []byte("+")), 1
	if rest, negative := bytes.CutPrefix(t.text, []byte("-")); negative {
		text, sign = rest, -1
	}
	if bytes.EqualFold(text, []byte("inf")) || bytes.EqualFold(text, []byte("infinity")) {
		return sign
	}
	return 0
}

func (t *tokens) unexpected(want string) error {
	if t.kind == end {
		return t.s.Errorf("the file ends inside %s: expected %s", t.part(), want)
	}
	return t.errorf("expected %s, found %s", want, content.Quote(string(t.text)))
}

func (t *tokens) errorf(format string, args ...any) error {
	return t.refuse(fmt.Errorf(format, args...))
}

// refuse gives an error the current position. It returns nil for nil.
func (t *tokens) refuse(err error) error {
	if err == nil {
		return nil
	}
	return t.s.Errorf("%s: %w", t.part(), err)
}
