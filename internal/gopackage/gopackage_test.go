package gopackage

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestWhenAFileBuilds(t *testing.T) {
	for _, c := range []struct {
		name, header, with string
		builds, can        bool
	}{
		{"a.go", "", "", true, true},
		{"a_plan9.go", "", "", true, true},
		{"a_js_wasm_test.go", "", "", true, true},
		{"a_windows.go", "", "linux", false, false},
		{"a_386.go", "", "amd64", false, false},
		{"a_darwin.go", "", "unix", true, true},
		{"a_linux.go", "//go:build windows", "", false, false},
		{"a.go", "//go:build ignore", "", false, false},
		{"a.go", "// +build ignore", "", false, false},
		{"a.go", "//go:build tools", "", false, true},
		{"a.go", "//go:build tools", "tools", true, true},
		{"a.go", "//go:build !fast", "fast", false, false},
		{"a.go", "//go:build !fast || slow", "fast", false, true},
		{"a.go", "//go:build !unix && cgo", "", true, true},
		{"a.go", "//go:build !go1.21", "", false, false},
		{"a.go", "//go:build go1.99", "", true, true},
	} {
		f := File{c.name, []byte(c.header + "\n\npackage p\n")}
		if builds, can := f.Builds(c.with), f.CanBuild(c.with); builds != c.builds || can != c.can {
			t.Errorf("%+v: got %v and %v", c, builds, can)
		}
	}
}

func TestNames(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{
		"go.mod":    "module example.com/p\n\ngo 1.23\n",
		"a.go":      "package p\nimport \"os/exec\"\nvar x, y int\nfunc (t *T[K]) m() {}\nfunc broken( {",
		"a_test.go": "package p\nimport . \"unicode/utf16\"\ntype z int",
		"b_test.go": "package p_test\nimport . \"example.com/p\"\nvar Outer, inner int",
		"c.go":      "//go:build ignore\n\npackage p\nvar never int",
		"_d.go":     "package p\nvar never int",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("GOWORK", "off")
	files, err := Read(dir)
	if err != nil {
		t.Fatal(err)
	}
	names := Names(files, "p", "")
	for _, want := range []Name{
		{"exec", "a.go:2:8", true}, {"y", "a.go:3:8", false}, {"T.m", "a.go:4:16", false}, {"broken", "a.go:5:6", false},
		{"z", "a_test.go:3:6", false}, {"Encode", "a_test.go:2:8", true}, {"Outer", "b_test.go:3:5", true},
	} {
		want.Place = filepath.Join(dir, want.Place)
		if !slices.Contains(names, want) {
			t.Errorf("%v is not in %v", want, names)
		}
	}
	if slices.ContainsFunc(names, func(n Name) bool { return n.Text == "never" || n.Text == "inner" }) {
		t.Errorf("too many names: %v", names)
	}
}
