package reduce

import (
	"math/rand/v2"
	"testing"

	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
	"github.com/monoidgen/monoidgen/solvers/internal/multiword"
)

type word = [1]int64

func bestTotal(net *costnet.Net[word]) word {
	best, assignment, scope := multiword.Inf[word](), make([]int, len(net.Sizes)), make([]int, len(net.Sizes))
	for x := range scope {
		scope[x] = x
	}
	for more := true; more; more = costnet.Next(net.Sizes, scope, assignment) {
		best = multiword.Min(best, costnet.Price(net, assignment))
	}
	return best
}

func TestOnlyAMirroredNetIsHalved(t *testing.T) {
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 3))
		net := &costnet.Net[word]{Algebra: multiword.Algebra[word](), Sizes: []int{2, 3, 4, 5, 2}}
		for i := range 8 {
			scope := rng.Perm(len(net.Sizes))[:1+i%3]
			values := make([]word, costnet.Size(net.Sizes, scope))
			for at := range values {
				values[at] = word{1 + rng.Int64N(20)}
				values[len(values)-1-at] = values[at]
			}
			net.Tables = append(net.Tables, costnet.Table[word]{Scope: scope, Values: values})
		}
		switch seed % 3 {
		case 1:
			net.Tables[rng.IntN(len(net.Tables))].Values[0][0] += 30
		case 2:
			net.Linear = []costnet.Linear[word]{{Scope: []int{0, 4}, Weights: [][]int64{{1, 0}, {1, 0}}, Penalty: word{30}}}
		}
		want := bestTotal(net)
		r := New(t.Context(), net, Config{})
		r.ceiling = word{1000}
		r.halveMirrored()
		halved, _ := r.Net()
		if got := bestTotal(halved); got != want || (r.dead > 0) != (seed%3 == 0) {
			t.Fatalf("seed %d: killed %d values, and the best total is %v, want %v", seed, r.dead, got, want)
		}
	}
}
