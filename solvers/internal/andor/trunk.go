package andor

import (
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/bucket"
	"github.com/monoidgen/monoidgen/solvers/internal/budget"
	"github.com/monoidgen/monoidgen/solvers/internal/work"
)

// solution is an assignment of a subtree. Solutions share their parts, and
// leave out the subtrees whose tables are exact.
type solution struct {
	variable, value int32
	below           [2]*solution
}

// noVariable marks a solution that only pairs two others.
const noVariable = -1

func (w *worker[V]) newSolution(x int32, value int, below [2]*solution) *solution {
	const batch = 1 << 10
	if w.credit--; w.credit == -1 && w.cache.reserve(budget.Bytes[solution](batch)) {
		w.credit = batch
	}
	return &solution{x, int32(value), below}
}

// report offers the solution that the stack, which is all trunk, spells out.
func (w *worker[V]) report() {
	assignment := slices.Repeat([]int{-1}, len(w.assignment))
	total := w.algebra.Identity
	var pending []*solution
	for _, x := range w.stack {
		f := &w.frames[x]
		assignment[x], total, pending = w.assignment[x], w.algebra.Combine(total, f.sum), append(pending, f.solved[:]...)
	}
	for i := 0; i < len(pending); i++ {
		if s := pending[i]; s != nil {
			if pending = append(pending, s.below[:]...); s.variable != noVariable {
				assignment[s.variable] = int(s.value)
			}
		}
	}
	for _, x := range slices.Backward(w.guide.Tree.Order) {
		if assignment[x] < 0 {
			assignment[x] = w.guide.Choose(x, assignment)
		}
	}
	w.incumbent.Offer(total, assignment[:len(assignment)-1])
}

// tighten passes the incumbent down the stack.
func (w *worker[V]) tighten() {
	g := w.algebra
	var need V
	need, _, w.version = w.incumbent.Load()
	for i, x := range w.stack {
		f := &w.frames[x]
		if f.cut = g.Join(f.cut, need); i+1 < len(w.stack) {
			need = g.Residual(f.cut, g.Combine(f.sum, w.frames[w.stack[i+1]].rest))
		}
	}
}

// share gives away the untried values of the highest trunk variable with any.
func (w *worker[V]) share() {
	g, sum := w.algebra, w.algebra.Identity
	var path []work.Decision
	for _, x := range w.stack {
		f := &w.frames[x]
		if !w.onTrunk[x] || !f.trying {
			return
		}
		var units []work.Unit[V]
		for v, hope := range f.hopes {
			if !g.Leq(hope, f.cut) {
				last := work.Decision{Variable: x, Value: int32(v), Relation: work.Equal}
				units, f.hopes[v] = append(units, work.Unit[V]{Prefix: path, Last: last, Bound: g.Combine(sum, hope)}), g.Bottom
			}
		}
		if units != nil {
			for _, above := range w.stack[:len(path)+1] {
				w.frames[above].partial = true
			}
			w.pool.Push(units...)
			return
		}
		path = append(path, work.Decision{Variable: x, Value: int32(w.assignment[x]), Relation: work.Equal})
		sum = g.Combine(sum, f.sum)
	}
}

// Bound implements work.Worker.
func (w *worker[V]) Bound() V {
	g, bound := w.algebra, w.algebra.Bottom
	for i, x := range slices.Backward(w.stack) {
		f, children := &w.frames[x], w.guide.Nodes[x].Children
		switch {
		case !f.trying:
			bound = g.Bottom
		case f.child == len(children):
			bound = f.sum
		default:
			child := &w.frames[children[f.child]]
			if i == len(w.stack)-1 {
				bound = child.promise
			}
			bound = g.Combine(g.Combine(f.sum, child.rest), bound)
		}
		bound = g.Join(g.Join(bound, f.best), bucket.Join(g, f.hopes))
	}
	return bound
}
