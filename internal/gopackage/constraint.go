package gopackage

import (
	"bytes"
	"fmt"
	"go/build"
	"go/build/constraint"
	"go/parser"
	"go/token"
	"go/version"
	"io"
	"slices"
	"strings"
)

// OldestGo is the first release of Go that builds generated code.
const OldestGo = "go1.23"

// Constraint returns a build constraint in standard form. A comma means "and".
func Constraint(text string) (string, error) {
	if text == "" {
		return "", nil
	}
	expr, err := constraint.Parse("//go:build " + strings.ReplaceAll(text, ",", " && "))
	if err != nil {
		return "", fmt.Errorf("%q is not a build constraint: %w", text, err)
	}
	return expr.String(), nil
}

// CanBuild reports whether some build, on any platform and with any tags but
// "ignore", has both f and a file with the given constraint.
func (f File) CanBuild(with string) bool { return f.builds(with, true) }

// Builds is like [File.CanBuild], but sets no tag of the user's that the
// constraint does not name.
func (f File) Builds(with string) bool { return f.builds(with, false) }

func (f File) builds(with string, anyTags bool) bool {
	other := File{Path: "other.go", Content: []byte("package p\n")}
	if with != "" {
		other.Content = slices.Concat([]byte("//go:build "+with+"\n\n"), other.Content)
	}
	systems, processors := []string{"linux", "windows"}, []string{"amd64", "arm64"}
	var always, optional []string
	named, own := other.tags(), f.tags()
	// A file's name may end in a system, a processor or both.
	for _, tag := range slices.Concat(named, own, strings.Split(strings.TrimSuffix(f.Name(), ".go"), "_")[1:]) {
		switch {
		case isPlatformSuffix(tag + "_amd64"):
			systems = append(systems, tag)
		case tag == "amd64" || isPlatformSuffix(tag):
			processors = append(processors, tag)
		case tag == "unix" || tag == "ignore" && !slices.Contains(named, tag) || slices.Contains(optional, tag):
		case version.IsValid(tag) && version.Compare(tag, OldestGo) <= 0:
			always = append(always, tag)
		case slices.Contains(named, tag) || slices.Contains(own, tag) && (anyTags || tag == "cgo" || version.IsValid(tag)):
			optional = append(optional, tag)
		}
	}
	const mostTags = 10
	if len(optional) > mostTags {
		return true // There are too many combinations to try.
	}
	for choice := range 1 << len(optional) {
		tags := slices.Clone(always)
		for i, tag := range optional {
			if choice>>i&1 != 0 {
				tags = append(tags, tag)
			}
		}
		for _, system := range systems {
			for _, processor := range processors {
				c := build.Context{GOOS: system, GOARCH: processor, Compiler: "gc", BuildTags: tags}
				if f.matches(c) && other.matches(c) {
					return true
				}
			}
		}
	}
	return false
}

// tags returns the tags that the file's build constraints name.
func (f File) tags() (tags []string) {
	for _, group := range f.parse(token.NewFileSet(), parser.PackageClauseOnly|parser.ParseComments).Comments {
		for _, c := range group.List {
			if expr, err := constraint.Parse(c.Text); err == nil {
				// Eval asks about every tag, whatever the answers are.
				expr.Eval(func(tag string) bool {
					tags = append(tags, tag)
					return false
				})
			}
		}
	}
	return tags
}

// matches reports whether a build has the file. One that is malformed counts.
func (f File) matches(c build.Context) bool {
	c.OpenFile = func(string) (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(f.Content)), nil }
	match, err := c.MatchFile("", f.Name())
	return match || err != nil
}

// isPlatformSuffix reports whether the end of a file's name keeps the file out
// of a build for amd64 on no known system. Only package build has the lists.
func isPlatformSuffix(suffix string) bool {
	return !File{Path: "x_" + suffix + ".go", Content: []byte("package p\n")}.matches(build.Context{GOARCH: "amd64"})
}
