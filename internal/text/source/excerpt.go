package source

import "go.yaml.in/yaml/v3"

// Excerpt is a mapping inside a larger file. If Node is set, which must hold no
// aliases, Text is the whole file. Otherwise Text is the mapping in braces, and
// starts at Line and Column.
type Excerpt struct {
	File         string
	Text         []byte
	Node         *yaml.Node
	Line, Column int
}
