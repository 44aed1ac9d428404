package bucket

import (
	"context"
	"slices"

	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/budget"
	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// match moves value between the mini-buckets of x so that they agree on which
// of its values are good. No assignment's value changes, but for the constant
// that Lift adds.
func (e *Elimination[V]) match(ctx context.Context, x int, parts []part[V]) error {
	if !e.config.Match {
		return nil
	}
	if e.config.Room == nil {
		e.matchWhereLossless(ctx, x, parts)
		return ctx.Err()
	}
	marginals := make([][]V, len(parts))
	for i := range parts {
		var err error
		if marginals[i], err = e.marginal(ctx, x, &parts[i]); err != nil {
			return err
		}
	}
	for i, shift := range e.shifts(marginals) {
		parts[i].functions = append(parts[i].functions, e.addOwn(costnet.Table[V]{Scope: []int{x}, Values: shift}))
	}
	return nil
}

// marginal returns the join of a mini-bucket's product for each value of x.
func (e *Elimination[V]) marginal(ctx context.Context, x int, p *part[V]) ([]V, error) {
	tables := e.fuser.tablesOf(p.functions)
	for i, f := range p.functions {
		if f.pages == nil {
			continue
		}
		joins := e.store.take(costnet.Size(e.Net.Sizes, f.Scope))
		if joins == nil {
			return nil, budget.ErrFull
		}
		defer e.store.put(joins)
		for at := range joins {
			joins[at] = Join(e.algebra, f.Front(at))
		}
		tables[i].Values = joins
	}
	scope, inner := layout(e.Net.Sizes, e.Tree.Rank, x, p.scope, tables)
	return e.fuser.marginal(ctx, scope, inner, x, tables), ctx.Err()
}

// shifts returns a table over x for each mini-bucket that brings its marginal
// to their mean, after Ihler, Flerova, Dechter and Otten, "Join-graph based
// cost-shifting schemes" (2012). The shift is taken in the signed completion,
// where it is lossless, and then raised by a constant until no part of it is
// negative. It returns nil if the constants have no room left, or a marginal
// has an infinity other than bottom.
func (e *Elimination[V]) shifts(marginals [][]V) [][]V {
	g, sums, parts := e.algebra, len(e.offset), int64(len(marginals))
	values := len(marginals[0])
	moves := make([]int64, len(marginals)*values*sums)
	move := func(i, v int) []int64 { return moves[(i*values+v)*sums:][:sums] }
	var alive []int
	for v := range values {
		if slices.ContainsFunc(marginals, func(m []V) bool { return m[v] == g.Bottom }) {
			continue
		}
		alive = append(alive, v)
		total := make([]int64, sums)
		for i, m := range marginals {
			g.Sums.Split(move(i, v), m[v])
			for k, cost := range move(i, v) {
				if total[k] += cost; cost == algebra.Worst || cost == algebra.Best || total[k] > 1<<62 {
					return nil
				}
			}
		}
		for i := range marginals {
			for k, cost := range move(i, v) {
				share := total[k] / (parts - int64(i))
				move(i, v)[k], total[k] = share-cost, total[k]-share
			}
		}
	}
	offset := slices.Clone(e.offset)
	shifts := make([][]V, len(marginals))
	for i := range shifts {
		for k := 0; k < sums && alive != nil; k++ {
			least := int64(algebra.Worst)
			for _, v := range alive {
				least = min(least, move(i, v)[k])
			}
			for _, v := range alive {
				move(i, v)[k] -= least
			}
			offset[k] -= least
		}
		shifts[i] = slices.Repeat([]V{g.Bottom}, values)
		for _, v := range alive {
			shifts[i][v] = g.Sums.Build(move(i, v))
		}
	}
	for k := range offset {
		if offset[k] > e.config.Room[k] {
			return nil
		}
	}
	e.offset, e.shifted = offset, true
	return shifts
}

// Lift turns a value of the net into the value that the buckets give to the
// same assignment.
func (e *Elimination[V]) Lift(v V) V {
	if !e.shifted {
		return v
	}
	return e.algebra.Combine(v, e.algebra.Sums.Build(e.offset))
}

// Lower is the inverse of Lift. It keeps a bound optimistic.
func (e *Elimination[V]) Lower(v V) V {
	if !e.shifted {
		return v
	}
	g, costs := e.algebra, make([]int64, len(e.offset))
	g.Sums.Split(costs, v)
	for k, offset := range e.offset {
		if costs[k] != algebra.Worst && costs[k] != algebra.Best {
			costs[k] -= offset
		}
	}
	built := make([]int64, len(costs))
	g.Sums.Split(built, g.Sums.Build(costs))
	for k := 1; k < len(costs) && g.Sums.Shape == algebra.Lexicographic; k++ {
		// Past a level that the carrier raises to 0, the bound says nothing.
		if costs[k-1] != built[k-1] {
			costs[k], built[k] = algebra.Best, 0
		}
	}
	return g.Sums.Build(costs)
}

// matchWhereLossless serves algebras that are not sums. With m the marginal of
// a mini-bucket and f its product, it copies m to the others if m ⊗ f = f, and
// else moves m to the first if m ⊗ (f / m) = f, at every entry. Checking takes
// the whole product, so only small mini-buckets give.
func (e *Elimination[V]) matchWhereLossless(ctx context.Context, x int, parts []part[V]) {
	g, sizes := e.algebra, e.Net.Sizes
	for i := range parts {
		p := &parts[i]
		size := costnet.Size(sizes, p.scope)
		if e.config.Sets || size > tuning.LargestChecked {
			continue
		}
		f := costnet.Table[V]{Scope: union([]int{x}, p.scope), Values: make([]V, size)}
		e.fuser.Product(ctx, f, e.fuser.tablesOf(p.functions))
		if ctx.Err() != nil { // the product is incomplete
			return
		}
		m := costnet.Table[V]{Scope: []int{x}}
		absorbed, divisible := true, i > 0
		for block := range slices.Chunk(f.Values, size/sizes[x]) {
			best := Join(g, block)
			m.Values = append(m.Values, best)
			for k, value := range block {
				block[k] = g.Residual(value, best)
				absorbed = absorbed && g.Combine(best, value) == value
				divisible = divisible && g.Combine(best, block[k]) == value
			}
		}
		switch {
		case absorbed:
			for j := range parts {
				parts[j].functions = append(parts[j].functions, e.newFunction(m))
			}
		case divisible && e.store.reserve(budget.Bytes[V](size)):
			p.functions = []*Function[V]{e.newFunction(f)}
			parts[0].functions = append(parts[0].functions, e.newFunction(m))
		}
	}
}
