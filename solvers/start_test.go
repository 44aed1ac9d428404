package solvers_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/monoidgen/monoidgen/generated"
	"github.com/monoidgen/monoidgen/solvers"
)

// seating returns a problem in which each of some guests needs a seat of their own.
func seating(t *testing.T, guests int) (*solvers.Problem[generated.Cost], []solvers.Var[int]) {
	p := solvers.NewProblem(generated.CostAlgebra())
	vars := make([]solvers.Var[int], guests)
	for i := range vars {
		vars[i] = solvers.NewIndexVar(p, "", guests)
	}
	if err := p.Add(solvers.AllDifferent("apart", vars, generated.CostBottom())); err != nil {
		t.Fatal(err)
	}
	return p, vars
}

func TestABrokenPlanIsRepairedWithFewMoves(t *testing.T) {
	const guests = 30
	p, vars := seating(t, guests)
	old := make(solvers.Assignment, guests)
	for i := range old {
		old[i] = (7 * i) % guests
	}
	// Guest 3 must now have the seat of guest 4, and the last guest is new.
	plan := p.Choices(old[:guests-1])
	err := errors.Join(p.Pin(vars[3].Is(old[4])), p.Repair(plan...), p.Add(solvers.Moves("moved", generated.MustCost(5), plan...)...))
	if err != nil {
		t.Fatal(err)
	}
	r, err := solvers.Solve(t.Context(), p, solvers.Options[generated.Cost]{Threads: 1})
	if err != nil || r.Status != solvers.Optimal || r.Solutions[0].Value != generated.MustCost(10) {
		t.Fatalf("got %+v, %v", r, err)
	}
	e, err := solvers.Explain(p, r.Solutions[0].Assignment)
	if err != nil || len(e.Charges) != 2 || e.Charges[0].Name != "moved" || !slices.Equal(e.Charges[0].Scope, []int{3}) {
		t.Errorf("got %+v, %v", e, err)
	}
}

func TestAPlanThatNeedsNoRepairIsNeverLost(t *testing.T) {
	p, _ := seating(t, 5)
	plan := solvers.Assignment{4, 2, 0, 1, 3}
	if err := p.Repair(p.Choices(plan)...); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if r, err := solvers.Solve(ctx, p, solvers.Options[generated.Cost]{}); err != nil || len(r.Solutions) != 1 || !slices.Equal(r.Solutions[0].Assignment, plan) {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestFaultyPlansAreRefused(t *testing.T) {
	p, vars := seating(t, 3)
	_, others := seating(t, 3)
	one := generated.MustCost(1)
	for want, err := range map[string]error{
		"given twice":         p.Repair(vars[0].Is(1), vars[0].Is(2)),
		"another problem":     p.Repair(others[0].Is(1)),
		`has no value "9"`:    p.Add(solvers.Moves("moved", one, p.Choices(solvers.Assignment{9})...)...),
		"4 values for 3":      p.Repair(p.Choices(solvers.Assignment{0, 1, 2, 0})...),
		`"moved": a variable`: p.Add(solvers.Moves("moved", one, solvers.Choice{})...),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want one with %q", err, want)
		}
	}
}
