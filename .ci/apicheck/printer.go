package main

import (
	"fmt"
	"go/types"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// printer prints types as the users of one package know them.
type printer struct {
	pkg     *types.Package
	names   map[*types.TypeName]*types.TypeName // see publicNames
	imports map[string]string                   // the name of each path mentioned
	hidden  []*types.TypeName                   // types mentioned that users cannot name
}

func newPrinter(pkg *types.Package, names map[*types.TypeName]*types.TypeName) *printer {
	return &printer{pkg: pkg, names: names, imports: map[string]string{}}
}

func isHidden(obj *types.TypeName) bool {
	return obj.Pkg() != nil && (!obj.Exported() || isInternal(obj.Pkg().Path()))
}

// name returns the name of a defined type. One that users cannot name gets an
// unexported one, which apidiff matches by its use and not by its spelling.
func (p *printer) name(obj *types.TypeName) string {
	if public := p.names[obj]; public != nil {
		obj = public
	}
	if isHidden(obj) {
		if !slices.Contains(p.hidden, obj) {
			p.hidden = append(p.hidden, obj)
		}
		return "hidden" + strconv.Itoa(slices.Index(p.hidden, obj)+1)
	}
	from := obj.Pkg()
	if from == nil || from == p.pkg {
		return obj.Name()
	}
	if p.imports[from.Path()] == "" {
		name := from.Name()
		for slices.Contains(slices.Collect(maps.Values(p.imports)), name) {
			name += "_"
		}
		p.imports[from.Path()] = name
	}
	return p.imports[from.Path()] + "." + obj.Name()
}

func (p *printer) typ(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Basic, *types.TypeParam:
		return t.String()
	case *types.Named:
		return p.name(t.Obj()) + p.typeArgs(slices.Collect(t.TypeArgs().Types()))
	case *types.Pointer:
		return "*" + p.typ(t.Elem())
	case *types.Slice:
		return "[]" + p.typ(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), p.typ(t.Elem()))
	case *types.Map:
		return "map[" + p.typ(t.Key()) + "]" + p.typ(t.Elem())
	case *types.Chan:
		arrows := map[types.ChanDir]string{types.SendRecv: "chan", types.SendOnly: "chan<-", types.RecvOnly: "<-chan"}
		return arrows[t.Dir()] + " (" + p.typ(t.Elem()) + ")"
	case *types.Signature:
		return "func" + p.signature(t)
	case *types.Struct:
		var fields []string
		for i := range t.NumFields() {
			fields = append(fields, p.field(t.Field(i), t.Tag(i)))
		}
		return "struct{" + strings.Join(fields, "; ") + "}"
	case *types.Interface:
		return p.iface(t)
	case *types.Union:
		var terms []string
		for term := range t.Terms() {
			text := p.typ(term.Type())
			if term.Tilde() {
				text = "~" + text
			}
			terms = append(terms, text)
		}
		return strings.Join(terms, " | ")
	default:
		panic(fmt.Sprintf("unknown kind of type %T", t))
	}
}

func (p *printer) iface(t *types.Interface) string {
	if t.Empty() {
		return "any"
	}
	var elements []string
	for e := range t.EmbeddedTypes() {
		if i, ok := e.Underlying().(*types.Interface); !ok || !i.IsMethodSet() {
			elements = append(elements, p.typ(e))
		}
	}
	for m := range t.Methods() {
		elements = append(elements, m.Name()+p.signature(m.Signature()))
	}
	return "interface{" + strings.Join(elements, "; ") + "}"
}

func (p *printer) field(f *types.Var, tag string) string {
	text := p.typ(f.Type())
	// An embedded field is called after its type, which may print under another name.
	base, _, _ := strings.Cut(text, "[")
	base = base[strings.LastIndexAny(base, "*.")+1:]
	if !f.Embedded() || f.Exported() && base != f.Name() {
		text = f.Name() + " " + text
	}
	if tag != "" {
		text += " " + strconv.Quote(tag)
	}
	return text
}

func (p *printer) signature(s *types.Signature) string {
	list := func(vars *types.Tuple, variadic bool) string {
		var items []string
		for v := range vars.Variables() {
			items = append(items, p.typ(v.Type()))
		}
		if last := len(items) - 1; variadic {
			items[last] = "..." + strings.TrimPrefix(items[last], "[]")
		}
		return "(" + strings.Join(items, ", ") + ")"
	}
	return p.typeParams(s.TypeParams()) + list(s.Params(), s.Variadic()) + " " + list(s.Results(), false)
}

func (p *printer) typeParams(params *types.TypeParamList) string {
	var items []string
	for param := range params.TypeParams() {
		items = append(items, param.Obj().Name()+" "+p.typ(param.Constraint()))
	}
	return bracket(items)
}

func (p *printer) typeArgs(args []types.Type) string {
	var items []string
	for _, arg := range args {
		items = append(items, p.typ(arg))
	}
	return bracket(items)
}

func bracket(items []string) string {
	if len(items) == 0 {
		return ""
	}
	return "[" + strings.Join(items, ", ") + "]"
}
