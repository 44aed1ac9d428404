package portfolio

import (
	"math/rand/v2"
	"testing"

	"github.com/monoidgen/monoidgen/generated"
	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/solvers/internal/engines/weighted"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
	"github.com/monoidgen/monoidgen/solvers/internal/search"
	"github.com/monoidgen/monoidgen/solvers/internal/trial"
)

type point = generated.SignedPareto2

// separate makes one objective a sum over single variables, in steps of three.
func separate(rng *rand.Rand, p *model.Problem, objective int) {
	g := p.Algebra
	set := func(values seam.Row, cost func() int64) {
		for i, v := range g.Values(values) {
			if costs := g.Costs(v); v != g.Bottom {
				costs[objective] = cost()
				g.Set(values, i, g.Sums.Build(costs))
			}
		}
	}
	for _, c := range p.Constraints {
		if c.Rule.HasPenalty() {
			set(c.Values, func() int64 { return 0 })
		} else {
			set(c.Values, func() int64 { return 1 })
		}
	}
	for x, v := range p.Variables {
		c := model.Constraint{Scope: []int{x}, Rule: rule.Table{}, Values: seam.RowOf(make([]point, v.Size))}
		set(c.Values, func() int64 { return 3*rng.Int64N(9) - 7 })
		p.Constraints = append(p.Constraints, c)
	}
}

func TestWeightedSumsBoundAndProveFronts(t *testing.T) {
	g := generated.SignedPareto2Algebra()
	for seed := range trial.Rounds(300) {
		rng := rand.New(rand.NewPCG(seed, 9))
		shape := trial.Shape{Variables: 9, Size: 3, Constraints: 16, Arity: 3, Global: seed%2 == 0, Forbidden: 0.02}
		p := trial.Random(rng, g, shape, func() point {
			if seed%5 == 4 && rng.IntN(50) == 0 {
				return generated.MustSignedPareto2(generated.SignedPareto2Inf, -50)
			}
			return generated.MustSignedPareto2(2*rng.Int64N(6)-2, rng.Int64N(20)-4)
		})
		separable := seed%3 < 2 && seed%5 != 4
		if separable {
			separate(rng, p, int(seed%3))
		}
		truth := trial.Exhaust(p).Best
		s := solveWith(t, []maker{weighted.New}, p, everything(1+int(seed/3%3)), truth)
		found := search.Values(s.Solutions())
		if complete := s.Ledger.Complete(); separable && !complete || complete && !sameValues(found, truth) {
			t.Errorf("seed %d: got %v, complete %t, want %v", seed, found, complete, truth)
		}
	}
}
