package linear

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/monoidgen/monoidgen/solvers/internal/cp"
)

const booleans = 13

// A puzzle is a random model in a solver, with the plain list of its solutions.
type puzzle struct {
	rng       *rand.Rand
	solver    *cp.Solver
	literals  []cp.Literal
	solutions []int // a bit for each of the literals
}

func (p *puzzle) total(terms []cp.Term, point int) (sum int64) {
	for _, t := range terms {
		if point>>slices.Index(p.literals, t.Literal&^1)&1 != int(t.Literal&1) {
			sum += t.Weight
		}
	}
	return sum
}

func (p *puzzle) terms(n, bits int) (terms []cp.Term, literals []cp.Literal) {
	for _, x := range p.rng.Perm(booleans)[:n] {
		t := cp.Term{Literal: p.literals[x] + cp.Literal(p.rng.IntN(5)/4), Weight: 1}
		if bits > 0 {
			t.Weight = p.rng.Int64N(4<<bits) - 1<<bits
		}
		terms, literals = append(terms, t), append(literals, t.Literal)
	}
	return terms, literals
}

func (p *puzzle) require(terms []cp.Term, low, high int64) {
	p.solutions = slices.DeleteFunc(p.solutions, func(point int) bool {
		sum := p.total(terms, point)
		return sum < low || sum > high
	})
}

func newPuzzle(seed uint64, bits int) *puzzle {
	p := &puzzle{rng: rand.New(rand.NewPCG(seed, 7)), solver: cp.New()}
	for range booleans {
		p.literals = append(p.literals, p.solver.NewLiteral())
	}
	for point := range 1 << booleans {
		p.solutions = append(p.solutions, point)
	}
	for n := 3 + p.rng.IntN(8); n > 0 && len(p.solutions) > 0; n-- {
		terms, literals := p.terms(2+p.rng.IntN(3), 0)
		switch p.rng.IntN(7) {
		case 0:
			p.solver.AddClause(literals...)
			p.require(terms, 1, booleans)
		case 1:
			p.solver.AddAtMostOne(literals...)
			p.require(terms, 0, 1)
		case 2:
			p.solver.AddExactlyOne(literals...)
			p.require(terms, 1, 1)
		default:
			terms, _ = p.terms(5+p.rng.IntN(8), bits)
			bound := p.total(terms, p.solutions[p.rng.IntN(len(p.solutions))]) - p.rng.Int64N(2)
			p.solver.AddSum(terms, bound, cp.True)
			p.require(terms, math.MinInt64, bound)
		}
	}
	return p
}

// minimise returns the least value of a sum under an assumption, or math.MaxInt64.
func (p *puzzle) minimise(sum *cp.Sum, given cp.Literal) int64 {
	best, better := int64(math.MaxInt64), cp.True
	for {
		effort := int64(1) << (10 + p.rng.IntN(16))
		switch outcome, _ := p.solver.Solve(context.Background(), []cp.Literal{given, better}, p.solver.Effort+effort); outcome {
		case cp.Refuted:
			return best
		case cp.Satisfied:
			best = sum.Least()
			better = sum.AtMost(best - 1)
			if given == cp.True {
				p.solver.AddClause(better)
			}
		case cp.Unfinished:
		}
	}
}

func TestGuidedSearchAgreesWithExhaustiveSearch(t *testing.T) {
	cutsMade, proofs, tight := 0, 0, 0
	for seed := range uint64(1200) {
		bits := []int{1, 3, 6, 12, 30, 55}[seed%6]
		p := newPuzzle(seed, bits)
		p.solver.Replay = func(fault error) { t.Fatalf("seed %d: %v", seed, fault) }
		var terms [2][]cp.Term
		var sums []*cp.Sum
		for k := range terms {
			terms[k], _ = p.terms(booleans, bits)
			sums = append(sums, p.solver.NewSum(terms[k]))
		}
		g := New(p.solver, Config{Followed: sums, Going: func() bool { return true }})
		if g == nil {
			continue
		}
		for round := range 4 {
			k, limit, given := round%2, int64(math.MaxInt64), cp.True
			if round < 3 {
				limit = p.total(terms[1-k], p.rng.IntN(1<<booleans))
				given = sums[1-k].AtMost(limit)
			}
			want, least := int64(math.MaxInt64), int64(math.MaxInt64)
			for _, point := range p.solutions {
				least = min(least, p.total(terms[k], point))
				if p.total(terms[1-k], point) <= limit {
					want = min(want, p.total(terms[k], point))
				}
			}
			g.Minimise(sums[k])
			g.SetThorough(true)
			g.Raise = func(bound int64) {
				if bound > least && given != cp.True {
					t.Fatalf("seed %d: the bound %d is above the optimum %d", seed, bound, least)
				}
				if bound == least {
					tight++
				}
			}
			if got := p.minimise(sums[k], given); got != want {
				t.Fatalf("seed %d, round %d: the optimum is %d, want %d", seed, round, got, want)
			}
			proofs += len(g.stack)
			if slices.ContainsFunc(g.pool, func(r *row) bool { return r.origin == cut }) {
				cutsMade++
			}
			if given == cp.True {
				break
			}
		}
	}
	if min(cutsMade, proofs, tight) < 300 {
		t.Errorf("%d searches had cuts, %d proofs were made and %d bounds were tight", cutsMade, proofs, tight)
	}
}
