package symmetry

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/monoidgen/monoidgen/generated"
	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
	"github.com/monoidgen/monoidgen/solvers/internal/trial"
)

func find(p *model.Problem) []Class { return Find(p, func(int64) bool { return true }) }

// Whatever is found must be right, and what was planted must be found unless a rule has spoilt it.
func TestClassesKeepEveryTotal(t *testing.T) {
	g, found, spoilt := generated.CostAlgebra(), 0, 0
	for seed := range trial.Rounds(300) {
		rng := rand.New(rand.NewPCG(seed, 3))
		p := trial.Random(rng, g, trial.Shape{Variables: 6, Size: 4, Constraints: 4, Arity: 3, Global: true}, func() generated.Cost { return generated.MustCost(rng.Int64N(3)) })
		p = trial.Symmetrise(p, 3)
		if seed%3 == 0 {
			p.Constraints = p.Constraints[1:]
		}
		classes := find(p)
		if planted := slices.ContainsFunc(classes, func(c Class) bool { return len(c.Values) >= 3 }); planted {
			found++
		} else if seed%3 == 0 {
			spoilt++
		}
		for range 50 {
			assignment := make([]int, len(p.Variables))
			for x := range assignment {
				assignment[x] = rng.IntN(p.Variables[x].Size)
			}
			before := p.Total(assignment)
			for _, class := range classes {
				class.Canonise(assignment)
			}
			if after := p.Total(assignment); after != before {
				t.Fatalf("seed %d: the classes %v change a total from %v to %v", seed, classes, before, after)
			}
		}
	}
	if found < 100 || spoilt < 20 {
		t.Errorf("%d problems had a class, and %d had lost theirs", found, spoilt)
	}
}

// The values of a cycle look alike one by one, and can be rotated, but not exchanged.
func TestARotationIsNotEnough(t *testing.T) {
	g := model.Integers()
	follows := &rule.Listing{Tuples: []int32{0, 1, 1, 2, 2, 0}, Count: 3}
	p := &model.Problem{Algebra: g, Variables: []rule.Variable{{Size: 3}, {Size: 3}}, Constraints: []model.Constraint{
		{Scope: []int{0, 1}, Rule: follows, Values: g.NewRow(g.Identity, g.Identity, g.Identity, g.Bottom)},
	}}
	if classes := find(p); len(classes) > 0 {
		t.Errorf("found %v", classes)
	}
	p.Constraints[0] = model.Constraint{Scope: []int{0, 1}, Rule: &rule.Distinct{}, Values: g.NewRow(g.Bottom)}
	p.Pins = []rule.Pin{{Variable: 1, Value: 1}}
	if classes := find(p); len(classes) != 1 || !slices.Equal(classes[0].Values, []int{0, 2}) {
		t.Errorf("found %v, want the values that are not pinned", classes)
	}
}
