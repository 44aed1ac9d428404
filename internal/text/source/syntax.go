package source

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// syntaxError explains why the YAML library refused text, which is the file's
// once normalised.
func (f *File) syntaxError(text []byte, err error) *Error {
	e := f.libraryError(err)
	lineStart := 0
	for range e.Line - 1 {
		lineStart += bytes.IndexByte(text[lineStart:], '\n') + 1
	}
	// The library names the line where a list opens, or one after the cause.
	all := suspects(text)
	i, _ := slices.BinarySearchFunc(all, lineStart, func(s suspect, offset int) int { return s.start - offset })
	for _, found := range [][]suspect{all[i:], all[max(i-1, 0):i]} {
		if len(found) > 0 && areCause(found, text, err) {
			s := found[0]
			line, column := (&File{Text: text}).Position(s.start + s.at)
			return f.Errorf(line, column, "%s", quoteAdvice(text[s.start:s.end], s.at))
		}
	}
	return e
}

// areCause reports whether err goes away once the suspects are replaced by a
// harmless name.
func areCause(found []suspect, text []byte, err error) bool {
	var mended []byte
	end := 0
	for _, s := range found {
		mended = append(append(mended, text[end:s.start]...), 'x')
		end = s.end
	}
	_, again := parse(append(mended, text[end:]...))
	return again == nil || again.Error() != err.Error()
}

// libraryError gives an error of the YAML library its right line, and a likely fix.
func (f *File) libraryError(err error) *Error {
	message, line := strings.TrimPrefix(err.Error(), "yaml: "), 1
	lineOf := func(offset int) int {
		line, _ := f.Position(max(offset, 0))
		return line
	}
	if rest, ok := strings.CutPrefix(message, "line "); ok {
		number, cause, _ := strings.Cut(rest, ": ")
		line, _ = strconv.Atoi(number)
		message = cause
		// The library counts from 0 in faults of grammar, and from 1 in faults of spelling.
		grammar := []string{"',' or ']'", "',' or '}'", "'-' indicator", "<document start>", "key", "node content"}
		if slices.Contains(grammar, strings.TrimPrefix(cause, "did not find expected ")) {
			line++
			message += ", here or in what starts here"
		}
	} else if rest, ok := strings.CutPrefix(message, "unknown anchor '"); ok {
		name, _, _ := strings.Cut(rest, "'")
		line = lineOf(bytes.Index(f.Text, []byte("*"+name)))
	} else if strings.HasPrefix(message, "control characters") {
		line = lineOf(bytes.IndexFunc(f.Text, func(c rune) bool { return unicode.IsControl(c) && c != '\n' && c != '\t' }))
	}
	e := f.Errorf(line, 0, "not valid YAML or JSON: %s", message)
	switch tab := bytes.Index(f.Text, []byte("\n\t")); {
	case strings.HasPrefix(e.Source, "```"):
		e.Message += "; remove the Markdown fence"
	case tab >= 0 && (strings.Contains(message, "tab") || strings.Contains(message, "any token")):
		e.Message += fmt.Sprintf("; line %d starts with a tab: indent with spaces", lineOf(tab+1))
	case strings.Contains(" "+e.Source, " //"):
		e.Message += "; a comment starts with #, not //"
	case strings.HasPrefix(message, "found incompatible"):
		e.Message += "; only YAML 1 can be read"
	case bytes.HasPrefix(f.Text, []byte("%")) && !bytes.Contains(f.Text, []byte("\n---")):
		e.Message += "; a line with --- must follow a directive, and a comment starts with #"
	case strings.HasPrefix(message, "mapping values"):
		e.Message += "; check the indentation, and put text that holds a colon in quotes"
	}
	return e
}
