package solvers

import "github.com/monoidgen/monoidgen/internal/rule"

// AllDifferent asks that no two of vars take the same value. The penalty is
// combined once for each variable that would have to change; bottom makes the
// constraint hard. The variables need not have the same values to choose from.
func AllDifferent[V, T comparable](name string, vars []Var[T], penalty V) Constraint[V] {
	d, distinct := newDraft(name, refs(vars)), &rule.Distinct{}
	if d.err == nil && !listAlike(vars) {
		distinct.Keys = rule.NumberKeys(d.scope(), func(k, v int) T { return vars[k].at(v) })
	}
	d.stated.Rule = distinct
	return withValues(d, penalty)
}

// listAlike reports whether two values of some variables are the same just if
// their indices are.
func listAlike[T comparable](vars []Var[T]) bool {
	var longest Var[T]
	listed := false
	for _, x := range vars {
		if listed = listed || x.values != nil; x.ref.size() > longest.ref.count() {
			longest = x
		}
	}
	if !listed {
		return true
	}
	index := make(map[T]int, longest.ref.size())
	for v := range longest.ref.size() {
		index[longest.at(v)] = v
	}
	for _, x := range vars {
		for v := range x.ref.size() {
			if at, known := index[x.at(v)]; !known || at != v {
				return false
			}
		}
	}
	return true
}
