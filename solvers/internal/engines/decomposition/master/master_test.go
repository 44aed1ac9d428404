package master

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/monoidgen/monoidgen/solvers/internal/trial"
)

// checkOptimal checks a certificate: a feasible point and feasible duals of equal cost.
func checkOptimal(t *testing.T, seed uint64, p *Program[int], sides []float64) {
	t.Helper()
	totals, cost := make([]float64, len(sides)), 0.0
	for c, value := range p.Basis {
		if value < -1e-6 {
			t.Fatalf("seed %d: a value is %g", seed, value)
		}
		cost += c.Cost * value
		for _, e := range c.Entries {
			totals[e.Row] += float64(e.Value) * value
		}
	}
	for i, side := range sides {
		if math.Abs(totals[i]-side) > 1e-5 {
			t.Fatalf("seed %d: row %d is %g, want %g", seed, i, totals[i], side)
		}
	}
	for _, c := range p.Columns {
		if !c.Barred && p.Improves(c) {
			t.Fatalf("seed %d: a column still improves", seed)
		}
	}
	if math.Abs(cost-p.Objective()) > 0.01 {
		t.Fatalf("seed %d: the point costs %g, and the duals say %g", seed, cost, p.Objective())
	}
}

func TestEverySolveEndsWithACertificate(t *testing.T) {
	for seed := range trial.Rounds(200) {
		rng := rand.New(rand.NewPCG(seed, 2))
		sides := make([]float64, 1+rng.IntN(24))
		for i := range sides {
			sides[i] = float64(rng.IntN(6) - 1)
		}
		p := New[int](sides)
		for _, slack := range p.Columns {
			slack.Cost = float64(rng.IntN(40))
		}
		for range 8 {
			for range len(sides) {
				c := &Column[int]{Cost: float64(rng.IntN(20))}
				for i := range sides {
					if rng.IntN(3) == 0 {
						c.Entries = append(c.Entries, Entry{int32(i), [...]float32{1, 1, 1, -1, 0.5}[rng.IntN(5)]})
					}
				}
				p.Add(c)
			}
			c := p.Columns[2*len(sides)+rng.IntN(len(sides))]
			c.Cost, c.Barred = c.Cost+10, !c.Barred
			if rng.IntN(4) == 0 { // as rounding might, so that the inverse is computed afresh
				p.values[0] += 1e-3
			}
			p.Solve(1000, func() bool { return true })
			checkOptimal(t, seed, p, sides)
			p.Trim(len(sides))
		}
	}
}
