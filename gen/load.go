package gen

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// listed is a package as go list describes it.
type listed struct {
	ImportPath, Name, Dir, ForTest string
	GoFiles, CgoFiles              []string
	ImportMap                      map[string]string
	DepOnly                        bool
	Error                          *struct{ Err string }
}

// loader type-checks the declarations of packages from their source. It
// compiles nothing, and so works with any release of the go command.
type loader struct {
	fset    *token.FileSet
	listed  map[string]*listed
	checked map[string]*types.Package
}

// loadScope type-checks the target package as far as it can. The package need
// not compile: it may well use code that is yet to be generated.
func loadScope(o *Options) (*types.Package, error) {
	out, err := goList(o)
	if err != nil {
		return nil, err
	}
	l := loader{token.NewFileSet(), map[string]*listed{}, map[string]*types.Package{"unsafe": types.Unsafe}}
	var target *listed
	for d := json.NewDecoder(bytes.NewReader(out)); d.More(); {
		p := &listed{}
		if err := d.Decode(p); err != nil {
			return nil, fmt.Errorf("go list: %w", err)
		}
		l.listed[p.ImportPath] = p
		// The package itself is listed before its forms with test files.
		if !p.DepOnly && (target == nil || p.ForTest != "" && p.Name == o.Package) {
			target = p
		}
	}
	switch {
	case target == nil:
		return nil, errors.New("there is no Go package there, or it is in no module")
	case len(target.GoFiles)+len(target.CgoFiles) == 0 && target.Error != nil:
		return nil, errors.New(target.Error.Err)
	}
	return l.check(target), nil
}

// goList describes the target package and all that it depends on.
func goList(o *Options) ([]byte, error) {
	args := []string{"list", "-e", "-deps", "-buildvcs=false", "-json=ImportPath,Name,Dir,ForTest,GoFiles,CgoFiles,ImportMap,DepOnly,Error"}
	if set := positiveTags(o.Tags); len(set) > 0 {
		args = append(args, "-tags="+strings.Join(set, ","))
	}
	if o.TestFiles {
		args = append(args, "-test")
	}
	cmd := exec.Command("go", append(args, ".")...)
	cmd.Dir = o.Dir
	out, err := cmd.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return nil, fmt.Errorf("go list: %s", bytes.TrimSpace(exit.Stderr))
	}
	return out, err
}

// check returns a package's types. Whatever has a fault is left invalid.
func (l loader) check(p *listed) *types.Package {
	if pkg := l.checked[p.ImportPath]; pkg != nil {
		return pkg
	}
	path, _, _ := strings.Cut(p.ImportPath, " ") // A form for tests is called "p [p.test]".
	pkg := types.NewPackage(path, p.Name)
	l.checked[p.ImportPath] = pkg // An import cycle ends here.
	var files []*ast.File
	for _, name := range slices.Concat(p.GoFiles, p.CgoFiles) {
		if file, _ := parser.ParseFile(l.fset, filepath.Join(p.Dir, name), nil, parser.SkipObjectResolution); file != nil {
			files = append(files, file)
		}
	}
	config := &types.Config{IgnoreFuncBodies: true, FakeImportC: true, Error: func(error) {}, Importer: importer{l, p}}
	_ = types.NewChecker(config, l.fset, pkg, nil).Files(files) // Faults elsewhere in the package do not matter.
	return pkg
}

// importer finds the packages that one package imports.
type importer struct {
	loader
	from *listed
}

func (i importer) Import(path string) (*types.Package, error) {
	p := i.listed[cmp.Or(i.from.ImportMap[path], path)]
	if p == nil || p.Name == "" {
		return nil, fmt.Errorf("cannot find package %s", path)
	}
	return i.check(p), nil
}

// positiveTags returns the tags that a build constraint does not negate.
func positiveTags(tags string) (set []string) {
	for word := range strings.FieldsFuncSeq(tags, func(c rune) bool { return strings.ContainsRune(" ()&|", c) }) {
		if word[0] != '!' {
			set = append(set, word)
		}
	}
	return set
}
