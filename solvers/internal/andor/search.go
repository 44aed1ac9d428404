// Package andor is depth-first branch and bound for total orders. It searches
// the independent subproblems of a pseudo-tree separately, remembers them by
// their contexts, and is guided by mini-bucket tables, after Marinescu and
// Dechter, "Memory intensive AND/OR search" (2009).
//
// It needs no subtraction. A subproblem that is combined with g can beat t just
// if it beats the residual t / g, in every residuated total order.
package andor

import (
	"context"

	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/bucket"
	"github.com/monoidgen/monoidgen/solvers/internal/budget"
	"github.com/monoidgen/monoidgen/solvers/internal/work"
)

// Config says how to search.
type Config struct {
	Caching bool
	Memory  *budget.Memory
}

// Search is a search that can be run in slices.
//
// The trunk is the branch that takes the last child at each step. When the
// search stands on it, everything beside it is solved, so each improvement is a
// whole solution, and a piece of it can be handed to another thread.
type Search[V comparable] struct {
	guide     *bucket.Guide[V]
	algebra   *algebra.Algebra[V]
	incumbent *work.Incumbent[V]
	pool      *work.Pool[V]
	workers   []*worker[V]
	cache     *cache[V]
	contexts  [][]int32 // nil for a variable that is not cached
	trunk     []int32
	onTrunk   []bool
}

// New prepares a search for assignments better than bottom. It calls found with
// each improvement. The caller releases the search.
func New[V comparable](ctx context.Context, guide *bucket.Guide[V], c Config, found func(assignment []int)) *Search[V] {
	g, n := guide.Net.Algebra, len(guide.Net.Sizes)
	s := &Search[V]{
		guide: guide, algebra: g, incumbent: work.NewIncumbent(g.Bottom, g.Better, found),
		pool:  work.NewPool(guide.Lift(bucket.Join(g, guide.Bound())), g.Better),
		cache: &cache[V]{memory: c.Memory}, contexts: make([][]int32, n+1), onTrunk: make([]bool, n+1),
	}
	for x := int32(n); ; {
		s.trunk, s.onTrunk[x] = append(s.trunk, x), true
		children := guide.Nodes[x].Children
		if len(children) == 0 {
			break
		}
		x = children[len(children)-1]
	}
	if c.Caching && guide.Nodes[n].Inexact {
		const keyBits = 63
		contexts := guide.Tree.Contexts(ctx, keyBits)
		for x, context := range contexts {
			// A context that is its parent's and the parent never comes up twice
			// unless the parent's does.
			if parent := guide.Tree.Parent[x]; parent < n && len(context) != len(contexts[parent])+1 && ctx.Err() == nil {
				s.contexts[x] = context
			}
		}
	}
	return s
}

// Beat makes the search look only for what is better than a value.
func (s *Search[V]) Beat(value V) { s.incumbent.Adopt(s.guide.Lift(value), nil) }

// Run spends that much effort, in about nanoseconds, and reports whether the
// search has finished.
func (s *Search[V]) Run(ctx context.Context, effort int64, threads int) bool {
	const effortPerNode = 400
	for len(s.workers) < threads {
		s.workers = append(s.workers, newWorker(s))
		s.pool.Hire(s.workers[len(s.workers)-1])
	}
	s.cache.shared = len(s.workers) > 1
	s.cache.makeRoom(ctx, effort/effortPerNode)
	return s.pool.Run(ctx, effort)
}

// Bound returns a value that no assignment is better than.
func (s *Search[V]) Bound() V {
	best, _, _ := s.incumbent.Load()
	return s.guide.Lower(s.pool.Bound(best))
}

// Nodes returns the number of nodes searched.
func (s *Search[V]) Nodes() (nodes int64) {
	for _, w := range s.workers {
		nodes += w.nodes
	}
	return nodes
}

// Release gives the memory of the cache back to the budget.
func (s *Search[V]) Release() { s.cache.release() }
