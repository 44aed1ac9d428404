package tables

import (
	"errors"
	"fmt"
	"sort"

	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/bucket"
	"github.com/monoidgen/monoidgen/solvers/internal/budget"
	"github.com/monoidgen/monoidgen/solvers/internal/search"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

func (s *solver[W]) mini() error {
	s.link.To.Announce("ordering")
	if !s.findOrder(tuning.MiniLook) {
		return s.ctx.Err()
	}
	s.record("mini-bucket elimination")
	bytes := func(z int) float64 { return s.foresee(bucket.Limit{Variables: z}).Bytes(s.entryBytes()) }
	z := s.Z
	if z == 0 {
		z = max(1, sort.Search(s.tree.Width+1, func(below int) bool { return bytes(below+1) > float64(s.memory.Free()) }))
	}
	if need := bytes(z); need > float64(s.memory.Free()) {
		return fmt.Errorf("mini-buckets of %d variables need %s, and the memory budget is %s; lower z or raise the budget",
			z, s.needText(need), s.budgetText())
	}
	if _, timed := s.ctx.Deadline(); timed && s.foresee(bucket.Limit{Variables: z}).Work*s.entryCost > tuning.LongPass {
		// A quick pass first leaves something to show if time runs out.
		if err := s.miniPass(bucket.Limit{Variables: z, Entries: tuning.DenseTable}, false); err != nil && !errors.Is(err, budget.ErrFull) {
			return err
		}
	}
	for ; ; z-- { // fronts and guided partitions may outgrow the forecast
		err := s.miniPass(bucket.Limit{Variables: z}, s.Measure)
		if !errors.Is(err, budget.ErrFull) {
			return err
		}
		if s.Z > 0 || z == 1 {
			return fmt.Errorf("mini-buckets of %d variables need more than the memory budget of %s; lower z or raise the budget", z, s.budgetText())
		}
	}
}

// miniPass runs MBE and its greedy pass, which may back out of a few dead ends.
func (s *solver[W]) miniPass(limit bucket.Limit, measure bool) error {
	c := s.config(limit)
	guide, err := s.build(s.ctx, c)
	if err != nil {
		return err
	}
	if s.isExact(guide) {
		s.decode(guide)
	} else {
		s.greedy(guide)
	}
	e := guide.Elimination
	if measure && s.sets() { // the measures are defined on joins
		e.Release()
		c.Sets = false
		if e, err = bucket.Mini(s.ctx, s.net, s.tree, c); err != nil {
			return err
		}
	}
	defer e.Release()
	if measure {
		s.link.To.Announce("measuring")
		measures, err := e.Measures(s.ctx)
		if err != nil {
			return err
		}
		s.describe(measures, bucket.Join(s.net.Algebra, s.bound(e)))
	}
	return nil
}

// describe states the measures of the split buckets, and what follows from them.
func (s *solver[W]) describe(measures []bucket.Measure[W], bound W) {
	g := s.Problem.Algebra
	q := &search.Quality{Optimistic: s.link.Up(bound), Pessimistic: s.link.Up(bound)}
	for _, m := range measures {
		q.Pessimistic = g.Combine(q.Pessimistic, s.loss(m.Loss))
		q.Buckets = append(q.Buckets, search.BucketQuality{
			Variable: s.Forms.Numbering.Stated(m.Variable), Loss: s.loss(m.Loss), Product: s.loss(m.Product),
			Refinements: convert(m.Refinements, s.loss), Exact: m.Exact,
		})
	}
	// The measures see neither the untabled functions, nor the limits. Where those
	// may matter, the solutions found are all that is certain.
	limitless := len(s.Problem.Limits) == 0 || len(g.Sums.Names) == 1 && g.Sums.Shape != algebra.Mixed && s.Problem.Within(q.Pessimistic)
	if !limitless || !s.net.IsDense() {
		q.Pessimistic = g.Bottom
		for _, found := range s.Ledger.Solutions() {
			q.Pessimistic = g.Join(q.Pessimistic, found.Value)
		}
	}
	s.link.To.Describe(func(stats *search.Stats) { stats.Quality = q })
}

func (s *solver[W]) isExact(guide *bucket.Guide[W]) bool {
	return s.net.IsDense() && !guide.Nodes[len(s.net.Sizes)].Inexact
}
