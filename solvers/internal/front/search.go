// Package front is depth-first branch and bound over whole assignments, with
// sets of values for bounds. It serves partial orders, ties, runners-up, and
// functions that are too large for tables.
//
// It is Algorithm 3 of Gadducci and Santini with another test: a node is pruned
// only when its goal rules out every one of its bounds.
package front

import (
	"context"
	"math"
	"slices"

	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/bucket"
)

// Goal says what a search is for. Its values are lifted: see
// bucket.Elimination.Lift.
type Goal[V comparable] interface {
	// Wants reports whether an assignment is of interest if it is no better than
	// some v ⊗ c, for v in a front.
	Wants(front []V, c V) bool
	// Accept takes a wanted assignment, which it must copy to keep, and reports
	// whether to go on.
	Accept(value V, assignment []int) bool
	// Effort returns what those calls have taken so far, beyond a few comparisons each.
	Effort() int64
}

// Search is a search that can be run in slices.
type Search[V comparable] struct {
	ctx      context.Context
	guide    *bucket.Guide[V]
	algebra  *algebra.Algebra[V]
	goal     Goal[V]
	sets     *bucket.Sets[V]
	untabled *untabled[V]
	team     *Team[V] // nil if it works alone

	sequence   []int32 // the pseudo-tree in preorder
	frames     []frame[V]
	depth      int
	assignment []int
	messages   [][]V // each message's entry under the assignment
	rests      [][]V // for each variable, a bound on all that follows its subtree
	ahead      []V
	costs      []int64
	// Nodes counts the nodes searched.
	Nodes int64
	steps int64 // functions looked up
	// abandoned says that ctx ended within a node, some of whose branches are lost.
	abandoned bool
}

type frame[V comparable] struct {
	branches []branch[V]
	next     int
	assigned bool
}

// branch is a value of a variable. Its assignments are no better than bound
// times scale.
type branch[V comparable] struct {
	value int
	sum   V // the tables that are fully assigned
	scale V // sum, and the best that the untabled functions can still do
	bound []V
	join  V
	total float64
}

// New prepares a search of the guide's net, untabled functions included. Bounds
// have at most setSize values, unless that is 0.
func New[V comparable](ctx context.Context, guide *bucket.Guide[V], goal Goal[V], setSize int) *Search[V] {
	g, n := guide.Net.Algebra, len(guide.Nodes)
	s := &Search[V]{
		ctx: ctx, guide: guide, algebra: g, goal: goal, sets: bucket.NewSets(ctx, g, setSize), untabled: newUntabled(guide.Net),
		frames: make([]frame[V], n), assignment: make([]int, n), messages: make([][]V, len(guide.Messages)),
		rests: make([][]V, n), costs: make([]int64, len(g.Sums.Names)),
	}
	for pending := []int32{int32(n - 1)}; len(pending) > 0; {
		x := pending[len(pending)-1]
		s.sequence, pending = append(s.sequence, x), append(pending[:len(pending)-1], guide.Nodes[x].Children...)
	}
	s.rests[n-1] = []V{g.Identity}
	s.expand(g.Identity)
	return s
}

// effort returns the work so far, in about nanoseconds.
func (s *Search[V]) effort() int64 {
	return 150*s.Nodes + 12*(s.steps+s.untabled.steps) + 6*s.sets.Merged + s.goal.Effort()
}

// Run spends about that much effort, and reports whether the search has finished
// or the goal has called it off.
func (s *Search[V]) Run(ctx context.Context, effort int64) bool {
	return s.run(ctx, math.MaxInt64, s.effort()+effort)
}

// Dive is like Run, for about that many nodes.
func (s *Search[V]) Dive(ctx context.Context, nodes int64) bool {
	return s.run(ctx, s.Nodes+nodes, math.MaxInt64)
}

func (s *Search[V]) run(ctx context.Context, lastNode, lastEffort int64) bool {
	for s.depth >= 0 {
		if s.Nodes >= lastNode || s.effort() >= lastEffort || s.abandoned || ctx.Err() != nil {
			return false
		}
		x, f := int(s.sequence[s.depth]), &s.frames[s.depth]
		if f.assigned {
			s.untabled.unassign(x, s.assignment[x])
			f.assigned = false
		}
		if f.next == len(f.branches) {
			s.depth--
			continue
		}
		b := &f.branches[f.next]
		if f.next++; !s.goal.Wants(b.bound, b.scale) {
			continue
		}
		if s.assignment[x] = b.value; s.team != nil && s.depth == s.team.depth && !s.team.takes(s) {
			continue
		}
		if s.depth < len(s.sequence)-1 {
			s.assign(x)
			f.assigned = true
			s.depth++
			s.expand(b.sum)
		} else if s.Nodes++; !s.goal.Accept(b.scale, s.assignment[:len(s.assignment)-1]) {
			s.depth = -1
		}
	}
	return true
}

// Bound returns lifted values such that every wanted assignment that the search
// has not come to yet is no better than one of them.
func (s *Search[V]) Bound() []V {
	if s.abandoned {
		return []V{s.algebra.Top}
	}
	var bound []V
	for _, f := range s.frames[:s.depth+1] {
		for _, b := range f.branches[f.next:] {
			s.sets.Times(b.bound)
			s.sets.Times([]V{b.scale})
			bound = s.sets.AddTo(bound)
		}
	}
	return bound
}

// manyBranches is how many are worth sorting, and can be bounded between two looks
// at the context.
const manyBranches = 1 << 12

// expand lists the branches at the current depth, most hopeful first.
func (s *Search[V]) expand(sum V) {
	s.Nodes++
	g, x, f := s.algebra, int(s.sequence[s.depth]), &s.frames[s.depth]
	node := &s.guide.Nodes[x]
	s.steps += int64(node.Passing + node.Size*(4+len(node.Functions)))
	s.ahead = s.product(s.ahead, s.rests[x], node.Leaving[:node.Passing])
	f.next, f.branches = 0, slices.Grow(f.branches[:0], node.Size)[:node.Size]
	for v := range f.branches {
		f.branches[v].value, f.branches[v].sum = v, sum
	}
	for k, function := range node.Functions[:node.Own] {
		at, step := node.Access[k].Base(s.assignment), node.Access[k].Step
		for v := range f.branches {
			f.branches[v].sum = g.Combine(f.branches[v].sum, function.Values[at+v*step])
		}
	}
	kept := 0
	for v := range f.branches {
		if v%manyBranches == manyBranches-1 && s.ctx.Err() != nil {
			s.abandoned = true
			return
		}
		if s.bound(x, &f.branches[v]) {
			f.branches[kept], f.branches[v] = f.branches[v], f.branches[kept]
			kept++
		}
	}
	f.branches = f.branches[:kept]
	slices.SortStableFunc(f.branches[:min(kept, manyBranches)], s.compare)
}

// bound completes a branch, and reports whether it is wanted.
func (s *Search[V]) bound(x int, b *branch[V]) bool {
	g := s.algebra
	if b.sum == g.Bottom {
		return false
	}
	if b.scale = g.Combine(b.sum, s.untabled.probe(x, b.value)); b.scale == g.Bottom {
		return false
	}
	node := &s.guide.Nodes[x]
	s.sets.Times(s.ahead)
	for k := node.Own; k < len(node.Functions); k++ {
		s.sets.Times(node.Functions[k].Front(node.Access[k].Base(s.assignment) + b.value*node.Access[k].Step))
	}
	if b.bound = s.sets.AddTo(b.bound[:0]); !s.goal.Wants(b.bound, b.scale) {
		return false
	}
	b.join, b.total = g.Combine(bucket.Join(g, b.bound), b.scale), 0
	if !g.Total && len(s.costs) > 0 {
		g.Sums.Split(s.costs, b.join)
		for _, cost := range s.costs {
			b.total += float64(cost)
		}
	}
	return true
}

// compare puts better bounds first, and incomparable ones by their total cost.
func (s *Search[V]) compare(a, b branch[V]) int {
	switch {
	case s.algebra.Better(a.join, b.join):
		return -1
	case s.algebra.Better(b.join, a.join) || a.total > b.total:
		return 1
	case a.total < b.total:
		return -1
	}
	return 0
}

// assign looks up the messages that x receives, and bounds what follows each
// of its children. The last child is searched first.
func (s *Search[V]) assign(x int) {
	node, v := &s.guide.Nodes[x], s.assignment[x]
	s.untabled.assign(x, v)
	for k := node.Own; k < len(node.Functions); k++ {
		s.messages[node.Functions[k].ID] = node.Functions[k].Front(node.Access[k].Base(s.assignment) + v*node.Access[k].Step)
	}
	rest, leaving := s.rests[x], []int32(nil)
	for _, c := range node.Children {
		s.rests[c] = s.product(s.rests[c], rest, leaving)
		rest, leaving = s.rests[c], s.guide.Nodes[c].Leaving
	}
}

// product returns a front times some messages, in the memory of dst.
func (s *Search[V]) product(dst, front []V, messages []int32) []V {
	s.sets.Times(front)
	for _, id := range messages {
		s.sets.Times(s.messages[id])
	}
	return s.sets.AddTo(dst[:0])
}
