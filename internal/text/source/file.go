package source

import (
	"bytes"
	"fmt"
	"io"
	"unicode/utf8"
)

// File is decoded text, with the name by which errors refer to it.
type File struct {
	Name string
	Text []byte
}

// Read decodes all of r as [NewReader] does. It refuses more than limit bytes
// of text, and text that is not valid UTF-8.
func Read(name string, r io.Reader, limit int64) (*File, error) {
	text, err := io.ReadAll(io.LimitReader(NewReader(r), limit+1))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if int64(len(text)) > limit {
		return nil, &Error{File: name, Message: fmt.Sprintf("the file is larger than the limit of %d bytes", limit)}
	}
	f := &File{Name: name, Text: text}
	if utf8.Valid(text) {
		return f, nil
	}
	for at := 0; ; {
		c, size := utf8.DecodeRune(text[at:])
		if c == utf8.RuneError && size == 1 {
			line, column := f.Position(at)
			return nil, f.Errorf(line, column, "byte %#x is not UTF-8: save the file as UTF-8 or UTF-16, not in a legacy code page", text[at])
		}
		at += size
	}
}

// Position returns the line and column, both from 1, of an offset in the text.
// Columns count characters.
func (f *File) Position(offset int) (line, column int) {
	before := f.Text[:offset]
	start := bytes.LastIndexByte(before, '\n') + 1
	return bytes.Count(before, []byte{'\n'}) + 1, utf8.RuneCount(before[start:]) + 1
}

// Errorf returns an error at a position, with the text of that line. A line or
// column of 0 is unknown.
func (f *File) Errorf(line, column int, format string, args ...any) *Error {
	e := &Error{File: f.Name, Line: line, Column: column, Message: fmt.Sprintf(format, args...)}
	n := 0
	for text := range bytes.Lines(f.Text) {
		if n++; n == line {
			e.Source = string(bytes.TrimSuffix(text, []byte{'\n'}))
			break
		}
	}
	return e
}
