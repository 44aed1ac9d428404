package main

import (
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"path"
)

// typeCheck turns a record back into packages, by import path.
func (m *module) typeCheck(r record) (map[string]*types.Package, error) {
	fset := token.NewFileSet()
	imp := &recordImporter{m, r, fset, importer.ForCompiler(fset, "source", nil), map[string]*types.Package{}}
	for folder := range r {
		if _, err := imp.Import(path.Join(m.path, folder)); err != nil {
			return nil, err
		}
	}
	return imp.done, nil
}

// recordImporter finds the module's own packages in a record, and never in
// today's source.
type recordImporter struct {
	module *module
	record record
	fset   *token.FileSet
	others types.Importer // for what the module no longer imports
	done   map[string]*types.Package
}

func (imp *recordImporter) Import(importPath string) (*types.Package, error) {
	folder, own := imp.module.folder(importPath)
	switch {
	case !own && imp.module.all[importPath] != nil:
		return imp.module.all[importPath], nil
	case !own:
		return imp.others.Import(importPath)
	case imp.done[importPath] != nil:
		return imp.done[importPath], nil
	case imp.record[folder] == "":
		return nil, fmt.Errorf("the record lacks %s", importPath)
	}
	file, err := parser.ParseFile(imp.fset, path.Join(folder, recordFile), imp.record[folder], 0)
	if err != nil {
		return nil, err
	}
	config := types.Config{Importer: imp, IgnoreFuncBodies: true}
	pkg, err := config.Check(importPath, imp.fset, []*ast.File{file}, nil)
	if err != nil {
		return nil, err
	}
	imp.done[importPath] = pkg
	return pkg, nil
}
