package reduce

import (
	"context"
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
	"github.com/monoidgen/monoidgen/solvers/internal/multiword"
)

// dominate kills each value that the variable's cheapest value can replace in
// any assignment at no loss: Goldstein's criterion for dead-end elimination.
func (r *Reducer[C]) dominate(ctx context.Context) {
	var zero C
	for x, costs := range r.unary {
		if r.held[x] || len(costs) == 1 || ctx.Err() != nil {
			continue
		}
		best, ids := slices.Index(costs, zero), r.tablesOf(x)
		for v, c := range costs {
			if v != best && !multiword.IsInf(c) && r.replaces(x, best, v, ids) {
				r.kill(x, v)
			}
		}
	}
}

// replaces reports whether the most that a can cost more than b, table by table,
// is within the unary cost of b. It gives up as soon as that is used up.
func (r *Reducer[C]) replaces(x, a, b int, ids []int32) bool {
	margin := r.unary[x][b]
	for _, id := range ids {
		t := &r.tables[id]
		stride := costnet.Stride(r.net.Sizes, t.Scope, x)
		var zero C
		worst := multiword.Sub(zero, r.ceiling)
		for block := 0; block < len(t.Values); block += stride * r.net.Sizes[x] {
			with, without := t.Values[block+a*stride:][:stride], t.Values[block+b*stride:][:stride]
			r.Effort += int64(2 * stride)
			for i, c := range without {
				if multiword.IsInf(c) {
					continue
				}
				if worst = multiword.Max(worst, multiword.Sub(with[i], c)); multiword.Less(margin, worst) {
					return false
				}
			}
		}
		margin = multiword.Min(multiword.Sub(margin, worst), r.ceiling)
	}
	return true
}
