// Package literal reads and writes the JSON literals of values.
//
// The reference evaluator imports it, and the generator copies what an algebra
// needs of it into that algebra's file. So the two cannot disagree, and the
// copied files may import only the standard library.
package literal

import "embed"

// Source holds the files that the generator copies from.
//
//go:embed literal.go natural.go number.go
var Source embed.FS
