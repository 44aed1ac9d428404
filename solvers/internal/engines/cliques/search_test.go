package cliques

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
	"github.com/monoidgen/monoidgen/solvers/internal/multiword"
)

const ceiling = 1 << 20

// conflicts returns a net whose value 0 is idle and dear.
func conflicts(rng *rand.Rand, n int) *costnet.Net[Cost] {
	net := &costnet.Net[Cost]{Algebra: multiword.Algebra[Cost](), Constant: Cost{3}}
	for x := range n {
		unary := []Cost{{5 + rng.Int64N(9)}, {rng.Int64N(7)}, {rng.Int64N(7)}}[:2+rng.IntN(2)]
		net.Sizes, net.Tables = append(net.Sizes, len(unary)), append(net.Tables, costnet.Table[Cost]{Scope: []int{x}, Values: unary})
		for y := range x {
			values := make([]Cost, len(unary)*net.Sizes[y])
			for i := range values {
				if i/net.Sizes[y] > 0 && i%net.Sizes[y] > 0 && rng.IntN(3) > 0 {
					values[i] = multiword.Inf[Cost]()
				}
			}
			net.Tables = append(net.Tables, costnet.Table[Cost]{Scope: []int{x, y}, Values: values})
		}
	}
	return net
}

// exhaust returns the least total that extends an assignment of the first
// variables. Each variable's tables follow those of the one before.
func exhaust(net *costnet.Net[Cost], assignment []int, tables []costnet.Table[Cost], total Cost) Cost {
	x, best := len(assignment), multiword.Inf[Cost]()
	if x == len(net.Sizes) || multiword.IsInf(total) {
		return total
	}
	for v := range net.Sizes[x] {
		longer, sum := slices.Concat(assignment[:x], []int{v}), total
		for _, t := range tables[:x+1] {
			sum = multiword.Sum(sum, t.Values[costnet.Index(net.Sizes, t.Scope, longer)])
		}
		best = multiword.Min(best, exhaust(net, longer, tables[x+1:], sum))
	}
	return best
}

func TestSearchFindsTheBestTotal(t *testing.T) {
	for seed := range uint64(24) {
		net := conflicts(rand.New(rand.NewPCG(seed, 0)), 8+2*int(seed))
		got, want := multiword.Inf[Cost](), exhaust(net, nil, net.Tables, net.Constant)
		s := NewSearch(Recognise(net, ceiling), ceiling, func(a []int) { got = costnet.Price(net, a) })
		for finished := false; !finished; {
			if finished = s.Run(t.Context(), 1+int64(seed%2)<<30, 1+int(seed%3)); s.Bound() > want[0] {
				t.Fatalf("seed %d: the bound %d is above the best total %d", seed, s.Bound(), want)
			}
		}
		if got != want || s.Bound() != want[0] {
			t.Fatalf("seed %d: got %d with the bound %d, want %d", seed, got, s.Bound(), want)
		}
	}
}

func TestOtherNetsAreNotRecognised(t *testing.T) {
	for name, spoil := range map[string]func(values []Cost){
		"a soft conflict":     func(values []Cost) { values[len(values)-1] = Cost{1} },
		"no value that idles": func(values []Cost) { copy(values, []Cost{{ceiling}, {ceiling}, {ceiling}}) },
	} {
		net := conflicts(rand.New(rand.NewPCG(1, 0)), 12)
		if spoil(net.Tables[len(net.Tables)-1].Values); Recognise(net, ceiling) != nil {
			t.Errorf("a net with %s is recognised", name)
		}
	}
}
