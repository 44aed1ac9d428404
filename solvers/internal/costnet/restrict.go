package costnet

import (
	"context"
	"slices"
)

// Restrict returns the net in which variable x keeps only the values keep[x],
// which rise and are renumbered from 0. A nil entry keeps them all. The scopes of
// n may be empty, or have variables with one value, and those of the result do
// not. If ctx ends, it may lack some functions.
func Restrict[V comparable](ctx context.Context, n *Net[V], keep [][]int32) *Net[V] {
	r := restrictor[V]{from: n.Sizes, keep: keep}
	r.Net = &Net[V]{Algebra: n.Algebra, Sizes: slices.Clone(n.Sizes), Constant: n.Constant, Tables: make([]Table[V], 0, len(n.Tables))}
	for x, values := range keep {
		if values != nil {
			r.Sizes[x] = len(values)
		}
	}
	for i := 0; i < len(n.Tables) && ctx.Err() == nil; i++ {
		r.table(n.Tables[i])
	}
	for i := 0; i < len(n.Sparse) && ctx.Err() == nil; i++ {
		r.sparse(&n.Sparse[i])
	}
	for i := 0; i < len(n.Linear) && ctx.Err() == nil; i++ {
		r.linear(&n.Linear[i])
	}
	return r.Net
}

type restrictor[V comparable] struct {
	*Net[V]
	from   []int
	keep   [][]int32
	rows   Rows
	picked []int64
}

func (r *restrictor[V]) changes(x int) bool { return r.Sizes[x] == 1 || r.Sizes[x] != r.from[x] }

// old returns the number that a value had before.
func (r *restrictor[V]) old(x, value int) int {
	if r.keep[x] == nil {
		return value
	}
	return int(r.keep[x][value])
}

func (r *restrictor[V]) open(scope []int) []int {
	return slices.DeleteFunc(slices.Clone(scope), func(x int) bool { return r.Sizes[x] == 1 })
}

func (r *restrictor[V]) table(t Table[V]) {
	if slices.ContainsFunc(t.Scope, r.changes) {
		t = Table[V]{r.open(t.Scope), r.slice(make([]V, 0, Size(r.Sizes, t.Scope)), t.Scope, t.Values)}
	}
	if len(t.Scope) == 0 {
		r.Constant = r.Algebra.Combine(r.Constant, t.Values[0])
		return
	}
	r.Tables = append(r.Tables, t)
}

// slice appends to dst the entries of a table that remain.
func (r *restrictor[V]) slice(dst []V, scope []int, values []V) []V {
	for len(scope) > 0 && r.from[scope[0]] == 1 {
		scope = scope[1:]
	}
	if len(scope) == 0 {
		return append(dst, values...)
	}
	x := scope[0]
	stride := len(values) / r.from[x]
	for v := range r.Sizes[x] {
		if at := r.old(x, v) * stride; stride == 1 {
			dst = append(dst, values[at])
		} else {
			dst = r.slice(dst, scope[1:], values[at:at+stride])
		}
	}
	return dst
}

func (r *restrictor[V]) sparse(s *Sparse[V]) {
	out := *s
	if slices.ContainsFunc(s.Scope, r.changes) {
		out = Sparse[V]{Scope: r.open(s.Scope), Default: s.Default}
		for i, value := range s.Values {
			if tuples, ok := r.renumber(out.Tuples, s.Scope, s.Tuple(i)); ok {
				out.Tuples, out.Values = tuples, append(out.Values, value)
			}
		}
	}
	switch {
	case len(out.Values) == 0:
		r.Constant = r.Algebra.Combine(r.Constant, out.Default)
	case len(out.Scope) == 0:
		r.Constant = r.Algebra.Combine(r.Constant, out.Values[0])
	default:
		r.Sparse = append(r.Sparse, out)
	}
}

// renumber appends a tuple to dst, or reports that it has lost a value.
func (r *restrictor[V]) renumber(dst []int32, scope []int, tuple []int32) ([]int32, bool) {
	for i, x := range scope {
		v := tuple[i]
		if r.keep[x] != nil {
			at, ok := slices.BinarySearch(r.keep[x], v)
			if !ok {
				return nil, false
			}
			v = int32(at)
		}
		if r.Sizes[x] > 1 {
			dst = append(dst, v)
		}
	}
	return dst, true
}

func (r *restrictor[V]) linear(l *Linear[V]) {
	if !slices.ContainsFunc(l.Scope, r.changes) {
		r.Linear = append(r.Linear, *l)
		return
	}
	g := r.Algebra
	out := Linear[V]{Cap: l.Cap, Penalty: l.Penalty}
	for i, x := range l.Scope {
		weights := l.Weights[i]
		if r.changes(x) {
			weights = r.pick(x, weights)
			least := slices.Min(weights)
			for v := range weights {
				weights[v] -= least
			}
			weights, out.Cap = r.rows.Share(weights), out.Cap-least
		}
		if slices.Max(weights) > 0 {
			out.Scope, out.Weights = append(out.Scope, x), append(out.Weights, weights)
		}
	}
	if out.Cap < 0 {
		r.Constant = g.Combine(r.Constant, g.Power(l.Penalty, -out.Cap))
		out.Cap = 0
	}
	if out.MaxExcess() > 0 && out.Penalty != g.Identity {
		r.Linear = append(r.Linear, out)
	}
}

func (r *restrictor[V]) pick(x int, weights []int64) []int64 {
	r.picked = r.picked[:0]
	for v := range r.Sizes[x] {
		r.picked = append(r.picked, weights[r.old(x, v)])
	}
	return r.picked
}
