package differential

import (
	"context"
	"io"
	"testing"

	"github.com/monoidgen/monoidgen/generated"
	"github.com/monoidgen/monoidgen/internal/testkit/spectest"
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers"
	"github.com/monoidgen/monoidgen/solvers/formats"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
)

// kind is an algebra, with the calls that need its value type.
type kind struct {
	*seam.Algebra
	solve func(ctx context.Context, m *model.Problem, o options) (answer, error)
	write func(w io.Writer, m *model.Problem, format formats.Format) error
}

// kinds lists the algebras, each as often as it is to be drawn.
func kinds(t *testing.T) []kind {
	const (
		sum   = `{carrier: int, order: minimize, operator: add}`
		worst = `carrier: nat, order: minimize, operator: max`
	)
	cost, signed := kindOf(generated.CostAlgebra()), kindOf(generated.SignedCostAlgebra())
	return []kind{
		cost, cost, cost, cost, signed, signed, signed, signed,
		kindOf(generated.SignedCost3Algebra()), kindOf(generated.Pareto3Algebra()),
		kindOf(generated.Cost2Algebra()), kindOf(generated.SignedCost2Algebra()), kindOf(generated.SignedPareto2Algebra()),
		kindOf(spectest.Evaluator(t, `{name: Worst, `+worst+`}`)),
		kindOf(spectest.Evaluator(t, `{name: SumThenWorst, levels: [`+sum+`, {`+worst+`}]}`)),
		kindOf(spectest.Evaluator(t, `{name: SumAndWorst, product: [`+sum+`, {`+worst+`}]}`)),
	}
}

func (k kind) oneSum() bool { return k.Sums.Shape == algebra.Lexicographic && len(k.Sums.Names) == 1 }

// suits reports whether an engine takes the algebra. Most take only sums and levels of sums.
func (k kind) suits(t solvers.Technique) bool {
	return k.Sums.Shape == algebra.Lexicographic || t == solvers.Learning
}

func kindOf[V comparable](g algebra.Algebra[V]) kind {
	typed := func(m *model.Problem) *solvers.Problem[V] { return (*solvers.Problem[V])(model.Wrap[V](m)) }
	return kind{
		Algebra: seam.Of(g),
		solve: func(ctx context.Context, m *model.Problem, o options) (answer, error) {
			r, err := solvers.Solve(ctx, typed(m), solvers.Options[V]{
				Z: o.Z, Threads: o.Threads, Seed: o.Seed, Without: o.Without, Top: o.Top, All: o.All, Limit: mostListed * oneIf(o.All), Memory: 1 << 30,
			})
			a := answer{options: o, proved: r.Status == solvers.Optimal || r.Status == solvers.Infeasible, truncated: r.Stats.Truncated, engines: r.Engines}
			for _, s := range r.Solutions {
				a.values, a.assignments = append(a.values, s.Value), append(a.assignments, s.Assignment)
			}
			for _, v := range r.Bound {
				a.bound = append(a.bound, v)
			}
			return a, err
		},
		write: func(w io.Writer, m *model.Problem, format formats.Format) error {
			_, err := formats.Write(w, typed(m), format)
			return err
		},
	}
}
