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

// List searches the problem as it was stated for the assignments that a wish
// wants, whatever the limits say. The task's forms must keep enough of those that are alike. It
// reports whether the search ended by itself, or because Found stopped it.
func List(ctx context.Context, t *search.Task, to *search.Account, w search.Wish) (bool, search.Report) {
	source := &ownValues{task: t, memory: t.Memory.Part()}
	defer source.release()
	m, err := source.latest(ctx)
	if err != nil {
		return false, search.Report{}
	}
	m.begin(ctx, search.Turn{To: to})
	finished := m.list(w)
	return finished, m.end()
}

// list starts again with a stronger guide whenever the search has cost more than
// the one that it has.
func (s *solver[W]) list(w search.Wish) bool {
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
		for left := effort; left > 0 && s.ctx.Err() == nil; left -= tuning.LongestRound {
			before := walk.Nodes
			finished := walk.Run(s.ctx, min(left, tuning.LongestRound))
			s.report.Nodes += walk.Nodes - before
			s.report.Effort += min(left, tuning.LongestRound)
			if finished || !w.Pause(s.report.Effort) {
				return finished
			}
		}
	}
	return false
}

func (s *solver[W]) goal(w search.Wish) front.Goal[W] {
	found := func(assignment []int) bool { return w.Found(s.link.Restore(assignment)) }
	lift := func(v seam.Value) W { return s.guide.Lift(s.link.Down(v)) }
	if w.Targets != nil {
		return &reaching[W]{ctx: s.ctx, algebra: s.net.Algebra, targets: convert(w.Targets, lift), found: found}
	}
	raised := func() []W { return convert(append(w.Front(), s.Problem.Algebra.Bottom), lift) }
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
