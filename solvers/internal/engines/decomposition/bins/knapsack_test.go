package bins

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/monoidgen/monoidgen/solvers/internal/trial"
)

func total(items []item, subset int) (weight, profit int64) {
	for i, it := range items {
		if subset>>i&1 == 1 {
			weight, profit = weight+it.weight, profit+it.profit
		}
	}
	return weight, profit
}

func TestKnapsacksAgreeWithEnumeration(t *testing.T) {
	var k knapsack
	for seed := range trial.Rounds(500) {
		rng := rand.New(rand.NewPCG(seed, 3))
		capacity, items := rng.IntN(30), make([]item, 1+rng.IntN(9))
		for i := range items {
			items[i] = item{literal: int32(i), weight: rng.Int64N(int64(capacity) + 1), profit: rng.Int64N(20) - 4}
		}
		best := [2][]int64{slices.Repeat([]int64{math.MinInt64}, len(items)), slices.Repeat([]int64{math.MinInt64}, len(items))}
		for subset := range 1 << len(items) {
			if weight, profit := total(items, subset); weight <= int64(capacity) {
				for i := range items {
					best[subset>>i&1][i] = max(best[subset>>i&1][i], profit)
				}
			}
		}
		most := max(best[0][0], best[1][0])
		taking, leaving := make([]int64, len(items)), make([]int64, len(items))
		k.regrets(items, capacity, taking, leaving)
		for i := range items {
			if leaving[i] != most-best[0][i] || taking[i] != most-best[1][i] {
				t.Fatalf("seed %d: item %d has regrets %d and %d, want %d and %d", seed, i, leaving[i], taking[i], most-best[0][i], most-best[1][i])
			}
		}
		items = slices.DeleteFunc(items, func(it item) bool { return it.profit <= 0 })
		packed := k.pack(items, capacity)
		if weight, profit := total(items, 1<<packed-1); weight > int64(capacity) || profit != most {
			t.Fatalf("seed %d: packed %d of %d for %d, want %d", seed, weight, capacity, profit, most)
		}
	}
}
