package main

import (
	"fmt"
	"go/constant"
	"go/format"
	"go/types"
	"maps"
	"slices"
	"strings"
)

// describe returns the record of a module.
func describe(m *module) (record, error) {
	names := publicNames(m)
	r := record{}
	for _, pkg := range m.public {
		d := describer{printer: newPrinter(pkg, names)}
		for _, name := range pkg.Scope().Names() {
			if obj := pkg.Scope().Lookup(name); m.promised(obj) {
				d.object(obj)
			}
		}
		for i := 0; i < len(d.hidden); i++ { // Defining one may add another.
			d.define(d.name(d.hidden[i]), d.hidden[i].Type().(*types.Named))
		}
		head := "package " + pkg.Name() + "\n\n"
		for _, path := range slices.Sorted(maps.Keys(d.imports)) {
			head += fmt.Sprintf("import %s %q\n", d.imports[path], path)
		}
		text, err := format.Source([]byte(head + "\n" + d.body.String()))
		if err != nil {
			return nil, fmt.Errorf("describing %s: %w", pkg.Path(), err)
		}
		folder, _ := m.folder(pkg.Path())
		r[folder] = string(text)
	}
	return r, nil
}

// publicNames maps each type that users reach only through an alias to the
// first such alias. The record defines the type there, so it can move freely.
func publicNames(m *module) map[*types.TypeName]*types.TypeName {
	names := map[*types.TypeName]*types.TypeName{}
	for _, pkg := range m.public {
		for _, name := range pkg.Scope().Names() {
			alias, ok := pkg.Scope().Lookup(name).Type().(*types.Alias)
			if !ok || alias.Obj() != pkg.Scope().Lookup(name) || !alias.Obj().Exported() {
				continue
			}
			target, ok := types.Unalias(alias).(*types.Named)
			if ok && isHidden(target.Obj()) && names[target.Obj()] == nil && forwards(alias, target) {
				names[target.Obj()] = alias.Obj()
			}
		}
	}
	return names
}

// forwards reports whether an alias hands its target just its own type parameters.
func forwards(alias *types.Alias, target *types.Named) bool {
	return slices.Equal(asTypes(alias.TypeParams()), slices.Collect(target.TypeArgs().Types()))
}

func asTypes(params *types.TypeParamList) []types.Type {
	var list []types.Type
	for p := range params.TypeParams() {
		list = append(list, p)
	}
	return list
}

// describer writes the declarations of one package.
type describer struct {
	*printer
	body strings.Builder
}

func (d *describer) line(format string, args ...any) { fmt.Fprintf(&d.body, format+"\n", args...) }

func (d *describer) object(obj types.Object) {
	switch obj := obj.(type) {
	case *types.Const:
		d.line("const %s %s", obj.Name(), d.constant(obj))
	case *types.Var:
		d.line("var %s %s", obj.Name(), d.typ(obj.Type()))
	case *types.Func:
		// A generic function needs a body.
		body := ""
		if obj.Signature().TypeParams().Len() > 0 {
			body = " { panic(0) }"
		}
		d.line("func %s%s%s", obj.Name(), d.signature(obj.Signature()), body)
	case *types.TypeName:
		named, ok := types.Unalias(obj.Type()).(*types.Named)
		if alias, isAlias := obj.Type().(*types.Alias); isAlias && (!ok || d.names[named.Obj()] != obj) {
			d.line("type %s%s = %s", obj.Name(), d.typeParams(alias.TypeParams()), d.typ(alias))
			return
		}
		d.define(obj.Name(), obj.Type())
	}
}

// constant returns the type, if there is one, and the value of c.
func (d *describer) constant(c *types.Const) string {
	value := c.Val().ExactString()
	if c.Val().Kind() == constant.Float {
		value = "1.0 * " + value // It may be a fraction of two integers.
	}
	basic, ok := c.Type().(*types.Basic)
	switch {
	case !ok || basic.Info()&types.IsUntyped == 0:
		return d.typ(c.Type()) + " = " + value
	case basic.Kind() == types.UntypedRune:
		return `= '\x00' + ` + value
	}
	return "= " + value
}

// define declares a defined type, or an alias of one, with its exported methods.
// Those include the promoted ones, so that what is embedded may change.
func (d *describer) define(name string, t types.Type) {
	params := t.(interface{ TypeParams() *types.TypeParamList }).TypeParams()
	receiver := name + d.typeArgs(asTypes(params))
	if named, ok := t.(*types.Named); ok && params.Len() > 0 {
		// Methods may call the parameters by other names. Without validation,
		// Instantiate returns no error.
		t, _ = types.Instantiate(nil, named, asTypes(params), false)
	}
	underlying := ""
	if s, ok := t.Underlying().(*types.Struct); ok {
		underlying = d.visibleStruct(s)
	} else {
		underlying = d.typ(t.Underlying())
	}
	d.line("\ntype %s%s %s\n", name, d.typeParams(params), underlying)
	onValue := types.NewMethodSet(t)
	for method := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		f := method.Obj().(*types.Func)
		if !f.Exported() {
			continue
		}
		star := "*"
		if onValue.Lookup(f.Pkg(), f.Name()) != nil {
			star = ""
		}
		d.line("func (%s%s) %s%s", star, receiver, f.Name(), d.signature(f.Signature()))
	}
	d.line("")
}

// visibleStruct prints the fields that users can select. One blank field stands
// for all the others, and is comparable if they are.
func (d *describer) visibleStruct(s *types.Struct) string {
	fields, rest := "", ""
	for i := range s.NumFields() {
		switch f := s.Field(i); {
		case f.Exported() || f.Embedded() && promotesFields(f.Type(), nil):
			fields += d.field(f, s.Tag(i)) + "\n"
		case !types.Comparable(f.Type()):
			rest = "_ [0]func() // unexported, and not comparable\n"
		case rest == "":
			rest = "_ struct{} // unexported\n"
		}
	}
	return "struct {\n" + fields + rest + "}"
}

// promotesFields reports whether embedding t promotes an exported field.
func promotesFields(t types.Type, outer []*types.Struct) bool {
	if p, ok := t.Underlying().(*types.Pointer); ok {
		t = p.Elem()
	}
	s, ok := t.Underlying().(*types.Struct)
	if !ok || slices.Contains(outer, s) {
		return false
	}
	for f := range s.Fields() {
		if f.Exported() || f.Embedded() && promotesFields(f.Type(), append(outer, s)) {
			return true
		}
	}
	return false
}
