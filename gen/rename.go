package gen

import (
	"bytes"
	"cmp"
	"fmt"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// renamer edits an algebra's finished files, so that they build beside the
// names that the package has. It goes by spelling, which is enough because no
// generated variable or field is spelt like a built-in or a helper.
type renamer struct {
	*unit
	standIns *stamp
	// spelt has every identifier in the files, so that new ones differ.
	spelt map[string]bool
	// These map the names that clash to their new ones.
	helpers, methods, imports map[string]string
	functions                 map[string]*ast.FuncDecl // by final name
	instances                 []instance
	makes                     []*ast.CallExpr
}

// avoidClashes edits the files, and the list of their package-level names.
func (u *unit) avoidClashes(files []File, names []string, standIns *stamp) error {
	r := &renamer{
		unit: u, standIns: standIns, spelt: map[string]bool{},
		helpers: map[string]string{}, methods: map[string]string{}, imports: map[string]string{},
		functions: map[string]*ast.FuncDecl{},
	}
	fset := token.NewFileSet()
	trees := make([]*ast.File, len(files))
	for i, f := range files {
		tree, err := parser.ParseFile(fset, f.Name, f.Content, parser.ParseComments|parser.SkipObjectResolution)
		if err != nil {
			return fmt.Errorf("internal error: %w", err)
		}
		trees[i] = tree
		eachIdent(tree, func(name *ast.Ident, _ []ast.Node) { r.spelt[name.Name] = true })
	}
	r.chooseNames(names, trees)
	for _, tree := range trees {
		r.edit(tree)
	}
	for _, use := range r.instances {
		use.name.Name += "[" + types.ExprString(use.argument) + "]" + use.suffix
	}
	for _, call := range r.makes {
		call.Args = call.Args[1:]
	}
	for i, tree := range trees {
		var buf bytes.Buffer
		err := format.Node(&buf, fset, tree)
		if err == nil {
			// The tree's positions are those of the old names.
			files[i].Content, err = format.Source(buf.Bytes())
		}
		if err != nil {
			return fmt.Errorf("internal error: the renamed code for %s does not parse: %w", u.name, err)
		}
	}
	return nil
}

// chooseNames renames the declarations that clash, and refuses those of the API.
func (r *renamer) chooseNames(names []string, trees []*ast.File) {
	for i, name := range names {
		switch _, isAPI := r.names[name]; {
		case !r.taken.has(name):
		case isAPI:
			r.refuse(name)
		default:
			names[i] = r.fresh(name)
			r.helpers[name] = names[i]
		}
	}
	for _, t := range r.types {
		for _, f := range t.fields {
			if name := t.name + "." + f.name; r.taken.has(name) && !r.taken.has(t.name) {
				r.refuse(name)
			}
		}
	}
	for _, tree := range trees {
		for _, spec := range tree.Imports {
			if name := importedAs(spec); r.taken.shadows(name) && r.imports[name] == "" {
				r.imports[name] = r.fresh(name + "pkg")
			}
		}
		for _, decl := range tree.Decls {
			if f, ok := decl.(*ast.FuncDecl); ok && f.Recv != nil {
				r.chooseMethodName(f)
			} else if ok {
				r.functions[r.helper(f.Name.Name)] = f
			}
		}
	}
}

// chooseMethodName deals with a method that the user also gives to a generated type.
func (r *renamer) chooseMethodName(f *ast.FuncDecl) {
	receiver := strings.TrimPrefix(types.ExprString(f.Recv.List[0].Type), "*")
	switch name := receiver + "." + f.Name.Name; {
	case !r.taken.has(name) || r.taken.has(receiver):
	case f.Name.IsExported():
		r.refuse(name)
	default:
		r.methods[f.Name.Name] = strings.TrimPrefix(r.fresh(name), receiver+".")
	}
}

func (r *renamer) refuse(name string) {
	r.taken.refuse(name, "and would also be generated from "+r.specFile()+"; rename one of them")
}

// unused returns a name that starts like the given one, and that nothing has.
func (r *renamer) unused(like string) string {
	name := like
	for n := 2; r.spelt[name] || r.taken.has(name); n++ {
		name = like + strconv.Itoa(n)
	}
	return name
}

// fresh is like unused, and takes the name.
func (r *renamer) fresh(like string) string {
	name := r.unused(like)
	r.spelt[name] = true
	return name
}

// helper returns the final name of a package-level declaration.
func (r *renamer) helper(name string) string { return cmp.Or(r.helpers[name], name) }

// edit gives every name in a file its final spelling.
func (r *renamer) edit(tree *ast.File) {
	var variables map[string]string
	var current ast.Node
	eachIdent(tree, func(name *ast.Ident, path []ast.Node) {
		if name == tree.Name {
			return
		}
		if path[1] != current {
			current, variables = path[1], r.hidingVariables(path[1])
		}
		parent := path[len(path)-1]
		_, selects := parent.(*ast.SelectorExpr)
		switch own, isUsers := r.usersName(name.Name); {
		case isUsers:
			name.Name = own
		case isMember(name, parent):
			name.Name = cmp.Or(r.methods[name.Name], name.Name)
		case selects && r.imports[name.Name] != "":
			name.Name = r.imports[name.Name]
		case r.taken.hides(name.Name):
			r.replaceBuiltin(name, path)
		default:
			name.Name = cmp.Or(r.helpers[name.Name], variables[name.Name], name.Name)
		}
	})
	for _, spec := range tree.Imports {
		if alias := r.imports[importedAs(spec)]; alias != "" {
			spec.Name = &ast.Ident{NamePos: spec.Pos(), Name: alias}
		}
	}
	r.editComments(tree)
}

// importedAs returns the name that an import of generated code has at first.
func importedAs(spec *ast.ImportSpec) string { return importName(strings.Trim(spec.Path.Value, `"`)) }

// usersName removes the mark from one of the user's names.
func (r *renamer) usersName(name string) (string, bool) {
	own, marked := strings.CutSuffix(name, userMark)
	return own, marked && slices.ContainsFunc(r.userNames, func(user string) bool { return user == own || strings.HasSuffix(user, "."+own) })
}

// hidingVariables returns new names for the variables of a declaration that
// would hide one of the user's names that it refers to.
func (r *renamer) hidingVariables(decl ast.Node) map[string]string {
	variables := map[string]string{}
	eachIdent(decl, func(name *ast.Ident, path []ast.Node) {
		if own, isUsers := r.usersName(name.Name); isUsers && !isMember(name, path[len(path)-1]) {
			variables[own] = r.unused(own)
		}
	})
	return variables
}

// editComments makes the comments after the package clause use the new names.
func (r *renamer) editComments(tree *ast.File) {
	for _, group := range tree.Comments {
		if group.Pos() < tree.Package {
			continue
		}
		for i, c := range group.List {
			words := strings.Split(c.Text, " ")
			for j, word := range words {
				name := strings.TrimFunc(word, unicode.IsPunct)
				renamed := r.helpers[name]
				if i == 0 && j == 1 {
					renamed = cmp.Or(renamed, r.methods[name])
				}
				if renamed != "" {
					words[j] = strings.Replace(word, name, renamed, 1)
				}
			}
			c.Text = strings.Join(words, " ")
		}
	}
}

// eachIdent visits the identifiers under root in order, with the nodes that
// enclose each, outermost first.
func eachIdent(root ast.Node, visit func(name *ast.Ident, path []ast.Node)) {
	ast.PreorderStack(root, nil, func(n ast.Node, path []ast.Node) bool {
		if name, ok := n.(*ast.Ident); ok {
			visit(name, path)
		}
		return true
	})
}
