package andor

import (
	"math/rand/v2"
	"testing"

	"github.com/monoidgen/monoidgen/runtime/vector"
	"github.com/monoidgen/monoidgen/solvers/internal/bucket"
	"github.com/monoidgen/monoidgen/solvers/internal/budget"
	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
	"github.com/monoidgen/monoidgen/solvers/internal/order"
	"github.com/monoidgen/monoidgen/solvers/internal/trial"
)

// Weak mini-buckets make the search long enough to be sliced, shared and cached.
func TestSearchAgreesWithElimination(t *testing.T) {
	ctx := t.Context()
	for seed := range trial.Rounds(48) {
		rng := rand.New(rand.NewPCG(seed, 0))
		shape := trial.Shape{Variables: 44, Size: 3, Constraints: 90, Arity: 2, Forbidden: 0.02}
		net := trial.Net(t, trial.Random(rng, vector.Int64(), shape, func() int64 { return rng.Int64N(30) }))
		tree := order.NewSearch(order.NewGraph(net.Sizes, net.Scopes()), seed).Improve(ctx, 0, 1)
		c := bucket.Config{Limit: bucket.Limit{Variables: 3}, Match: seed%2 == 0, Room: []int64{1 << 20}, Memory: budget.New(1 << 30)}
		want, _, _, err := bucket.Exact(ctx, net, tree, c)
		if err != nil {
			t.Fatal(err)
		}
		e, err := bucket.Mini(ctx, net, tree, c)
		if err != nil {
			t.Fatal(err)
		}
		got := net.Algebra.Bottom
		memory := budget.New([]int64{1 << 30, 1 << 30, 20000, 0}[seed/2%4])
		s := New(ctx, e.Guide(), Config{Caching: seed%5 > 0, Memory: memory}, func(assignment []int) {
			if price := costnet.Price(net, assignment); price < got {
				got = price
			} else {
				t.Errorf("seed %d: %d is reported after %d", seed, price, got)
			}
		})
		for finished := false; !finished; {
			if finished = s.Run(ctx, 1e6, 1+int(seed%3)); s.Bound() > want {
				t.Fatalf("seed %d: the bound %d is above the best total %d", seed, s.Bound(), want)
			}
		}
		if s.Release(); got != want || memory.Free() != memory.Limit() {
			t.Fatalf("seed %d: got %d, want %d; %d bytes are kept", seed, got, want, memory.Limit()-memory.Free())
		}
	}
}
