package reduce

import (
	"context"
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/bucket"
	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
	"github.com/monoidgen/monoidgen/solvers/internal/multiword"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// eliminate removes the variables that go without making the problem harder:
// those with at most two neighbours or a single table, and those that are a
// function of another.
func (r *Reducer[C]) eliminate(ctx context.Context) {
	sizes := r.net.Sizes
	fuser := bucket.NewFuser(r.net.Algebra, sizes, 1)
	pending, queued := make([]int, len(sizes)), slices.Repeat([]bool{true}, len(sizes))
	for x := range pending {
		pending[x] = x
	}
	for ; len(pending) > 0 && ctx.Err() == nil; pending = pending[1:] {
		x := pending[0]
		if queued[x] = false; r.held[x] || sizes[x] == 1 {
			continue
		}
		changed, ok := r.cheapScope(x)
		if ok {
			r.project(ctx, fuser, x, changed)
		} else {
			changed = r.substitute(ctx, fuser, x)
		}
		for _, y := range changed {
			if !queued[y] {
				pending, queued[y] = append(pending, y), true
			}
		}
	}
}

// cheapScope returns the neighbours of x, if eliminating it is cheap.
func (r *Reducer[C]) cheapScope(x int) (scope []int, ok bool) {
	ids := r.tablesOf(x)
	for _, id := range ids {
		for _, y := range r.tables[id].Scope {
			if y != x && !slices.Contains(scope, y) {
				scope = append(scope, y)
			}
		}
		if len(scope) > 2 && len(ids) > 1 {
			return nil, false
		}
	}
	return scope, len(ids) <= 1 || costnet.Size(r.net.Sizes, scope) <= tuning.CheapElimination/r.net.Sizes[x]
}

// project replaces x and its tables by one table over its neighbours.
func (r *Reducer[C]) project(ctx context.Context, fuser *bucket.Fuser[C], x int, scope []int) {
	sizes := r.net.Sizes
	tables := append(make([]costnet.Table[C], 0, 3), costnet.Table[C]{Scope: []int{x}, Values: r.unary[x]})
	for _, id := range r.tablesOf(x) {
		tables, r.tables[id].Values = append(tables, r.tables[id]), nil
	}
	out := costnet.Table[C]{Scope: scope, Values: make([]C, costnet.Size(sizes, scope))}
	s := step{eliminated: r.column(x), choices: fuser.Eliminate(ctx, out, x, tables)}
	for _, y := range scope {
		s.scope = append(s.scope, r.column(y))
	}
	r.Effort += int64(1000 + 2*len(out.Values)*sizes[x])
	r.history.steps = append(r.history.steps, s)
	sizes[x], r.unary[x], r.uses[x], r.large[x] = 1, r.unary[x][:1], nil, nil
	clear(r.unary[x])
	r.add(out)
}

func (r *Reducer[C]) column(x int) column { return column{x, r.net.Sizes[x], r.history.labels[x]} }

// substitute eliminates x if some neighbour with no more values determines it,
// by putting that neighbour in its place. It returns the variables affected.
func (r *Reducer[C]) substitute(ctx context.Context, fuser *bucket.Fuser[C], x int) (changed []int) {
	sizes, ids := r.net.Sizes, r.tablesOf(x)
	at := slices.IndexFunc(ids, func(id int32) bool { return r.determines(r.tables[id], x) })
	if at < 0 {
		return nil
	}
	link := r.tables[ids[at]]
	y := link.Scope[0] + link.Scope[1] - x
	allowed := costnet.Table[C]{Scope: link.Scope, Values: make([]C, len(link.Values))}
	for i, c := range link.Values {
		if multiword.IsInf(c) {
			allowed.Values[i] = multiword.Inf[C]()
		}
	}
	var rewritten []costnet.Table[C]
	for _, id := range slices.Delete(slices.Clone(ids), at, at+1) {
		t := r.tables[id]
		scope := append(slices.DeleteFunc(slices.Clone(t.Scope), func(z int) bool { return z == x || z == y }), y)
		out := costnet.Table[C]{Scope: scope, Values: make([]C, costnet.Size(sizes, scope))}
		fuser.Eliminate(ctx, out, x, []costnet.Table[C]{t, allowed})
		r.Effort += int64(1000 + 2*len(out.Values)*sizes[x])
		r.tables[id].Values, rewritten, changed = nil, append(rewritten, out), append(changed, scope...)
	}
	r.project(ctx, fuser, x, []int{y})
	for _, t := range rewritten {
		r.add(t)
	}
	return append(changed, y)
}

// determines reports whether t is over x and one other variable, which has no
// more values, and each of which allows at most one value of x.
func (r *Reducer[C]) determines(t costnet.Table[C], x int) bool {
	if len(t.Scope) != 2 {
		return false
	}
	sizes, y := r.net.Sizes, t.Scope[0]+t.Scope[1]-x
	step, stride := costnet.Stride(sizes, t.Scope, x), costnet.Stride(sizes, t.Scope, y)
	for b := 0; b < sizes[y] && sizes[y] <= sizes[x]; b++ {
		allowed := 0
		for a := range sizes[x] {
			if multiword.IsInf(t.Values[b*stride+a*step]) {
				continue
			}
			if allowed++; allowed > 1 {
				return false
			}
		}
	}
	return sizes[y] <= sizes[x]
}
