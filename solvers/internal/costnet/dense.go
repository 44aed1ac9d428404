package costnet

import (
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// Densify returns the net with a table in place of each function that is not
// much smaller than its table. It adds up to allowance entries beyond those: for
// the functions with at most limit entries, and for those over two variables if
// there is room for them all.
func Densify[V comparable](n *Net[V], limit, allowance int) *Net[V] {
	if n.IsDense() {
		return n
	}
	pairs := 0
	count := func(scope []int) {
		if size := Size(n.Sizes, scope); len(scope) == 2 && size <= tuning.PairTable {
			pairs = min(pairs+size, allowance+1)
		}
	}
	for i := range n.Sparse {
		count(n.Sparse[i].Scope)
	}
	for i := range n.Linear {
		count(n.Linear[i].Scope)
	}
	pairLimit := tuning.PairTable
	if pairs > allowance {
		pairLimit = 0
	}
	fits := func(scope []int, held int) bool {
		size, most := Size(n.Sizes, scope), limit
		if len(scope) == 2 {
			most = pairLimit
		}
		switch {
		case size <= tuning.TinyTable || size/tuning.TableBlowUp <= held || len(scope) == 1:
			return true
		case size <= min(allowance, most):
			allowance -= size
			return true
		}
		return false
	}
	out := &Net[V]{Algebra: n.Algebra, Sizes: n.Sizes, Constant: n.Constant, Tables: slices.Clip(n.Tables)}
	for _, s := range n.Sparse {
		if fits(s.Scope, len(s.Tuples)) {
			out.Tables = append(out.Tables, sparseTable(n, &s))
		} else {
			out.Sparse = append(out.Sparse, s)
		}
	}
	for _, l := range n.Linear {
		if fits(l.Scope, 0) {
			out.Tables = append(out.Tables, linearTable(n, &l))
		} else {
			out.Linear = append(out.Linear, l)
		}
	}
	return out
}

func sparseTable[V comparable](n *Net[V], s *Sparse[V]) Table[V] {
	values := slices.Repeat([]V{s.Default}, Size(n.Sizes, s.Scope))
	for i, value := range s.Values {
		at := 0
		for k, v := range s.Tuple(i) {
			at = at*n.Sizes[s.Scope[k]] + int(v)
		}
		values[at] = value
	}
	return Table[V]{s.Scope, values}
}

func linearTable[V comparable](n *Net[V], l *Linear[V]) Table[V] {
	sums := []int64{0}
	for _, weights := range l.Weights {
		longer := make([]int64, 0, len(sums)*len(weights))
		for _, sum := range sums {
			for _, w := range weights {
				longer = append(longer, sum+w)
			}
		}
		sums = longer
	}
	values := make([]V, len(sums))
	for i, sum := range sums {
		values[i] = n.Algebra.Power(l.Penalty, sum-l.Cap)
	}
	return Table[V]{l.Scope, values}
}

// BestOfUntabled returns a value that the sparse and linear functions together are
// never better than.
func BestOfUntabled[V comparable](n *Net[V]) V {
	g, product := n.Algebra, n.Algebra.Identity
	for _, s := range n.Sparse {
		best := s.Default
		for _, v := range s.Values {
			best = g.Join(best, v)
		}
		product = g.Combine(product, best)
	}
	return product
}
