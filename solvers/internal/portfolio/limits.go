package portfolio

import (
	"math"
	"slices"

	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/budget"
	"github.com/monoidgen/monoidgen/solvers/internal/engines/local"
	"github.com/monoidgen/monoidgen/solvers/internal/engines/tables"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
	"github.com/monoidgen/monoidgen/solvers/internal/search"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// enforceLimits goes on after the lexicographic optimum has broken the limit of a
// later level. The best assignment within the limits is on the Pareto front of the
// levels, since whatever dominates it is within them too. Where the problem has no
// meaning under that order, a search in its own order lists the assignments instead.
func (s *Solver) enforceLimits() error {
	// Both ways take long to come to a first solution. Local search heeds the limits.
	ctx := &haltable{Context: s.ctx, ledger: s.Ledger, pastProof: true}
	effort := tuning.LimitSearch + tuning.LimitSearchPerEntry*s.Forms.Size.Entries
	if err := newScheduler(&s.Task, local.New(&s.Task)).run(&haltable{Context: ctx, ledger: s.Ledger, pastProof: true}, effort); err != nil {
		return err
	}
	account := s.Ledger.Open("limits")
	if s.Problem.Algebra.Sums.Shape == algebra.Mixed {
		wish := tables.Wish{
			Front:   func() []seam.Value { return search.Values(s.Ledger.Solutions()) },
			Settled: func() bool { return false },
			Found:   func(assignment []int) bool { account.Suggest(assignment); return true },
		}
		if s.list(ctx, 1, wish) {
			account.Settle()
		}
		return nil
	}
	if s.Forms.Survey.Infinite || refunds(s.Problem) {
		if _, complete := s.runnersUp(ctx, 1, account.Offer); complete {
			account.Settle()
		}
		return nil
	}
	memory := s.Memory.Part()
	defer memory.Release()
	if !memory.Insist(s.Problem.Bytes() + s.Forms.Size.Values*budget.Bytes[seam.Value](1)) {
		return nil
	}
	inner := &Solver{ctx: ctx, makers: s.makers}
	observer := search.Observer{Solution: func(found search.Solution) { account.Offer(found.Assignment) }}
	err := inner.solve(asProduct(s.Problem), s.Options, memory, observer, math.MaxInt64)
	if account.Charge(inner.report); err == nil && inner.Ledger.Complete() {
		account.Settle()
	}
	return err
}

// refunds reports whether some penalty lowers the cost of a level. Under the Pareto
// order it is not a penalty, and the engines rely on that.
func refunds(p *model.Problem) bool {
	return slices.ContainsFunc(p.Constraints, func(c model.Constraint) bool {
		return c.Rule.HasPenalty() && slices.Min(p.Algebra.Costs(p.Algebra.At(c.Values, 0))) < 0
	})
}

// asProduct returns a problem over levels of sums with the Pareto order in place of
// its own. It is right for values that are finite or bottom.
func asProduct(stated *model.Problem) *model.Problem {
	levels := stated.Algebra
	g := *seam.Boxed(levels)
	g.Total, g.Kernels, g.Structure, g.Sums.Shape = false, algebra.Kernels[seam.Value]{}, algebra.Structure[seam.Value]{}, algebra.Pareto
	g.Top = g.Sums.Build(slices.Repeat([]int64{math.MinInt64 / 2}, len(g.Sums.Names)))
	join := func(a, b seam.Value) seam.Value {
		x, y := levels.Costs(a), levels.Costs(b)
		for k := range x {
			x[k] = min(x[k], y[k])
		}
		return levels.Sums.Build(x)
	}
	g.Join, g.Leq = join, func(a, b seam.Value) bool { return join(a, b) == b }
	p := *stated
	p.Algebra, p.Start, p.Constraints = seam.Of(g), nil, slices.Clone(stated.Constraints)
	for i := range p.Constraints {
		p.Constraints[i].Values = seam.RowOf(levels.Values(p.Constraints[i].Values))
	}
	return &p
}
