package source

import (
	"unicode/utf8"

	"go.yaml.in/yaml/v3"
)

// cursor finds the text of nodes. It only moves forward, so a walk in the
// order of the file takes linear time.
type cursor struct {
	rest         []byte
	line, column int
}

// seek returns the text from the start of n to the end of the file.
func (c *cursor) seek(n *yaml.Node) []byte {
	for len(c.rest) > 0 && (c.line < n.Line || c.line == n.Line && c.column < n.Column) {
		r, size := utf8.DecodeRune(c.rest)
		c.rest = c.rest[size:]
		c.column++
		if r == '\n' || r == '\u0085' || r == '\u2028' || r == '\u2029' { // as the parser counts
			c.line, c.column = c.line+1, 1
		}
	}
	return c.rest
}
