package gopackage

import (
	"go/ast"
	"go/build"
	"go/token"
	"path"
	"path/filepath"
	"strconv"
	"strings"
)

// Name is a name that a package uses, and that no other file of it may declare.
type Name struct {
	// Text is Type.method for a method.
	Text string
	// Place is the file, line and column of the declaration.
	Place string
	// FileScope is set if other files do not see the name, as with an import's.
	FileScope bool
}

// Names returns the names in the files of package pkg that can be in one build
// with a file that has the given constraint. Test files count.
func Names(files []File, pkg, constraint string) (names []Name) {
	var external []Name
	seesPackage := false
	folders := map[string]string{}
	for _, f := range files {
		in, _ := f.Package()
		if in != pkg && in != pkg+"_test" || !f.CanBuild(constraint) {
			continue
		}
		fset := token.NewFileSet()
		syntax, dir := f.parse(fset, 0), filepath.Dir(f.Path)
		if in == pkg {
			names = append(names, declarations(fset, syntax)...)
		} else {
			external = append(external, declarations(fset, syntax)...)
		}
		for _, spec := range syntax.Imports {
			importPath, _ := strconv.Unquote(spec.Path.Value)
			name, place := path.Base(importPath), fset.PositionFor(spec.Pos(), false).String()
			if spec.Name != nil {
				name = spec.Name.Name
			}
			if _, known := folders[importPath]; name == "." && !known {
				folders[importPath] = find(importPath, dir)
			}
			switch {
			case in != pkg:
				seesPackage = seesPackage || name == "." && SameFolder(folders[importPath], dir)
			case name == ".":
				names = append(names, exports(folders[importPath], place, constraint)...)
			default:
				names = append(names, Name{name, place, true})
			}
		}
	}
	// External tests that import the package with a dot see its exported names.
	for _, name := range external {
		if seesPackage && token.IsExported(name.Text) && !strings.Contains(name.Text, ".") {
			names = append(names, Name{name.Text, name.Place, true})
		}
	}
	return names
}

// find returns the folder of an imported package, or "" if it cannot tell.
func find(importPath, from string) string {
	c := build.Default
	c.Dir, _ = filepath.Abs(from)
	found, _ := c.Import(importPath, c.Dir, build.FindOnly)
	return found.Dir
}

// exports returns the names that an import with a dot, at a place, brings in
// from a folder. A package that cannot be read is left to the compiler.
func exports(dir, place, constraint string) (names []Name) {
	files, _ := Read(dir)
	for _, f := range files {
		if f.IsTest() || !f.CanBuild(constraint) {
			continue
		}
		fset := token.NewFileSet()
		for _, name := range declarations(fset, f.parse(fset, 0)) {
			if token.IsExported(name.Text) && !strings.Contains(name.Text, ".") {
				names = append(names, Name{name.Text, place, true})
			}
		}
	}
	return names
}

// declarations returns a file's package-level names and methods.
func declarations(fset *token.FileSet, file *ast.File) (names []Name) {
	add := func(prefix string, idents ...*ast.Ident) {
		for _, name := range idents {
			names = append(names, Name{Text: prefix + name.Name, Place: fset.PositionFor(name.Pos(), false).String()})
		}
	}
	for _, decl := range file.Decls {
		switch d := decl.(type) {
		case *ast.FuncDecl:
			if d.Recv.NumFields() == 0 {
				add("", d.Name)
			} else {
				add(receiverType(d.Recv.List[0].Type)+".", d.Name)
			}
		case *ast.GenDecl:
			for _, spec := range d.Specs {
				switch s := spec.(type) {
				case *ast.TypeSpec:
					add("", s.Name)
				case *ast.ValueSpec:
					add("", s.Names...)
				}
			}
		}
	}
	return names
}

// receiverType returns the name of a receiver's type, which comes first in it.
func receiverType(receiver ast.Expr) string {
	for n := range ast.Preorder(receiver) {
		if name, ok := n.(*ast.Ident); ok {
			return name.Name
		}
	}
	return ""
}
