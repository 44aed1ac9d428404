package source

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func TestReader(t *testing.T) {
	for _, saved := range []string{
		"aé\n\nb", "\ufeffaé\r\n\r\nb", "aé\r\rb",
		"\xff\xfea\x00\xe9\x00\r\x00\n\x00\n\x00b\x00", "a\x00\xe9\x00\n\x00\n\x00b\x00",
		"\xfe\xff\x00a\x00\xe9\x00\n\x00\n\x00b", "\x00a\x00\xe9\x00\n\x00\n\x00b",
		"\xff\xfe\x00\x00a\x00\x00\x00\xe9\x00\x00\x00\n\x00\x00\x00\n\x00\x00\x00b\x00\x00\x00",
	} {
		for _, r := range []io.Reader{strings.NewReader(saved), iotest.OneByteReader(strings.NewReader(saved)), iotest.DataErrReader(strings.NewReader(saved))} {
			if got, err := io.ReadAll(NewReader(r)); err != nil || string(got) != "aé\n\nb" {
				t.Errorf("%q reads as %q, %v", saved, got, err)
			}
		}
	}
	for _, before := range []string{"", "a", "a longer text"} {
		r := io.MultiReader(strings.NewReader(before), iotest.ErrReader(io.ErrUnexpectedEOF))
		if got, err := io.ReadAll(NewReader(r)); string(got) != before || !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Errorf("a failure after %q gives %q, %v", before, got, err)
		}
	}
}

func TestReadRefuses(t *testing.T) {
	for text, want := range map[string]string{"a\né\xe9": "f:2:2: byte 0xe9 is not UTF-8", "123456789": "f: the file is larger than the limit of 8"} {
		if _, err := Read("f", strings.NewReader(text), 8); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestExcerptOfALongLineKeepsTheMarkInPlace(t *testing.T) {
	f := File{Name: "f", Text: []byte(strings.Repeat("\t.", 500) + "X" + strings.Repeat(".", 500))}
	lines := strings.Split(f.Errorf(1, 1001, "here").Error(), "\n")
	if len(lines[1]) > 130 || strings.Index(lines[1], "X") != strings.Index(lines[2], "^") {
		t.Error(strings.Join(lines, "\n"))
	}
}

func TestScalarsKeepTheirText(t *testing.T) {
	for text, want := range map[string]string{
		`{a: [no, null, 007, ~, 1e3, 0.10, 9007199254740993, true, "1", 2001-01-01], 1: {}}`: `{"a":["no","null","007","~",1e3,0.10,9007199254740993,true,"1","2001-01-01"],"1":{}}`,
		`["\ud83d\ude00", "\\ud83d\/"]`:      `["😀","\\ud83d/"]`,
		"a:\u00a0[b,\u00a0'c\u00a0d']\n\t\n": "{\"a\":[\"b\",\"c\u00a0d\"]}",
	} {
		if nodes, err := (&File{Text: []byte(text)}).Documents(); err != nil || string(AppendJSON(nil, nodes[0])) != want {
			t.Errorf("%s: %v", text, err)
		}
	}
}

func TestSyntaxErrorsHaveTheirLine(t *testing.T) {
	for _, text := range []string{"a: 1\nb: 2\nc: [3\n", "a: 1\nb: 2\n c: d\n", "a: 1\nb: 2\nc: \x01\n", "a: 1\nb: 2\nc: [3\ndoc: why?\n"} {
		if _, err := (&File{Name: "f", Text: []byte(text)}).Documents(); err == nil || !strings.HasPrefix(err.Error(), "f:3: ") {
			t.Errorf("%q: %v", text, err)
		}
	}
}
