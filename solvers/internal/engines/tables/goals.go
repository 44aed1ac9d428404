package tables

import (
	"context"
	"math"
	"slices"

	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/bucket"
	"github.com/monoidgen/monoidgen/solvers/internal/front"
	"github.com/monoidgen/monoidgen/solvers/internal/link"
)

// improving wants whatever the front so far does not cover. An assignment that
// is incomparable with the whole front is wanted too.
type improving[W comparable] struct {
	link    *link.Link[W]
	guide   *bucket.Guide[W]
	kernels algebra.Kernels[W]
	// front holds the known values, lifted, in the order that the kernels keep.
	front, spare []W
	known        map[W]bool
	effort       int64
}

func (s *solver[W]) improving(guide *bucket.Guide[W]) *improving[W] {
	g := &improving[W]{link: s.link, guide: guide, kernels: s.net.Algebra.Loops(), known: make(map[W]bool)}
	g.refresh()
	return g
}

// refresh takes in the values that have been found since the last call.
func (g *improving[W]) refresh() {
	best, one := append(g.link.Best(), g.link.Ceiling), []W{g.guide.Net.Algebra.Identity}
	if len(g.known) > 2*len(best) {
		clear(g.known)
	}
	for _, v := range best {
		if !g.known[v] {
			g.known[v] = true
			g.front, g.spare = g.kernels.Merge(g.spare[:0], g.front, one, g.guide.Lift(v)), g.front
		}
	}
}

func (g *improving[W]) Wants(bound []W, c W) bool {
	const few = 64
	g.effort += int64(max(len(g.front)-few, 0))
	return !g.kernels.Covers(g.front, bound, c)
}

func (g *improving[W]) Effort() int64 { return g.effort }

func (g *improving[W]) Accept(_ W, assignment []int) bool {
	const effortPerPoint = 200 // that the ledger and refresh compare it with
	g.effort += effortPerPoint * int64(len(g.front))
	g.link.Offer(assignment)
	g.refresh()
	return true
}

// reaching wants the assignments that have one of some values. It compares
// whole totals, so it keeps the ties that collapsing values make.
type reaching[W comparable] struct {
	ctx     context.Context
	algebra *algebra.Algebra[W]
	targets []W
	// once says that one assignment for each value is enough.
	once  bool
	found func(assignment []int) bool
}

func (g *reaching[W]) Wants(bound []W, c W) bool {
	const worthAsking = 1 << 10
	for _, v := range bound {
		if len(g.targets) >= worthAsking && g.ctx.Err() != nil {
			return true // the search stops at its next step
		}
		v = g.algebra.Combine(v, c)
		for _, target := range g.targets {
			if g.algebra.Leq(target, v) {
				return true
			}
		}
	}
	return false
}

func (*reaching[W]) Effort() int64 { return 0 }

func (g *reaching[W]) Accept(value W, assignment []int) bool {
	at := slices.Index(g.targets, value)
	if at < 0 { // it is better, and breaks a limit
		return true
	}
	if g.once {
		g.targets = slices.Delete(g.targets, at, at+1)
	}
	return g.found(assignment) && len(g.targets) > 0
}

// decode finds an assignment for each value of an exact elimination.
func (s *solver[W]) decode(guide *bucket.Guide[W]) {
	goal := &reaching[W]{ctx: s.ctx, algebra: s.net.Algebra, targets: convert(guide.Bound(), guide.Lift), once: true, found: func(assignment []int) bool {
		s.link.Offer(assignment)
		return true
	}}
	if front.New(s.ctx, guide, goal, 0).Run(s.ctx, math.MaxInt64/2) {
		s.prove()
	}
}

// greedy follows the mini-buckets down, with a little room to back out.
func (s *solver[W]) greedy(guide *bucket.Guide[W]) {
	front.New(s.ctx, guide, s.improving(guide), s.SetSize).Dive(s.ctx, int64(8*len(guide.Nodes)))
}
