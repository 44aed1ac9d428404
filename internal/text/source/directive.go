package source

import (
	"bytes"
	"slices"
)

// plainDirectives rewrites the directives that YAML allows and the parser
// refuses. It knows only version 1.1, which differs from the later ones in the
// types of scalars, and those are not used here. Unknown directives are to be
// ignored, so they become comments. Every line keeps its number.
func plainDirectives(text []byte) []byte {
	if !bytes.HasPrefix(text, []byte("%")) && !bytes.Contains(text, []byte("\n%")) {
		return text
	}
	lines := slices.Collect(bytes.Lines(text))
	// Only before the start of a document is such a line sure to be a directive.
	beforeStart := false
	for i, line := range slices.Backward(lines) {
		words := bytes.Fields(line)
		switch {
		case len(words) == 0 || words[0][0] == '#':
		case line[0] != '%':
			beforeStart = line[0] == '-' && string(words[0]) == "---"
		case !beforeStart || string(words[0]) == "%TAG":
		case string(words[0]) != "%YAML":
			lines[i] = []byte("#\n")
		case len(words) > 1 && bytes.HasPrefix(words[1], []byte("1.")):
			lines[i] = []byte("%YAML 1.1\n")
		}
	}
	return bytes.Join(lines, nil)
}
