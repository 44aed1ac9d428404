package gendir

import (
	"cmp"
	"fmt"
	"go/build/constraint"
	"go/token"
	"go/version"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/monoidgen/monoidgen/gen"
	"github.com/monoidgen/monoidgen/internal/gopackage"
)

// Target completes the options for generating the specs at the given paths into
// o.Dir, so that the files build with those that are there.
//
// The package is the one that builds in the folder. The files are test files if
// o.Package is that package's external tests, or if the go:generate line is in a
// test file. Any other o.Package is an error, and an empty one is filled in.
func Target(o gen.Options, specs []string) (gen.Options, error) {
	var err error
	if o.Tags, err = gopackage.Constraint(o.Tags); err != nil {
		return o, fmt.Errorf("%w: %w", gen.ErrOptions, err)
	}
	files, err := gopackage.Read(o.Dir)
	if err != nil {
		return o, err
	}
	f := folder{o.Dir, o.Tags, specs, files}
	name, place := f.buildingPackage()
	chosen := o.Package != ""
	switch {
	case !chosen:
		o.Package = cmp.Or(name, f.likelyPackage())
	case name == "" || o.Package == name:
	case o.Package == name+"_test":
		o.TestFiles = true
	default:
		return o, fmt.Errorf("%s: the package is %s, so files of package %s cannot build in its folder; leave out -package, or choose another folder with -o", place, name, o.Package)
	}
	if inTest, external := f.testDirective(); inTest && !f.hasOrdinaryOutput(o.Package) {
		o.TestFiles = true
		if external && !chosen {
			o.Package += "_test"
		}
	}
	o.Tags, o.AvoidClashes = withLanguage(o.Tags, o.Dir), true
	return o, nil
}

// folder is where generated files go.
type folder struct {
	dir, tags string
	specs     []string
	files     []gopackage.File
}

// buildingPackage returns the package of the files that will be built with the
// generated ones, and the place of its name in one. It is "" if there are none.
func (f folder) buildingPackage() (name, place string) {
	// Other specs' files come last: they keep the old name after a package is renamed.
	for _, generated := range []bool{false, true} {
		for _, tests := range []bool{false, true} {
			for _, file := range f.files {
				if file.IsTest() != tests || (file.Origin() != "") != generated || fromSpecs(file, f.specs) {
					continue
				}
				// The go command ignores a file of package documentation.
				if name, place = packageOf(file); name != "" && name != "documentation" && file.Builds(f.tags) {
					return name, place
				}
			}
		}
	}
	return "", ""
}

// packageOf returns a file's package, or for an external test the one it tests.
func packageOf(file gopackage.File) (name, place string) {
	if name, place = file.Package(); file.IsTest() {
		name = strings.TrimSuffix(name, "_test")
	}
	return name, place
}

// likelyPackage names the package of a folder in which nothing builds by
// default. It is that of the file that go generate is running, else of a file
// that needs tags or of earlier output, else main at the root of a module, and
// else the folder's own name.
func (f folder) likelyPackage() string {
	running, pkg := f.running()
	if pkg != "" && !slices.ContainsFunc(f.files, func(file gopackage.File) bool { return file.Name() == running && !file.CanBuild(f.tags) }) {
		return strings.TrimSuffix(pkg, "_test")
	}
	var generated string
	for _, file := range f.files {
		switch name, _ := packageOf(file); {
		case file.Origin() != "":
			generated = name
		case name != "" && name != "main" && name != "documentation" && file.CanBuild(f.tags):
			return name
		}
	}
	abs, _ := filepath.Abs(f.dir)
	name := strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) || unicode.IsDigit(c) {
			return unicode.ToLower(c)
		}
		return -1
	}, filepath.Base(abs))
	if _, err := os.Stat(filepath.Join(f.dir, "go.mod")); err == nil || !token.IsIdentifier(name) {
		name = "main"
	}
	return cmp.Or(generated, name)
}

// running returns the file and the package that go generate is running a line
// of, if they are in this folder.
func (f folder) running() (file, pkg string) {
	if !gopackage.SameFolder(".", f.dir) {
		return "", ""
	}
	return os.Getenv("GOFILE"), os.Getenv("GOPACKAGE")
}

// testDirective reports whether the go:generate line is in a test file, and
// whether that is an external test. Outside go generate, as with -check, it
// looks for the lines that name the specs.
func (f folder) testDirective() (inTest, external bool) {
	if file, pkg := f.running(); file != "" {
		return strings.HasSuffix(file, "_test.go"), strings.HasSuffix(pkg, "_test")
	}
	for _, file := range f.files {
		if !slices.ContainsFunc(f.specs, func(path string) bool { return file.Mentions(filepath.Base(path)) != nil }) {
			continue
		}
		if !file.IsTest() {
			return false, false
		}
		pkg, _ := file.Package()
		inTest, external = true, strings.HasSuffix(pkg, "_test")
	}
	return inTest, external
}

// hasOrdinaryOutput reports whether the specs have files in package pkg that
// are not test files. Code outside the tests may be using those.
func (f folder) hasOrdinaryOutput(pkg string) bool {
	return slices.ContainsFunc(f.files, func(file gopackage.File) bool {
		name, _ := file.Package()
		return fromSpecs(file, f.specs) && !file.IsTest() && name == pkg
	})
}

// withLanguage adds to a build constraint the release of Go that generated code
// is written in, if the files would be compiled as an older one. A release in a
// file's constraint overrides that of its module.
func withLanguage(tags, dir string) string {
	language := gopackage.OldestGo
	if mod := enclosingModule(dir); mod != nil {
		language = "go" + mod.goVersion
	}
	if expr, err := constraint.Parse("//go:build " + tags); err == nil {
		language = cmp.Or(constraint.GoVersion(expr), language)
	}
	if version.Compare(language, gopackage.OldestGo) >= 0 {
		return tags
	}
	if tags == "" {
		return gopackage.OldestGo
	}
	return gopackage.OldestGo + " && (" + tags + ")"
}
