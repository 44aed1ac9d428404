// Package calc evaluates expressions over the values of an algebra.
package calc

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/monoidgen/monoidgen/internal/text/source"
	"github.com/monoidgen/monoidgen/runtime/algebra"
)

// Eval returns the literal that an expression comes to, or true or false for
// a comparison. From loosest to tightest, the operators are the comparisons
// (<=, <, >=, > and ==, where less is worse), join (|), and then combination
// (*) with residuation (/). A literal may leave out its quotes, and the words
// identity, top and bottom are values unless the algebra has such names.
func Eval[V comparable](g algebra.Algebra[V], expression string) (string, error) {
	c := calculator[V]{g: g, file: &source.File{Name: "expression", Text: []byte(expression)}, rest: expression}
	a := c.join()
	result := g.Format(a)
	for _, comparison := range []string{"<=", ">=", "==", "<", ">"} {
		if c.accept(comparison) {
			b := c.join()
			result = strconv.FormatBool(map[string]bool{
				"<=": g.Leq(a, b), ">=": g.Leq(b, a), "==": a == b, "<": g.Better(b, a), ">": g.Better(a, b),
			}[comparison])
			break
		}
	}
	if c.skipSpace(); c.rest != "" {
		c.failf("want * to combine, / to divide, | to join or <= to compare here")
	}
	if c.err != nil {
		return "", c.err
	}
	return result, nil
}

type calculator[V comparable] struct {
	g     algebra.Algebra[V]
	file  *source.File
	rest  string
	depth int
	err   *source.Error
}

// failf records the first fault, and gives up on the rest of the expression.
func (c *calculator[V]) failf(format string, args ...any) V {
	if c.err == nil {
		line, column := c.file.Position(len(c.file.Text) - len(c.rest))
		c.err = c.file.Errorf(line, column, format, args...)
	}
	c.rest = ""
	return c.g.Identity
}

func (c *calculator[V]) skipSpace() { c.rest = strings.TrimLeftFunc(c.rest, unicode.IsSpace) }

func (c *calculator[V]) accept(token string) (found bool) {
	c.skipSpace()
	c.rest, found = strings.CutPrefix(c.rest, token)
	return found
}

func (c *calculator[V]) join() V {
	v := c.product()
	for c.accept("|") {
		v = c.g.Join(v, c.product())
	}
	return v
}

func (c *calculator[V]) product() V {
	for v := c.operand(); ; {
		switch {
		case c.accept("*"):
			v = c.g.Combine(v, c.operand())
		case c.accept("/"):
			v = c.g.Residual(v, c.operand())
		default:
			return v
		}
	}
}

func (c *calculator[V]) operand() V {
	if !c.accept("(") {
		return c.literal()
	}
	if c.depth++; c.depth > source.MaxDepth {
		return c.failf("parentheses are nested deeper than the limit of %d", source.MaxDepth)
	}
	v := c.join()
	if c.depth--; !c.accept(")") {
		return c.failf("want ) here")
	}
	return v
}

func (c *calculator[V]) literal() V {
	text := c.rest[:literalLength(c.rest)]
	if text == "" {
		return c.failf("want a value here")
	}
	documents, err := (&source.File{Text: []byte(text)}).Documents()
	json := text
	if err == nil && len(documents) == 1 {
		json = string(source.AppendJSON(nil, documents[0]))
	}
	v, err := c.g.Parse(json)
	if err != nil {
		var known bool
		if v, known = map[string]V{"identity": c.g.Identity, "top": c.g.Top, "bottom": c.g.Bottom}[strings.ToLower(text)]; !known {
			return c.failf("%v", err)
		}
	}
	c.rest = c.rest[len(text):]
	return v
}

// literalLength finds where a literal ends: at a space or an operator that is
// outside all brackets and quotes.
func literalLength(text string) int {
	depth, quoted := 0, false
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case quoted && c == '\\':
			i++
		case c == '"':
			quoted = !quoted
		case quoted:
		case c == '[' || c == '{':
			depth++
		case c == ']' || c == '}':
			depth--
		case depth <= 0 && strings.IndexByte(" \t\r\n*/|<>=()", c) >= 0:
			return i
		}
	}
	return len(text)
}
