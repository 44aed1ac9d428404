package portfolio

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/monoidgen/monoidgen/internal/testkit/spectest"
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/engines/cores"
	"github.com/monoidgen/monoidgen/solvers/internal/engines/learning"
	"github.com/monoidgen/monoidgen/solvers/internal/engines/simplex"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
	"github.com/monoidgen/monoidgen/solvers/internal/pack"
	"github.com/monoidgen/monoidgen/solvers/internal/search"
	"github.com/monoidgen/monoidgen/solvers/internal/trial"
	"github.com/monoidgen/monoidgen/spec"
)

// anyAlgebra returns a problem in a random algebra, which may have a limit. It returns nil if the
// problem could overflow.
func anyAlgebra(t *testing.T, seed uint64) *model.Problem {
	t.Helper()
	rng := rand.New(rand.NewPCG(seed, 12))
	bases := [][]string{spectest.Bases(), spectest.SumBases()[:3], slices.Concat(spectest.SumBases()[:2], spectest.SmallBases()[2:10])}[seed%3]
	text := spectest.RandomSpec(rng, "Any", bases, rng.IntN(3), true)
	g, s := spectest.Evaluator(t, text), spectest.Spec(t, text)
	pool := []spec.Value{g.Identity, g.Identity}
	for range 12 {
		v, err := g.Parse(spectest.RandomLiteral(rng, s))
		if g.Structure.Build != nil && rng.IntN(8) > 0 {
			grades := make([]int64, len(g.Structure.Parts))
			for k := range grades {
				grades[k] = (rng.Int64N(9) - 3) * rng.Int64N(2)
			}
			v, err = g.Structure.Build(grades), nil
		}
		if err == nil && v != g.Bottom {
			pool = append(pool, v)
		}
	}
	shape := trial.Shape{Variables: 8, Size: 3, Constraints: 10, Arity: 3, Global: seed%4 > 0, Forbidden: 0.03 * float64(seed%5)}
	if seed%7 == 0 {
		shape.Variables, shape.Size = 4, 9
	}
	p := trial.Random(rng, g, shape, func() spec.Value { return pool[rng.IntN(len(pool))] })
	if seed%11 < 2 {
		p.Constraints = p.Constraints[len(p.Constraints)-3:]
		p = trial.Symmetrise(p, 3)
	}
	if _, err := pack.NewSurvey(t.Context(), p); err != nil {
		return nil
	}
	k, assignment := rng.IntN(len(g.Structure.Parts)), make([]int, len(p.Variables))
	if part := g.Structure.Parts[k]; seed%2 == 0 && (part.Kind == algebra.SumPart || part.Kind == algebra.BottleneckPart || part.Cap > 0) {
		if grade := p.Algebra.Grades(p.Total(assignment))[k]; grade > algebra.Best {
			p.Limits = []model.Limit{model.NewLimit(p.Algebra, k, grade)}
		}
	}
	return p
}

// Each engine that learns proves every problem by itself, with each reason replayed.
func TestLearningProvesInAnyAlgebra(t *testing.T) {
	t.Parallel()
	proofs := [3]int{}
	for seed := range trial.Rounds(400) {
		p := anyAlgebra(t, seed)
		if p == nil {
			continue
		}
		best := trial.Exhaust(p).Best
		for i, suited := range []maker{learning.New, cores.New, simplex.New} {
			t.Run(fmt.Sprint("seed ", seed, " engine ", i), func(t *testing.T) {
				s := solveWith(t, []maker{suited}, p, everything(1), best)
				found, complete := search.Values(s.Solutions()), s.Ledger.Complete()
				if complete && !sameValues(found, best) || !complete && i == 0 {
					t.Fatalf("found %v, complete %t, want %v in %s", found, complete, best, p.Algebra.Spec)
				}
				if complete && len(best) > 0 {
					proofs[i]++
				}
			})
		}
	}
	if slices.Min(proofs[:]) < int(trial.Rounds(80)) {
		t.Errorf("only %v problems with a solution were proved", proofs)
	}
}
