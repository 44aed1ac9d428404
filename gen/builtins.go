package gen

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
)

// standInFor returns the declaration in templates/builtins.go that replaces a
// built-in name, if there is one.
func standInFor(standIns *stamp, builtin string) *decl {
	return standIns.template.byName["builtin"+upperFirst(builtin)]
}

// synonyms lists the types that can replace a built-in one. The wider integers
// do because the narrow ones only store values, and never wrap.
func synonyms(builtin string) []string {
	return map[string][]string{
		"any": {"interface{}"}, "byte": {"uint8"}, "uint8": {"byte"}, "rune": {"int32"}, "int32": {"rune"},
		"uint16": {"uint32", "uint64"}, "uint32": {"uint64"},
	}[builtin]
}

// hides reports whether the package declares a built-in name anew.
func (t *taken) hides(name string) bool { return t.shadows(name) && types.Universe.Lookup(name) != nil }

// render returns a file's source, once it has a stand-in for each hidden
// built-in that it uses. A stand-in may need others in turn.
func (u *unit) render(f *file, standIns *stamp) ([]byte, error) {
	for {
		content, err := f.render()
		if err != nil || !slices.ContainsFunc(types.Universe.Names(), u.taken.shadows) {
			return content, err
		}
		syntax, err := parser.ParseFile(token.NewFileSet(), "", content, parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		eachIdent(syntax, func(name *ast.Ident, path []ast.Node) {
			if d := standInFor(standIns, name.Name); d != nil && u.taken.hides(name.Name) && !isMember(name, path[len(path)-1]) {
				standIns.need(d.name)
			}
		})
		declared := len(f.names)
		standIns.flush(f)
		if len(f.names) == declared {
			return content, nil
		}
	}
}

// replaceBuiltin rewrites one use of a hidden built-in, or refuses it.
func (r *renamer) replaceBuiltin(name *ast.Ident, path []ast.Node) {
	builtin := name.Name
	if d := standInFor(r.standIns, builtin); d != nil {
		name.Name = r.helper(r.standIns.rename(d.name))
		switch builtin {
		case "nil":
			r.instances = append(r.instances, instance{name, r.typeOfNil(name, path), "()"})
		case "make":
			call := path[len(path)-1].(*ast.CallExpr)
			r.instances = append(r.instances, instance{name, call.Args[0].(*ast.ArrayType).Elt, ""})
			r.makes = append(r.makes, call)
		}
		return
	}
	for _, other := range synonyms(builtin) {
		if !r.taken.shadows(other) {
			name.Name = other
			return
		}
	}
	r.taken.refuse(builtin, "and hides the built-in "+builtin+", which generated code needs and Go has no other name for; rename it, or generate into another package")
}

// instance is the use of a stand-in that takes a type argument. The argument
// is written last, once the names in it are final.
type instance struct {
	name     *ast.Ident
	argument ast.Expr
	suffix   string
}

// typeOfNil returns the type that nil has as a result or an argument. Anywhere
// else, generated code compares it with an error.
func (r *renamer) typeOfNil(name *ast.Ident, path []ast.Node) ast.Expr {
	switch parent := path[len(path)-1].(type) {
	case *ast.ReturnStmt:
		return typeAt(path[1].(*ast.FuncDecl).Type.Results, slices.Index(parent.Results, ast.Expr(name)))
	case *ast.CallExpr:
		// The callee stands before its arguments, and so has its final name.
		callee := r.functions[parent.Fun.(*ast.Ident).Name]
		return typeAt(callee.Type.Params, slices.Index(parent.Args, ast.Expr(name)))
	}
	return ast.NewIdent("error")
}

// typeAt returns the type of a parameter or a result, by its number.
func typeAt(list *ast.FieldList, i int) ast.Expr {
	var all []ast.Expr
	for _, field := range list.List {
		all = append(all, slices.Repeat([]ast.Expr{field.Type}, max(len(field.Names), 1))...)
	}
	return all[i]
}
