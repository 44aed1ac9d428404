package gen

import (
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/monoidgen/monoidgen/internal/text/source"
	"github.com/monoidgen/monoidgen/spec"
)

// checkSignatures checks a user's type and functions against their package.
func (u *unit) checkSignatures(pkg *types.Package, t *spec.UserType, tests bool) {
	name, ok := pkg.Scope().Lookup(t.Type.Text).(*types.TypeName)
	if !ok {
		u.errorf(t.Type.Pos, "package %s has no type %s%s", pkg.Name(), t.Type.Text, source.Suggest(t.Type.Text, pkg.Scope().Names()))
		return
	}
	v, boolean := name.Type(), types.Typ[types.Bool]
	if generic, ok := v.(*types.Named); ok && generic.TypeParams().Len() > 0 {
		u.errorf(t.Type.Pos, "%s has type parameters; declare an alias for one instance, and name that", t.Type.Text)
		return
	}
	if !types.Comparable(v) {
		u.errorf(t.Type.Pos, "%s cannot be compared with ==: it must hold no slice, map or function", t.Type.Text)
	}
	check := func(role string, function spec.Name, result types.Type, arity int) {
		in := make([]*types.Var, arity)
		for i := range in {
			in[i] = types.NewParam(0, pkg, "", v)
		}
		want := types.NewSignatureType(nil, nil, nil, types.NewTuple(in...), types.NewTuple(types.NewParam(0, pkg, "", result)), false)
		got, hint := lookupFunction(pkg, v, function.Text)
		show := func(t types.Type) string { return types.TypeString(t, types.RelativeTo(pkg)) }
		if got == nil {
			u.errorf(function.Pos, "%s needs %s, a %s, which package %s does not have%s", role, function.Text, show(want), pkg.Name(), hint)
		} else if !types.Identical(got, want) {
			u.errorf(function.Pos, "%s is a %s, but %s needs a %s", function.Text, show(got), role, show(want))
		}
	}
	check("combine", t.Combine, v, 2)
	check("residual", t.Residual, v, 2)
	check("join", t.Join, v, 2)
	check("leq", t.Leq, boolean, 2)
	check("is-collapsing", t.IsCollapsing, boolean, 1)
	check("identity", t.Identity, v, 0)
	check("top", t.Top, v, 0)
	check("bottom", t.Bottom, v, 0)
	if tests {
		check("samples, for the law tests,", t.Samples, types.NewSlice(v), 0)
	}
}

// lookupFunction returns the type of a function, or of a method with its
// receiver as the first parameter. If there is none, it returns a suggestion.
func lookupFunction(pkg *types.Package, receiver types.Type, name string) (types.Type, string) {
	_, method, isMethod := strings.Cut(name, ".")
	if !isMethod {
		if f, ok := pkg.Scope().Lookup(name).(*types.Func); ok {
			return f.Type(), ""
		}
		return nil, source.Suggest(name, pkg.Scope().Names())
	}
	methods := map[string]types.Type{}
	for _, t := range []types.Type{types.NewPointer(receiver), receiver} {
		for m := range types.NewMethodSet(t).Methods() {
			s := m.Obj().(*types.Func).Signature()
			in := []*types.Var{types.NewParam(0, pkg, "", t)}
			for v := range s.Params().Variables() {
				in = append(in, types.NewParam(0, pkg, "", v.Type()))
			}
			methods[m.Obj().Name()] = types.NewSignatureType(nil, nil, nil, types.NewTuple(in...), s.Results(), s.Variadic())
		}
	}
	return methods[method], source.Suggest(method, slices.Sorted(maps.Keys(methods)))
}
