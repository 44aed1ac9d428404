package lower_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/runtime/vector"
	"github.com/monoidgen/monoidgen/solvers/internal/budget"
	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
	"github.com/monoidgen/monoidgen/solvers/internal/lower"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
	"github.com/monoidgen/monoidgen/solvers/internal/trial"
)

// spread adds variables with large domains, of which listings, clauses and sums
// mention a few values, and one that is unused.
func spread(rng *rand.Rand, p *model.Problem) {
	const size = 300
	x := len(p.Variables) + 1
	p.Variables = append(p.Variables, slices.Repeat([]rule.Variable{{Size: size}}, 3)...)
	value := func() int32 { return []int32{0, 1, 150, size - 1}[rng.IntN(4)] }
	add := func(r rule.Rule, values ...int64) {
		p.Constraints = append(p.Constraints, model.Constraint{Scope: []int{x, x + 1}, Rule: r, Values: seam.RowOf(values)})
	}
	add(&rule.Listing{Tuples: []int32{value(), value()}, Count: 1}, 1+rng.Int64N(9), 0)
	add(&rule.Listing{Tuples: []int32{value(), 2, value(), 3}, Count: 2}, rng.Int64N(9), rng.Int64N(9), 4)
	add(&rule.Sum{Terms: []rule.Term{{Value: value(), Weight: 2}, {Position: 1, Value: value(), Weight: -3}}, Min: -1, Max: 1}, 5)
	switch rng.IntN(4) {
	case 0:
		p.Pins = append(p.Pins, rule.Pin{Variable: x, Value: 77})
	case 1:
		add(&rule.Distinct{}, 6)
	}
}

func TestANetPricesAsItsProblemDoes(t *testing.T) {
	for seed := range trial.Rounds(200) {
		rng := rand.New(rand.NewPCG(seed, 0))
		shape := trial.Shape{Variables: 9, Size: 4, Constraints: 6, Arity: 3, Global: true, Forbidden: 0.02}
		p := trial.Random(rng, vector.Int64(), shape, func() int64 { return rng.Int64N(20) })
		spread(rng, p)
		c, numbering := seam.Carry[int64](p.Algebra), lower.NewForms(p, trial.Forms(t, p).Survey, int(seed%3)).Numbering
		memory := budget.New([]int64{1 << 30, 0}[seed/2%2]) // with none, it makes few tables
		net, err := lower.Net(t.Context(), numbering, c.Algebra, func(i int) []int64 { return c.Values(p.Constraints[i].Values) }, memory)
		if err != nil {
			t.Fatal(err)
		}
		assignment := make([]int, len(net.Sizes))
		for range 200 {
			for x, size := range net.Sizes {
				assignment[x] = []int{rng.IntN(size), rng.IntN(min(size, 4)), size - 1}[rng.IntN(3)]
			}
			stated := numbering.Restore(assignment)
			if got, want := costnet.Price(net, assignment), p.Total(stated); got != want || !slices.Equal(numbering.Hint(stated), assignment) {
				t.Fatalf("seed %d: %v costs %d, and as %v it costs %v", seed, assignment, got, stated, want)
			}
		}
	}
}
