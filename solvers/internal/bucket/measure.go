package bucket

import (
	"context"
	"slices"

	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
)

// A bucket with up to wholeBucket entries is measured at all of them, and a
// larger one at sampledEntries random ones.
const (
	wholeBucket    = 1 << 12
	sampledEntries = 1 << 9
)

// split records how a bucket was partitioned.
type split[V comparable] struct {
	variable int
	parts    []part[V]
}

// Measure holds the three measures of a partition from section 5 of the paper.
// Each is a table, for which stands a value no better than any of its entries.
type Measure[V comparable] struct {
	Variable int
	// Loss is exact / μ.
	Loss V
	// Refinements has ((B / (B∖Q))⇓) / (Q⇓) for each mini-bucket Q of bucket B,
	// and Product stands for the product of those tables.
	Refinements []V
	Product     V
	// Exact says that no entry was left out.
	Exact bool
}

// Measures measures each bucket that was split. The messages must be joins and
// not sets. It returns the error of ctx if that ends first.
func (e *Elimination[V]) Measures(ctx context.Context) ([]Measure[V], error) {
	measures := make([]Measure[V], len(e.splits))
	for i, s := range e.splits {
		var scope []int
		for _, p := range s.parts {
			scope = union(scope, p.message.Scope)
		}
		top, m := e.algebra.Top, &measures[i]
		*m = Measure[V]{s.variable, top, slices.Repeat([]V{top}, len(s.parts)), top, true}
		entries := costnet.Size(e.Net.Sizes, scope)
		if entries > wholeBucket {
			m.Exact, entries = false, sampledEntries
		}
		e.randomise(scope)
		for range entries {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			e.measureEntry(m, s.parts)
			if m.Exact {
				costnet.Next(e.Net.Sizes, scope, e.point)
			} else {
				e.randomise(scope)
			}
		}
	}
	return measures, nil
}

// measureEntry takes the entry at e.point into m.
func (e *Elimination[V]) measureEntry(m *Measure[V], parts []part[V]) {
	g, n := e.algebra, len(parts)
	exact, own, after := g.Bottom, make([]V, n), make([]V, n+1)
	freed, message := slices.Repeat([]V{g.Bottom}, n), slices.Repeat([]V{g.Bottom}, n)
	for v := range e.Net.Sizes[m.Variable] {
		e.point[m.Variable], after[n] = v, g.Identity
		for j := n - 1; j >= 0; j-- {
			own[j] = e.valueAt(parts[j].functions, e.point)
			after[j] = g.Combine(own[j], after[j+1])
		}
		exact = g.Join(exact, after[0])
		before := g.Identity
		for j := range parts {
			freed[j] = g.Join(freed[j], g.Residual(after[0], g.Combine(before, after[j+1])))
			message[j] = g.Join(message[j], own[j])
			before = g.Combine(before, own[j])
		}
	}
	mu, product := g.Identity, g.Identity
	for j := range parts {
		refinement := g.Residual(freed[j], message[j])
		m.Refinements[j] = below(g, m.Refinements[j], refinement)
		mu, product = g.Combine(mu, message[j]), g.Combine(product, refinement)
	}
	m.Loss, m.Product = below(g, m.Loss, g.Residual(exact, mu)), below(g, m.Product, product)
}

// below returns a value that is no better than a and no better than b. The
// algebra has no meet, so it takes the best of a few candidates.
func below[V comparable](g *algebra.Algebra[V], a, b V) V {
	best := g.Bottom
	for _, c := range [...]V{a, b, g.Combine(a, g.Residual(b, a)), g.Combine(b, g.Residual(a, b)), g.Combine(a, b)} {
		if g.Leq(c, a) && g.Leq(c, b) {
			best = g.Join(best, c)
		}
	}
	if g.Sums.Shape == algebra.Pareto {
		x, y := make([]int64, len(g.Sums.Names)), make([]int64, len(g.Sums.Names))
		g.Sums.Split(x, a)
		g.Sums.Split(y, b)
		for k := range x {
			x[k] = max(x[k], y[k])
		}
		return g.Sums.Build(x)
	}
	return best
}
