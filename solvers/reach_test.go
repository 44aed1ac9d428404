package solvers_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/monoidgen/monoidgen/generated"
	"github.com/monoidgen/monoidgen/internal/testkit/spectest"
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers"
	"github.com/monoidgen/monoidgen/spec"
)

// effortOf returns the counted effort of a solve, which on one thread is the same each time.
func effortOf[V comparable](r solvers.Result[V]) (effort int64) {
	for _, e := range r.Engines {
		effort += e.Effort
	}
	return effort
}

// proved solves on one thread, and checks the number of solutions, the best value and the effort.
func proved[V comparable](t *testing.T, p *solvers.Problem[V], o solvers.Options[V], solutions int, best V) solvers.Result[V] {
	t.Helper()
	const mostEffort = 300e6
	o.Threads = 1
	r, err := solvers.Solve(t.Context(), p, o)
	if err != nil || r.Status != solvers.Optimal || len(r.Solutions) != solutions || r.Solutions[solutions-1].Value != best || effortOf(r) > mostEffort {
		t.Fatalf("got %s with %d solutions and the bound %v after an effort of %d, and %v", r.Status, len(r.Solutions), r.Bound, effortOf(r), err)
	}
	return r
}

// latinSquare returns a problem in which no row or column repeats a value.
func latinSquare[V comparable](t *testing.T, g algebra.Algebra[V], order, values int) *solvers.Problem[V] {
	t.Helper()
	p, columns := solvers.NewProblem(g), make([][]solvers.Var[int], order)
	for i := range order {
		var row []solvers.Var[int]
		for j := range order {
			x := solvers.NewIndexVar(p, fmt.Sprint(i, "/", j), values)
			row, columns[j] = append(row, x), append(columns[j], x)
		}
		noMisuse(t, p.Add(solvers.AllDifferent("row", row, g.Bottom)))
	}
	for _, column := range columns {
		noMisuse(t, p.Add(solvers.AllDifferent("column", column, g.Bottom)))
	}
	return p
}

func TestHardRulesTakeAboutTheSameEffortInEveryAlgebra(t *testing.T) {
	cost := generated.CostAlgebra()
	want := effortOf(proved(t, latinSquare(t, cost, 14, 14), solvers.Options[generated.Cost]{}, 1, cost.Identity))
	for _, path := range spectest.Specs(t) {
		g, _ := conformanceAlgebra(t, strings.TrimSuffix(filepath.Base(path), ".yaml"))
		if got := effortOf(proved(t, latinSquare(t, g, 14, 14), solvers.Options[spec.Value]{}, 1, g.Identity)); got > 2*want {
			t.Errorf("%s: the effort is %d, and %d for costs", g.Name, got, want)
		}
	}
}

func TestAWideProblemInABottleneck(t *testing.T) {
	g := spectest.Evaluator(t, `{name: Worst, carrier: nat, order: minimize, operator: max}`)
	proved(t, fault(t, g, "latin-12-bottleneck.json"), solvers.Options[spec.Value]{}, 1, g.Identity)
}

func TestASecondSolutionOfAWideProblem(t *testing.T) {
	g := generated.CostAlgebra()
	for _, o := range []solvers.Options[generated.Cost]{{All: true, Limit: 2}, {Top: 2}} {
		r := proved(t, fault(t, g, "latin-10.json"), o, 2, g.Identity)
		if slices.Equal(r.Solutions[0].Assignment, r.Solutions[1].Assignment) {
			t.Error("the two are the same")
		}
	}
}

// There are 576 Latin squares of order 4, and symmetry breaking must hide none of them.
func TestTiesIncludeTheImagesUnderInterchangeableValues(t *testing.T) {
	g := generated.CostAlgebra()
	proved(t, latinSquare(t, g, 4, 4), solvers.Options[generated.Cost]{All: true}, 576, g.Identity)
}

func TestLoadsThatShareAFactor(t *testing.T) {
	g := spectest.Evaluator(t, `{name: Spread, carrier: int, order: minimize, operator: add}`)
	proved(t, fault(t, g, "even-hours.json"), solvers.Options[spec.Value]{}, 1, spectest.Parse(t, g, "4"))
}

func TestAConflictAmongWideRules(t *testing.T) {
	c, err := solvers.FindConflict(t.Context(), latinSquare(t, generated.CostAlgebra(), 20, 19), solvers.Options[generated.Cost]{Threads: 1})
	if err != nil || len(c.Rules) != 1 || !c.Minimal {
		t.Errorf("got %v, %v; want one row or column", c, err)
	}
}
