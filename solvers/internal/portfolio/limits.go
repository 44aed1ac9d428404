package portfolio

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/budget"
	"github.com/monoidgen/monoidgen/solvers/internal/engines/tables"
	"github.com/monoidgen/monoidgen/solvers/internal/engines/weighted"
	"github.com/monoidgen/monoidgen/solvers/internal/lower"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
	"github.com/monoidgen/monoidgen/solvers/internal/search"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// limits is the engine that lets the tables go on after the best values have broken a limit. The engines
// that learn heed limits by themselves, but do not gain from a narrow problem, and are not part of BE or DFBB.
//
// The best assignment within the limits of some levels is on the Pareto front of those levels, since whatever
// dominates it is within them too. Where the problem has no meaning under that order, a search in its own
// order lists the assignments instead. Either starts again whenever the engine has earned four times the effort.
type limits struct {
	task  *search.Task
	tried int64
}

func newLimits(t *search.Task) []search.Engine {
	if len(t.Problem.Limits) == 0 || t.Algorithm == search.MBE || t.Algorithm == search.Local || t.Problem.Algebra.Sums.Shape == algebra.Pareto {
		return nil
	}
	return []search.Engine{&limits{task: t}}
}

func (*limits) Profile() search.Profile {
	return search.Profile{Name: "limits", Share: tuning.Share{Weight: tuning.LimitsWeight}, SetUp: tuning.LimitsWait, HeedsLimits: true}
}

func (*limits) Release() {}

func (e *limits) Turn(ctx context.Context, t search.Turn) (search.Report, error) {
	effort := max(t.Effort, t.Granted)
	switch {
	case !e.task.Ledger.Closed():
		return search.Report{}, nil
	case e.task.Algorithm != search.Auto:
		effort = math.MaxInt64
	case effort/4 < e.tried:
		return search.Report{Effort: 1}, nil
	}
	e.tried = effort
	p := e.task.Problem
	if p.Algebra.Sums.Shape == algebra.Mixed || e.task.Forms.Survey.Infinite || refunds(p) {
		return e.list(ctx, t.To, effort), nil
	}
	memory := e.task.Memory.Part()
	defer memory.Release()
	if !memory.Insist(p.Bytes() + e.task.Forms.Size.Values*budget.Bytes[seam.Value](1)) {
		return search.Report{Retired: true}, nil
	}
	inner := &Solver{ctx: ctx, makers: []maker{tables.New, weighted.New}}
	observer := search.Observer{Solution: func(found search.Solution) { t.To.Offer(found.Assignment) }}
	err := inner.solve(asProduct(p), e.task.Options, memory, observer, effort)
	if err == nil && inner.Ledger.Complete() {
		t.To.Settle()
	}
	inner.report.Effort++
	inner.report.Retired = err != nil || effort == math.MaxInt64
	if e.task.Algorithm == search.Auto && errors.Is(err, budget.ErrFull) {
		err = nil
	}
	return inner.report, err
}

// list looks for what the solutions do not cover.
func (e *limits) list(ctx context.Context, to *search.Account, effort int64) search.Report {
	t := *e.task
	t.Forms = lower.NewForms(t.Problem, t.Forms.Survey, 1)
	finished, report := tables.List(ctx, &t, to, search.Wish{
		Front:   func() []seam.Value { return search.Values(t.Ledger.Solutions()) },
		Settled: func() bool { return false },
		Found:   func(assignment []int) bool { to.Suggest(assignment); return true },
		Pause:   func(spent int64) bool { return spent < effort },
	})
	if finished {
		to.Settle()
	}
	report.Retired = report.Effort < effort
	return report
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
	g.Join, g.Leq = join, func(a, b seam.Value) bool {
		return slices.EqualFunc(levels.Costs(a), levels.Costs(b), func(x, y int64) bool { return x >= y })
	}
	p := *stated
	p.Algebra, p.Start, p.Constraints = seam.Of(g), nil, slices.Clone(stated.Constraints)
	for i := range p.Constraints {
		p.Constraints[i].Values = seam.RowOf(levels.Values(p.Constraints[i].Values))
	}
	return &p
}
