package source

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf16"
)

// normalize rewrites what people and JSON writers produce, but the YAML parser
// refuses or misreads. Every line keeps its number.
func normalize(text []byte) []byte {
	has := func(s string) bool { return bytes.Contains(text, []byte(s)) }
	escapes, blanks := has(`\/`) || has(`\ud`) || has(`\uD`), has("\t") || has("\u00a0")
	switch {
	case !escapes && !blanks:
		return text
	case json.Valid(text):
		// In JSON a raw tab is always a space between words.
		return bytes.ReplaceAll(plainEscapes(text), []byte("\t"), []byte(" "))
	}
	out := make([]byte, 0, len(text))
	for line := range bytes.Lines(text) {
		if rest := bytes.TrimLeft(line, " \t\u00a0"); len(rest) == 0 || rest[0] == '\n' {
			line = rest
		}
		out = append(out, plainSpaces(line)...)
	}
	return out
}

// plainEscapes rewrites the two escapes of JSON that the YAML parser lacks: the
// slash, and a pair of surrogates.
func plainEscapes(text []byte) []byte {
	out := make([]byte, 0, len(text))
	for i := 0; i < len(text); i++ {
		if text[i] != '\\' {
			out = append(out, text[i])
			continue
		}
		var high, low rune
		if n, _ := fmt.Sscanf(string(text[i:min(i+12, len(text))]), `\u%4x\u%4x`, &high, &low); n == 2 && utf16.IsSurrogate(high) {
			out = fmt.Appendf(out, `\U%08x`, utf16.DecodeRune(high, low))
			i += 11
		} else if i++; text[i] == '/' {
			out = append(out, '/')
		} else {
			out = append(out, '\\', text[i])
		}
	}
	return out
}

// plainSpaces replaces the no-break spaces that come with text copied from a
// web page: those in the indentation or after punctuation, outside quotes.
func plainSpaces(line []byte) []byte {
	if !bytes.ContainsRune(line, '\u00a0') {
		return line
	}
	var quote rune
	previous := ' '
	return bytes.Map(func(c rune) rune {
		switch between := unicode.IsSpace(previous) || strings.ContainsRune(":,-[{", previous); {
		case quote != 0:
			if c == quote && previous != '\\' {
				quote = 0
			}
		case between && (c == '"' || c == '\''):
			quote = c
		case between && c == '\u00a0':
			c = ' '
		}
		previous = c
		return c
	}, line)
}
