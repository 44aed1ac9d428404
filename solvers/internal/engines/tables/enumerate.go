package tables

import (
	"context"
	"math"
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/bucket"
	"github.com/monoidgen/monoidgen/solvers/internal/front"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
	"github.com/monoidgen/monoidgen/solvers/internal/search"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// Wish says which assignments to list: those that have one of Targets, or if there
// are none, those that beat a bar under a total order, or that a front does not cover.
type Wish struct {
	Targets []seam.Value
	// Bar is asked again after each assignment, and may only rise.
	Bar func() seam.Value
	// Front stands in for Bar under any order.
	Front func() []seam.Value
	// Found takes an assignment of the problem, and reports whether to go on. It may
	// be given one again, until Settled reports that the search must not restart.
	Found   func(assignment []int) bool
	Settled func() bool
}

// List searches the problem as it was stated for the assignments that a wish
// wants, whatever the limits say. The task's forms must keep enough of those that are alike. It
// reports whether the search ended by itself, or because Found stopped it.
func List(ctx context.Context, t *search.Task, to *search.Account, w Wish) bool {
	source := &ownValues{task: t, memory: t.Memory.Part()}
	defer source.release()
	m, err := source.latest(ctx)
	if err != nil {
		return false
	}
	m.begin(ctx, search.Turn{To: to})
	finished := m.list(w)
	to.Charge(m.end())
	return finished
}

// list starts again with a stronger guide whenever the search has cost more than
// the one that it has.
func (s *solver[W]) list(w Wish) bool {
	s.prepare()
	var walk *front.Search[W]
	for effort := int64(tuning.FirstRound / 3); s.findOrder(effort/16) && s.ctx.Err() == nil; effort = min(4*effort, math.MaxInt64/8) {
		if walk == nil || !s.isExact(s.guide) && !w.Settled() {
			if limit, forecast := s.affordable(effort); walk == nil || forecast.Work > 2*s.work {
				if s.rebuild(limit, forecast) != nil {
					return false
				}
				walk = front.New(s.ctx, s.guide, s.goal(w), s.SetSize)
			}
		}
		s.link.To.Announce("enumerating")
		before := walk.Nodes
		finished := walk.Run(s.ctx, effort)
		s.report.Nodes += walk.Nodes - before
		s.report.Effort += effort
		if finished {
			return true
		}
	}
	return false
}

func (s *solver[W]) goal(w Wish) front.Goal[W] {
	found := func(assignment []int) bool { return w.Found(s.link.Restore(assignment)) }
	lift := func(v seam.Value) W { return s.guide.Lift(s.link.Down(v)) }
	if w.Targets != nil {
		return &reaching[W]{ctx: s.ctx, algebra: s.net.Algebra, targets: convert(w.Targets, lift), found: found}
	}
	raised := func() []W { return []W{lift(w.Bar())} }
	if w.Front != nil {
		raised = func() []W { return convert(append(w.Front(), s.Problem.Algebra.Bottom), lift) }
	}
	return &beating[W]{guide: s.guide, bars: raised(), raised: raised, found: found}
}

// beating wants what none of some bars is as good as.
type beating[W comparable] struct {
	guide  *bucket.Guide[W]
	bars   []W
	raised func() []W
	found  func(assignment []int) bool
}

func (g *beating[W]) Wants(bound []W, c W) bool {
	a := g.guide.Net.Algebra
	return slices.ContainsFunc(bound, func(v W) bool {
		v = a.Combine(v, c)
		return !slices.ContainsFunc(g.bars, func(bar W) bool { return a.Leq(v, bar) })
	})
}

func (*beating[W]) Effort() int64 { return 0 }

func (g *beating[W]) Accept(_ W, assignment []int) bool {
	more := g.found(assignment)
	g.bars = g.raised()
	return more
}
