package main

import (
	"fmt"
	"go/types"
	"maps"
	"slices"
)

// changedArguments lists the names whose types differ in a type argument.
// apidiff compares a type of another package by name alone, so to it
// iter.Seq[int] and iter.Seq[string] are the same.
func changedArguments(before, after *types.Package) []string {
	old, today := members(before), members(after)
	var found []string
	for _, name := range slices.Sorted(maps.Keys(old)) {
		if today[name] == nil {
			continue // It is promoted now; apidiff reports one that is gone.
		}
		if !slices.Equal(leaves(old[name], after), leaves(today[name], after)) {
			found = append(found, fmt.Sprintf("%s: changed from %s to %s", name, old[name], today[name]))
		}
	}
	return found
}

// members returns the type of each exported name, field and method.
func members(pkg *types.Package) map[string]types.Type {
	all := map[string]types.Type{}
	for _, name := range pkg.Scope().Names() {
		obj := pkg.Scope().Lookup(name)
		if !obj.Exported() {
			continue
		}
		if _, ok := obj.(*types.TypeName); !ok {
			all[name] = obj.Type()
			continue
		}
		methods := types.NewMethodSet(types.NewPointer(obj.Type()))
		switch t := obj.Type().Underlying().(type) {
		case *types.Struct:
			for f := range t.Fields() {
				if f.Exported() {
					all[name+"."+f.Name()] = f.Type()
				}
			}
		case *types.Interface:
			methods = types.NewMethodSet(t)
		case *types.Basic: // apidiff lets a number grow wider.
		default:
			all[name] = t
		}
		for m := range methods.Methods() {
			all[name+"."+m.Obj().Name()] = m.Obj().Type()
		}
	}
	return all
}

// leaves spells out a type, so that two spellings are equal if the types mean
// the same to a user of today's package. Type parameters go by position, and a
// name of that package goes by what it refers to today.
func leaves(t types.Type, today *types.Package) []string {
	var parts []types.Type
	label := fmt.Sprintf("%T", types.Unalias(t))
	switch t := types.Unalias(t).(type) {
	case *types.Basic:
		label = types.Typ[t.Kind()].Name()
	case *types.TypeParam:
		label = fmt.Sprint(t.Index())
	case *types.Named:
		label, parts = currentName(t.Obj(), today), slices.Collect(t.TypeArgs().Types())
	case *types.Signature:
		parts = []types.Type{t.Params(), t.Results()}
	case *types.Tuple:
		for v := range t.Variables() {
			parts = append(parts, v.Type())
		}
	case *types.Struct:
		for f := range t.Fields() {
			parts = append(parts, f.Type())
		}
	case *types.Map:
		parts = []types.Type{t.Key(), t.Elem()}
	case interface{ Elem() types.Type }:
		parts = []types.Type{t.Elem()}
	}
	list := []string{label}
	for _, part := range parts {
		list = append(list, leaves(part, today)...)
	}
	return append(list, "end")
}

func currentName(obj *types.TypeName, today *types.Package) string {
	switch {
	case obj.Pkg() == nil:
		return obj.Name()
	case !obj.Exported():
		return "hidden"
	case obj.Pkg().Path() == today.Path():
		if named, ok := types.Unalias(today.Scope().Lookup(obj.Name()).Type()).(*types.Named); ok {
			obj = named.Obj()
		}
	}
	return obj.Pkg().Path() + "." + obj.Name()
}
