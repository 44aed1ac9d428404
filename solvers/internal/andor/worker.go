package andor

import (
	"github.com/monoidgen/monoidgen/solvers/internal/work"
)

// frame is the state of the subproblem below a variable. A variable is on the
// stack at most once, so frames are kept by variable and nothing recurses.
type frame[V comparable] struct {
	entries []V // of the bucket's functions, value by value
	hopes   []V // an optimistic total for each value; bottom once it is tried
	key     uint64
	opened  int64 // the node count when the frame was opened
	partial bool  // some values are left to other units

	cut      V // what is still worth beating: the parent's need, or best
	best     V
	solution *solution
	ruledOut V // the join of the bounds at which values were abandoned

	trying bool // a value is assigned, and its children are being solved
	child  int
	sum    V // the value's own tables and its solved children
	solved [2]*solution
	// promise bounds this subproblem, and rest its later siblings together.
	promise, rest V
}

type worker[V comparable] struct {
	*Search[V]
	fold          func(values []V, at []int32) V
	frames        []frame[V]
	stack         []int32
	assignment    []int
	forced        []int32 // the value that the unit gives a variable, or -1
	messages      []V     // each message's entry under the assignment
	counting      []int32 // 0, 1, 2, …
	version       int64
	nodes, effort int64
	credit        int  // solutions that the cache may still keep alive
	reported      bool // the solution that is on its way up is known already
}

func newWorker[V comparable](s *Search[V]) *worker[V] {
	nodes := s.guide.Nodes
	w := &worker[V]{
		Search: s, fold: s.algebra.Loops().Fold, frames: make([]frame[V], len(nodes)),
		assignment: make([]int, len(nodes)), forced: make([]int32, len(nodes)), messages: make([]V, len(s.guide.Messages)),
	}
	for x := range nodes {
		w.forced[x] = -1
		for len(w.counting) < len(nodes[x].Functions) {
			w.counting = append(w.counting, int32(len(w.counting)))
		}
	}
	return w
}

// Start implements work.Worker.
func (w *worker[V]) Start(u work.Unit[V]) {
	for _, x := range w.trunk {
		w.forced[x] = -1
	}
	for _, d := range u.Prefix {
		w.forced[d.Variable] = d.Value
	}
	if u.Last.Relation == work.Equal {
		w.forced[u.Last.Variable] = u.Last.Value
	}
	var need V
	if need, _, w.version = w.incumbent.Load(); !w.algebra.Leq(u.Bound, need) {
		w.open(w.trunk[0], need, 0)
	}
}

// Step implements work.Worker.
func (w *worker[V]) Step() (effort int64, done bool) {
	const movesPerStep = 1024
	if w.incumbent.Version() != w.version {
		w.tighten()
	}
	if w.pool.Hungry() {
		w.share()
	}
	before := w.effort
	for i := 0; i < movesPerStep && len(w.stack) > 0; i++ {
		x := w.stack[len(w.stack)-1]
		switch f := &w.frames[x]; {
		case !f.trying:
			if !w.try(x) {
				w.close(x)
			}
		case f.child == len(w.guide.Nodes[x].Children):
			w.improve(x)
		default:
			w.descend(x)
		}
	}
	return w.effort - before, len(w.stack) == 0
}

// open starts on the subproblem of x, which matters only if it beats need.
func (w *worker[V]) open(x int32, need V, key uint64) {
	g, node, f := w.algebra, &w.guide.Nodes[x], &w.frames[x]
	count := len(node.Functions)
	if f.hopes == nil {
		all := make([]V, (count+1)*node.Size)
		f.hopes, f.entries = all[:node.Size], all[node.Size:]
	}
	for k, function := range node.Functions {
		at, step := node.Access[k].Base(w.assignment), node.Access[k].Step
		for v := range node.Size {
			f.entries[v*count+k] = function.Values[at+v*step]
		}
	}
	passing := w.fold(w.messages, node.Leaving[:node.Passing])
	for v := range f.hopes {
		f.hopes[v] = g.Combine(passing, w.fold(f.entries[v*count:], w.counting[:count]))
	}
	if f.partial = w.forced[x] >= 0; f.partial {
		for v := range f.hopes {
			if v != int(w.forced[x]) {
				f.hopes[v] = g.Bottom
			}
		}
	}
	f.key, f.opened, f.trying = key, w.nodes, false
	f.cut, f.best, f.ruledOut, f.solution = need, g.Bottom, g.Bottom, nil
	w.stack = append(w.stack, x)
	w.nodes++
	w.effort += int64(120 + node.Effort)
}

// try assigns the most hopeful value of x that is left, if it may beat the cut.
func (w *worker[V]) try(x int32) bool {
	g, node, f := w.algebra, &w.guide.Nodes[x], &w.frames[x]
	v := 0
	for u := 1; u < len(f.hopes); u++ {
		if !g.Leq(f.hopes[u], f.hopes[v]) {
			v = u
		}
	}
	if g.Leq(f.hopes[v], f.cut) {
		f.ruledOut = g.Join(f.ruledOut, f.hopes[v])
		return false
	}
	entries := f.entries[v*len(node.Functions):]
	for k := node.Own; k < len(node.Functions); k++ {
		w.messages[node.Functions[k].ID] = entries[k]
	}
	w.assignment[x], f.hopes[v] = v, g.Bottom
	f.trying, f.child, f.sum, f.solved = true, 0, w.fold(entries, w.counting[:node.Own]), [2]*solution{}
	rest := g.Identity
	for i := len(node.Children) - 1; i >= 0; i-- {
		c := node.Children[i]
		child := &w.frames[c]
		child.promise, child.rest = w.fold(w.messages, w.guide.Nodes[c].Leaving), rest
		if i > 0 {
			rest = g.Combine(rest, child.promise)
		}
	}
	w.reported = false
	return true
}

// descend takes up the next child of x: from the tables if they are exact
// there, else from the cache, else by search.
func (w *worker[V]) descend(x int32) {
	g, f := w.algebra, &w.frames[x]
	c := w.guide.Nodes[x].Children[f.child]
	if !w.guide.Nodes[c].Inexact {
		w.settle(x, w.frames[c].promise, nil)
		return
	}
	need := g.Residual(f.cut, g.Combine(f.sum, w.frames[c].rest))
	var key uint64
	if context := w.contexts[c]; context != nil {
		for _, y := range context {
			key = key*uint64(w.guide.Net.Sizes[y]) + uint64(w.assignment[y])
		}
		if value, s, ok := w.cache.load(c, key); ok && (s != nil || g.Leq(value, need)) {
			w.settle(x, value, s)
			return
		}
	}
	w.open(c, need, key)
}

// settle takes in what the current child of x came to: its best value, or a
// bound that is too poor to matter.
func (w *worker[V]) settle(x int32, value V, s *solution) {
	g, f := w.algebra, &w.frames[x]
	c := w.guide.Nodes[x].Children[f.child]
	f.sum = g.Combine(f.sum, value)
	if hope := g.Combine(f.sum, w.frames[c].rest); g.Leq(hope, f.cut) {
		f.ruledOut, f.trying = g.Join(f.ruledOut, hope), false
		return
	}
	f.child++
	switch {
	case s == nil:
	case f.solved[0] == nil:
		f.solved[0] = s
	case f.solved[1] == nil:
		f.solved[1] = s
	default:
		f.solved = [2]*solution{w.newSolution(noVariable, 0, f.solved), s}
	}
}

// improve takes the value of x, all of whose children are solved, as its best.
func (w *worker[V]) improve(x int32) {
	f := &w.frames[x]
	f.trying, f.best, f.cut = false, f.sum, w.algebra.Join(f.cut, f.sum)
	f.solution = w.newSolution(x, w.assignment[x], f.solved)
	if w.onTrunk[x] && !w.reported {
		w.report()
	}
}

// close finishes the subproblem of x, and returns it to its parent.
func (w *worker[V]) close(x int32) {
	f := &w.frames[x]
	value, s := f.best, f.solution
	if !w.algebra.Leq(f.ruledOut, f.best) {
		value, s = f.ruledOut, nil
	}
	if w.contexts[x] != nil && !f.partial {
		kept := s
		if w.credit < 0 {
			kept = nil
		}
		w.cache.store(x, f.key, value, kept, w.nodes-f.opened)
	}
	w.reported = w.onTrunk[x]
	if w.stack = w.stack[:len(w.stack)-1]; len(w.stack) > 0 {
		w.settle(w.stack[len(w.stack)-1], value, s)
	}
}
