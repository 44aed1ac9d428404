package softac

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/monoidgen/monoidgen/solvers/internal/budget"
	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
	"github.com/monoidgen/monoidgen/solvers/internal/multiword"
	"github.com/monoidgen/monoidgen/solvers/internal/trial"
)

type word = [1]int64

func randomCosts(rng *rand.Rand, n int, below int64, forbidden float64) []word {
	costs := make([]word, n)
	for i := range costs {
		if costs[i][0] = rng.Int64N(below); rng.Float64() < forbidden {
			costs[i] = multiword.Inf[word]()
		}
	}
	return costs
}

func TestVectorSweepMatchesThePlainOne(t *testing.T) {
	if !hasVectors() {
		t.Skip("no vector routine for this processor")
	}
	for seed := range trial.Rounds(3000) {
		rng := rand.New(rand.NewPCG(seed, 1))
		rows, width, below := 1+rng.Int64N(maskValues), 1+rng.Int64N(maskValues), int64(2)<<rng.IntN(40)
		some := func(n int64) uint64 {
			return rng.Uint64()>>(64-n)&(rng.Uint64()|-(seed&1)) | 1<<rng.Int64N(n)
		}
		table, start := randomCosts(rng, int(rows*width), below, 0.3), randomCosts(rng, int(2*rows+2*width), 3, 0)
		given := sweep{
			rows: some(rows), lanes: some(width), width: width, minus: rows, moved: 2 * rows, unary: 2*rows + width,
			atMost: math.MaxInt64 * rng.Int64N(2), slack: 1 + rng.Int64N(below),
		}
		outcome := func(run func(*sweep, []word, []word, []int32, []word)) (sweep, []word) {
			p, cell, at, old := given, slices.Clone(start), make([]int32, sweepRoom), make([]word, sweepRoom)
			if run(&p, table, cell, at, old); p.trailed == 0 {
				p = given
			}
			undone := slices.Clone(cell)
			for i := range p.trailed {
				undone[at[i]] = old[i]
			}
			if !slices.Equal(undone, start) {
				t.Fatalf("seed %d: the trail leads back to %v, not %v", seed, undone, start)
			}
			return p, cell
		}
		want, wantCells := outcome(sweepPlain[word])
		if got, cells := outcome(sweepVectors[word]); got != want || !slices.Equal(cells, wantCells) {
			t.Fatalf("seed %d: got %+v and %v, want %+v and %v", seed, got, cells, want, wantCells)
		}
	}
}

// The domains lie on both sides of the sizes at which tables are swept and domains halved.
func TestSearchOfLargeDomainsFindsTheBestTotal(t *testing.T) {
	for seed := range trial.Rounds(60) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(seed, 2))
			sizes := []int{2 + rng.IntN(4), 5 + rng.IntN(8), 8 + rng.IntN(20), 60 + rng.IntN(8)}
			if seed%2 == 0 {
				sizes = []int{6, 7, 6, 12, 7, 2}
			}
			rng.Shuffle(len(sizes), func(i, j int) { sizes[i], sizes[j] = sizes[j], sizes[i] })
			net, all := &costnet.Net[word]{Algebra: multiword.Algebra[word](), Sizes: sizes}, []int(nil)
			for x, size := range sizes {
				for y := range x {
					net.Tables = append(net.Tables, costnet.Table[word]{Scope: []int{x, y}, Values: randomCosts(rng, size*sizes[y], 50, 0.2*float64(seed%4))})
				}
				net.Tables, all = append(net.Tables, costnet.Table[word]{Scope: []int{x}, Values: randomCosts(rng, size, 20, 0)}), append(all, x)
			}
			p := trial.Packed[word]{Net: func() *costnet.Net[word] { return net }, Ceiling: word{1000}, Best: word{1000}}
			for assignment, more := make([]int, len(sizes)), true; more; more = costnet.Next(sizes, all, assignment) {
				p.Best = multiword.Min(p.Best, costnet.Price(net, assignment))
			}
			referee := p.Referee(t)
			s := New(t.Context(), net, p.Ceiling, Config{seed%5 > 0, seed, budget.New(1 << 30)}, referee.Offer)
			for !s.Run(1, 1) {
				referee.Proves(s.Bound())
			}
			if !referee.Proves(s.Bound()) {
				t.Fatalf("finished with the bound %v below the ceiling %v", s.Bound(), referee.Ceiling)
			}
		})
	}
}
