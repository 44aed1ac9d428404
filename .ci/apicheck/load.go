package main

import (
	"errors"
	"fmt"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"
)

// module is a type-checked module.
type module struct {
	path   string
	public []*types.Package          // what the promise covers, by path
	all    map[string]*types.Package // with all that they import
}

// load reads the module in dir from source. Export data would tie this program
// to the toolchains whose format it knows.
func load(dir string) (*module, error) {
	const mode = packages.NeedName | packages.NeedModule | packages.NeedImports |
		packages.NeedDeps | packages.NeedTypes | packages.NeedSyntax
	roots, err := packages.Load(&packages.Config{Dir: dir, Mode: mode}, "./...")
	if err != nil {
		return nil, err
	}
	m := &module{all: map[string]*types.Package{}}
	var faults []error
	packages.Visit(roots, nil, func(p *packages.Package) {
		m.all[p.PkgPath] = p.Types
		for _, e := range p.Errors {
			faults = append(faults, e)
		}
	})
	if len(faults) > 0 {
		return nil, errors.Join(faults...)
	}
	for _, p := range roots {
		m.path = p.Module.Path
		example := strings.HasPrefix(p.PkgPath+"/", m.path+"/examples/")
		if p.Name != "main" && !example && !isInternal(p.PkgPath) {
			m.public = append(m.public, p.Types)
		}
	}
	if len(m.public) == 0 {
		return nil, fmt.Errorf("%s has no public package", dir)
	}
	slices.SortFunc(m.public, func(a, b *types.Package) int { return strings.Compare(a.Path(), b.Path()) })
	return m, nil
}

func isInternal(path string) bool { return strings.Contains("/"+path+"/", "/internal/") }

// folder returns the folder of a package within the module, if it is there.
func (m *module) folder(path string) (string, bool) {
	if path == m.path {
		return ".", true
	}
	return strings.CutPrefix(path, m.path+"/")
}

// promised reports whether docs/compatibility.md promises to keep a name.
func (m *module) promised(obj types.Object) bool {
	exempt := obj.Pkg().Path() == m.path+"/spec" && obj.Name() == "ParseEmbedded"
	return obj.Exported() && !exempt
}
