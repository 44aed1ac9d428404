package relaxation

import (
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/monoidgen/monoidgen/solvers/internal/budget"
	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
	"github.com/monoidgen/monoidgen/solvers/internal/multiword"
	"github.com/monoidgen/monoidgen/solvers/internal/reduce"
	"github.com/monoidgen/monoidgen/solvers/internal/softac"
	"github.com/monoidgen/monoidgen/solvers/internal/trial"
)

func config() softac.Config { return softac.Config{Directional: true, Memory: budget.New(1 << 30)} }

func TestAnyMultipliersKeepEveryTotal(t *testing.T) {
	for seed := range trial.Rounds(100) {
		p, rng := trial.RandomPacked[cost](t, seed), rand.New(rand.NewPCG(seed, 1))
		net := p.Net()
		s := NewSearch(t.Context(), net, p.Ceiling, config(), nil, nil)
		if s == nil {
			continue
		}
		for i, size := 0, math.Pow(1000, float64(seed%8)); i < len(s.formulation.rows); i++ {
			r := &s.formulation.rows[i]
			r.next = clamp(size*rng.NormFloat64(), r.least, r.most)
		}
		shifted, scale := s.formulation.shifted(s.ceiling)
		constant := shifted.Constant
		net.Constant, shifted.Constant = cost{}, cost{}
		assignment, scope := make([]int, len(net.Sizes)), rng.Perm(len(net.Sizes))
		for more := true; more; more = costnet.Next(net.Sizes, scope, assignment) {
			want, got := costnet.Price(net, assignment)[0], costnet.Price(shifted, assignment)[0]+constant[0]
			if min(got, s.ceiling*scale) != min(want, s.ceiling)*scale {
				t.Fatalf("seed %d: %v costs %d, and %d at the scale %d", seed, assignment, want, got, scale)
			}
		}
	}
}

func TestSearchFindsTheBestTotal(t *testing.T) {
	proved := 0
	for seed := range trial.Rounds(200) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			p := trial.RandomPacked[cost](t, seed)
			referee := p.Referee(t)
			merged := reduce.New(t.Context(), p.Net(), reduce.Config{})
			net, _ := merged.Net()
			s := NewSearch(t.Context(), net, p.Ceiling, config(), referee.Offer, referee.Offer)
			if s == nil {
				return
			}
			defer s.Release()
			for !referee.Proves(multiword.Add(net.Constant, cost{s.Bound()})) {
				s.Beat(multiword.Sub(referee.Ceiling, net.Constant)[0])
				if s.Run(20000, 1+int(seed%2)) == 0 { // the program proves nothing, and leaves it to others
					return
				}
			}
			proved++
		})
	}
	if proved < int(trial.Rounds(200))/2 {
		t.Errorf("only %d searches ended in a proof", proved)
	}
}

// matching returns a net in which no two variables may take the same value.
func matching(costs [][]cost) *costnet.Net[cost] {
	net := &costnet.Net[cost]{Algebra: multiword.Algebra[cost]()}
	var all []int
	for x, row := range costs {
		all, net.Sizes = append(all, x), append(net.Sizes, len(row))
		net.Tables = append(net.Tables, costnet.Table[cost]{Scope: []int{x}, Values: row})
	}
	for v := range costs[0] {
		weights := make([]int64, len(costs[0]))
		weights[v] = 1
		net.Linear = append(net.Linear, costnet.Linear[cost]{Scope: all, Weights: slices.Repeat([][]int64{weights}, len(all)), Cap: 1, Penalty: multiword.Inf[cost]()})
	}
	return net
}

// cheapestMatching is the dynamic program over sets of values taken.
func cheapestMatching(costs [][]cost, ceiling int64) int64 {
	least, best := slices.Repeat([]int64{ceiling}, 1<<len(costs[0])), ceiling
	least[0] = 0
	for taken, sum := range least {
		x := bits.OnesCount(uint(taken))
		if x == len(costs) {
			best = min(best, sum)
		}
		for v := 0; x < len(costs) && v < len(costs[x]); v++ {
			if taken>>v&1 == 0 {
				least[taken|1<<v] = min(least[taken|1<<v], sum+costs[x][v][0])
			}
		}
	}
	return best
}

// The relaxation of a matching is exact, and that of a pigeonhole infeasible.
func TestTheProgramBoundsMatchingsExactly(t *testing.T) {
	const values, ceiling = 14, 1 << 20
	for seed := range trial.Rounds(12) {
		rng, costs := rand.New(rand.NewPCG(seed, 2)), make([][]cost, values+1-seed%4)
		for x := range costs {
			for v := range values {
				costs[x] = append(costs[x], cost{rng.Int64N(100) + int64(20*v)})
			}
		}
		s := NewSearch(t.Context(), matching(costs), cost{ceiling}, config(), func([]int) {}, func([]int) {})
		s.price(1e9)
		if s.restart(); s.Bound() != cheapestMatching(costs, ceiling) {
			t.Errorf("seed %d: the bound is %d, want %d", seed, s.Bound(), cheapestMatching(costs, ceiling))
		}
	}
}
