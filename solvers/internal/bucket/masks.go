package bucket

import (
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// A mask is bottom where a table of the problem is, and the identity elsewhere.
// Combining with it again changes no total, in any algebra. So a mini-bucket may
// take a copy of each mask that its scope covers, and then does not count on
// entries that another bucket forbids.
type mask[V comparable] struct {
	Function[V]
	of *Function[V]
}

// addMask files the mask of f under its first variable, if it forbids anything.
func (e *Elimination[V]) addMask(f *Function[V]) {
	g := e.algebra
	if len(f.Scope) < 2 || len(f.Values) > tuning.LargestMask || !slices.Contains(f.Values, g.Bottom) {
		return
	}
	values := e.store.take(len(f.Values))
	if values == nil {
		return
	}
	for i, v := range f.Values {
		if values[i] = g.Identity; v == g.Bottom {
			values[i] = v
		}
	}
	if e.masks == nil {
		e.masks = make([][]*mask[V], len(e.Buckets))
	}
	x := home(e.Tree, f.Scope)
	e.masks[x] = append(e.masks[x], &mask[V]{Function[V]{Table: costnet.Table[V]{Scope: f.Scope, Values: values}, From: noVariable}, f})
}

// withMasks puts before the functions of a mini-bucket the masks that it covers
// and does not have already, by itself or through a message.
func (e *Elimination[V]) withMasks(p *part[V]) {
	if e.masks == nil {
		return
	}
	var added []*Function[V]
	for _, y := range p.scope {
		for _, m := range e.masks[y] {
			if costnet.Covers(p.scope, m.Scope) && !slices.ContainsFunc(p.functions, func(f *Function[V]) bool {
				return f == m.of || f.From != noVariable && costnet.Covers(f.Scope, m.Scope)
			}) {
				added = append(added, &m.Function)
			}
		}
	}
	if added != nil {
		p.functions = append(added, p.functions...)
	}
}
