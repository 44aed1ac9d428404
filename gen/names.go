package gen

import (
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/monoidgen/monoidgen/spec"
)

func upperFirst(s string) string {
	c, size := utf8.DecodeRuneInString(s)
	if size == 0 {
		return s
	}
	return string(unicode.ToUpper(c)) + s[size:]
}

// lowerFirst lowers the first word: Cost gives cost, and CPUTime gives cpuTime.
func lowerFirst(s string) string {
	r := []rune(s)
	for i := 0; i < len(r) && unicode.IsUpper(r[i]); i++ {
		if i > 0 && i+1 < len(r) && unicode.IsLower(r[i+1]) {
			break
		}
		r[i] = unicode.ToLower(r[i])
	}
	return string(r)
}

// camel makes the end of an identifier from any text: read-only gives
// ReadOnly, A+ gives APlus, and v1.2 gives V1Dot2. The result may be empty.
func camel(text string) string {
	var out strings.Builder
	r, boundary := []rune(text), true
	for i, c := range r {
		inside := i > 0 && i < len(r)-1
		plain := unicode.IsLetter(c) || unicode.IsDigit(c)
		switch {
		case plain && boundary:
			out.WriteRune(unicode.ToUpper(c))
		case plain:
			out.WriteRune(c)
		case c == '+':
			out.WriteString("Plus")
		case c == '#':
			out.WriteString("Sharp")
		case c == '*':
			out.WriteString("Star")
		case c == '-' && !inside:
			out.WriteString("Minus")
		case c == '.' && inside && unicode.IsDigit(r[i-1]) && unicode.IsDigit(r[i+1]):
			out.WriteString("Dot")
		}
		boundary = !plain
	}
	return out.String()
}

// exported makes an exported identifier from any text. Scripts with no capitals
// get an X in front.
func exported(text string) string {
	name := camel(text)
	if !token.IsExported(name) {
		name = "X" + name
	}
	return name
}

// checkTypeName refuses a name that cannot be that of a generated type.
func (u *unit) checkTypeName(s *spec.Spec) {
	first, _ := utf8.DecodeRuneInString(s.Name)
	if !token.IsIdentifier(s.Name) || first == '_' || unicode.IsLower(first) {
		u.errorf(s.Pos, "%q cannot name an exported Go type, which is letters and digits with a capital first; try %s", s.Name, exported(s.Name))
	}
}

// checkNotATest refuses a name whose functions the go command would take for
// tests, as it would in a test file.
func (u *unit) checkNotATest() {
	for _, prefix := range []string{"Test", "Benchmark", "Fuzz", "Example"} {
		rest, found := strings.CutPrefix(u.name, prefix)
		if next, _ := utf8.DecodeRuneInString(rest); found && !unicode.IsLower(next) {
			u.errorf(u.root.spec.Pos, "in a test file, go test would take the function %sTop for one to run; rename the algebra", u.name)
		}
	}
}

// accessor returns the name of the method that returns a part.
func (u *unit) accessor(label string, pos spec.Pos) string {
	if !token.IsIdentifier(upperFirst(label)) || camel(label) == "" {
		u.errorf(pos, "%q cannot name a Go method, which is letters and digits with a letter first; try %s", label, exported(label))
	}
	return exported(label)
}

// reservedMethods lists the methods of every generated type, and those that
// go vet expects to have another signature than an accessor's.
func reservedMethods() []string {
	return []string{
		"Better", "Combine", "CombineChecked", "Compare", "IsCollapsing", "Join", "Leq", "MarshalJSON", "Residual", "String", "UnmarshalJSON",
		"GobDecode", "GobEncode", "MarshalXML", "ReadByte", "ReadRune", "UnmarshalXML", "UnreadByte", "UnreadRune", "WriteByte",
	}
}

// fieldName returns the name of a part's field and of its parameter, which
// must hide nothing that the constructor uses.
func (u *unit) fieldName(accessor string) string {
	name := lowerFirst(accessor)
	rest, prefixed := strings.CutPrefix(name, u.prefix)
	if token.IsKeyword(name) || types.Universe.Lookup(name) != nil || prefixed && rest != "" || name == accessor ||
		slices.Contains([]string{"v", "err", "errors", "math", "slices", "checked", "closed", "saturates"}, name) ||
		slices.Contains(u.userNames, name) {
		name += "Part"
	}
	return name
}

// constantNames returns the Go constant for each name of an enum or a set.
func (u *unit) constantNames(typ string, names []spec.Name) []string {
	constants := make([]string, len(names))
	for i, name := range names {
		suffix := camel(name.Text)
		if suffix == "" {
			suffix = "No" + strconv.Itoa(i+1)
		}
		constants[i] = u.claim(u.names, typ+suffix, name)
	}
	return constants
}

// scope records which name in the spec each Go name was made from.
type scope map[string]string

// claim takes a Go name in a scope for a name in the spec, and returns it.
func (u *unit) claim(in scope, goName string, from spec.Name) string {
	if other, taken := in[goName]; taken {
		u.errorf(from.Pos, "%q and %s would both be %s in Go; rename one", from.Text, other, goName)
	} else {
		in[goName] = strconv.Quote(from.Text)
	}
	return goName
}
