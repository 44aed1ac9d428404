package literal

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Literal is a JSON value that is being read, or a part of one. The first
// fault in any part is kept for the whole, so that reading can go straight on.
type Literal struct {
	text  string // empty for a part that was left out
	path  string
	first *error
}

// Parse applies read to a whole literal of the type with the given name.
func Parse[V any](name, text string, read func(Literal) V) (zero V, err error) {
	if !json.Valid([]byte(text)) {
		return zero, fmt.Errorf("invalid %s: %.40q is not JSON", name, text)
	}
	v := read(Literal{strings.TrimSpace(text), "invalid " + name + ": ", &err})
	if err != nil {
		return zero, err
	}
	return v, nil
}

// Decode starts to read a literal.
func Decode(text string) Literal {
	l := Literal{first: new(error)}
	if json.Valid([]byte(text)) {
		l.text = strings.TrimSpace(text)
	} else {
		l.Failf("%.40q is not JSON", text)
	}
	return l
}

// Fault returns the first fault in the literal, or nil.
func (l Literal) Fault() error { return *l.first }

// Failf records a fault in this part, unless there is an earlier one.
func (l Literal) Failf(format string, args ...any) {
	*l.first = cmp.Or(*l.first, errors.New(l.path+fmt.Sprintf(format, args...)))
}

// Absent reports whether the part was left out.
func (l Literal) Absent() bool { return l.text == "" }

// Forbidden reports whether the part is the word for bottom.
func (l Literal) Forbidden() bool { return strings.EqualFold(l.word(), "forbidden") }

// word returns the content of a string, or the text of any other value.
func (l Literal) word() string {
	if strings.HasPrefix(l.text, `"`) {
		_ = json.Unmarshal([]byte(l.text), &l.text) // The text is a valid string.
	}
	return l.text
}

// Array returns the elements of an array. It has none if it was left out.
func (l Literal) Array() (items []Literal) {
	var texts []json.RawMessage
	if !l.Absent() && (l.text[0] != '[' || json.Unmarshal([]byte(l.text), &texts) != nil) {
		l.Failf("want an array, not %.40s", l.text)
	}
	for _, text := range texts {
		items = append(items, Literal{string(text), l.path, l.first})
	}
	return items
}

// Tuple returns the named parts of a tuple. One part may stand without brackets.
func (l Literal) Tuple(names ...string) []Literal {
	if len(names) == 1 && !l.Absent() && l.text[0] != '[' && l.text[0] != '{' {
		l.text = "[" + l.text + "]"
	}
	return l.Parts(names...)
}

// Parts returns the named parts of an array, or of an object by part name.
func (l Literal) Parts(names ...string) (parts []Literal) {
	var texts []json.RawMessage
	if l.text == "" || l.text[0] == '{' {
		texts = l.object(names)
	} else if json.Unmarshal([]byte(l.text), &texts) != nil || len(texts) != len(names) {
		l.Failf("want %d parts (%.200s) in an array, {} for the identity, or forbidden, not %.40s", len(names), strings.Join(names, ", "), l.text)
		texts = make([]json.RawMessage, len(names))
	}
	for i, name := range names {
		parts = append(parts, Literal{string(texts[i]), l.path + name + ": ", l.first})
	}
	return parts
}

// object returns the text that an object gives to each of the names.
func (l Literal) object(names []string) []json.RawMessage {
	texts := make([]json.RawMessage, len(names))
	d := json.NewDecoder(strings.NewReader(l.text))
	_, _ = d.Token() // The text is valid, so decoding cannot fail.
	for d.More() {
		key, _ := d.Token()
		i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, key.(string)) })
		if i < 0 {
			l.Failf("unknown key %.40q: want one of %.200s", key, strings.Join(names, ", "))
			break
		}
		if len(texts[i]) > 0 {
			l.Failf("the key %q is repeated", key)
		}
		_ = d.Decode(&texts[i])
	}
	return texts
}

// Sequence returns the prefix and the cycle of an infinite tuple. A cycle that
// was left out is one absent level, and an array is a prefix alone.
func (l Literal) Sequence() (prefix, cycle []Literal) {
	const limit = 1024
	cycle = []Literal{{first: l.first}}
	if strings.HasPrefix(l.text, "{") {
		parts := l.Parts("prefix", "cycle")
		if prefix = parts[0].Array(); !parts[1].Absent() {
			cycle = parts[1].Array()
		}
	} else {
		prefix = l.Array()
	}
	if len(prefix)+len(cycle) > limit {
		l.Failf("the prefix and the cycle have more than the limit of %d levels", limit)
		return nil, nil
	}
	for i := range prefix {
		prefix[i].path = fmt.Sprintf("%slevel %d: ", l.path, i+1)
	}
	for i := range cycle {
		cycle[i].path = fmt.Sprintf("%slevel %d: ", l.path, len(prefix)+i+1)
	}
	return prefix, cycle
}

// Choice returns the index of the name that the literal gives.
func (l Literal) Choice(names []string) int {
	i := slices.Index(names, l.word())
	if i < 0 {
		l.Failf("unknown name %.40s: want one of %.200s", l.text, strings.Join(names, ", "))
		return 0
	}
	return i
}

// Boolean reads true or false.
func (l Literal) Boolean() bool {
	word := strings.ToLower(l.word())
	if word != "true" && word != "false" {
		l.Failf("want true or false, not %.40s", l.text)
	}
	return word == "true"
}

// Into decodes the literal with encoding/json.
func (l Literal) Into(target any) {
	if err := json.Unmarshal([]byte(l.text), target); err != nil {
		l.Failf("%v", err)
	}
}

// QuoteName returns a name as a JSON string.
func QuoteName(name string) string {
	quoted, _ := json.Marshal(name) // Every string can be marshalled.
	return string(quoted)
}

// AppendName appends a name as a JSON string.
func AppendName(buf []byte, name string) []byte { return append(buf, QuoteName(name)...) }

// FormatMembers returns the literal of a set.
func FormatMembers[M fmt.Stringer](members []M) string {
	names := make([]string, len(members))
	for i, m := range members {
		names[i] = QuoteName(m.String())
	}
	return "[" + strings.Join(names, ",") + "]"
}

// FormatEncoded returns what encoding/json makes of v. If that fails, it
// returns v as package fmt prints it, in a JSON string.
func FormatEncoded(v any) string {
	text, err := json.Marshal(v)
	if err != nil {
		return QuoteName(fmt.Sprint(v))
	}
	return string(text)
}
