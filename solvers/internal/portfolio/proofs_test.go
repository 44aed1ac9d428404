package portfolio

import (
	"context"
	"slices"
	"testing"

	"github.com/monoidgen/monoidgen/generated"
	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/engines/cores"
	"github.com/monoidgen/monoidgen/solvers/internal/engines/learning"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
	"github.com/monoidgen/monoidgen/solvers/internal/search"
	"github.com/monoidgen/monoidgen/solvers/internal/trial"
)

// choice returns a problem in which the first of some variables chooses among values.
func choice[V comparable](g algebra.Algebra[V], variables int, values ...V) *model.Problem {
	p := &model.Problem{Algebra: seam.Of(g), Variables: slices.Repeat([]rule.Variable{{Size: len(values)}}, variables)}
	row := make([]seam.Value, len(values))
	for i, v := range values {
		row[i] = v
	}
	p.Constraints = []model.Constraint{{Scope: []int{0}, Rule: rule.Table{}, Values: p.Algebra.NewRow(row...)}}
	return p
}

// hurried gives an engine very short turns, and retires it after that many.
type hurried struct {
	search.Engine
	turns int
}

func (h *hurried) Turn(ctx context.Context, t search.Turn) (search.Report, error) {
	t.Effort = 100
	r, err := h.Engine.Turn(ctx, t)
	h.turns--
	r.Effort, r.Retired = r.Effort+1, r.Retired || h.turns == 0
	return r, err
}

// The start's second level is lower than that of any better assignment, so it must not be held
// unless the first has been proved.
func TestAnEngineThatIsStoppedInALevelProvesNothingOfTheNext(t *testing.T) {
	t.Parallel()
	g := generated.Cost2Algebra()
	p := choice(g, 4, g.Sums.Build([]int64{5, 0}), g.Sums.Build([]int64{0, 3}))
	p.Start = make([]int, len(p.Variables))
	best := trial.Exhaust(p).Best
	for i, suited := range []maker{learning.New, cores.New} {
		for turns, complete := 1, false; !complete; turns++ {
			hurry := func(task *search.Task) []search.Engine { return []search.Engine{&hurried{suited(task)[0], turns}} }
			s := solveWith(t, []maker{hurry}, p, everything(1), best)
			complete = s.Ledger.Complete()
			if found := search.Values(s.Solutions()); complete && !sameValues(found, best) || turns > 200 {
				t.Fatalf("engine %d has %v after %d turns, complete %t, want %v", i, found, turns, complete, best)
			}
		}
	}
}
