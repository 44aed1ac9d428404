package reduce_test

import (
	"fmt"
	"testing"

	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
	"github.com/monoidgen/monoidgen/solvers/internal/multiword"
	"github.com/monoidgen/monoidgen/solvers/internal/reduce"
	"github.com/monoidgen/monoidgen/solvers/internal/trial"
)

func testSimplify[C multiword.Int](t *testing.T) {
	for seed := range trial.Rounds(160) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			p := trial.RandomPacked[C](t, seed)
			original := p.Net()
			r := reduce.New(t.Context(), p.Net(), reduce.Config{Eliminate: seed&1 != 0, Dominate: seed&2 != 0, Shift: seed&4 != 0})
			for _, ceiling := range []C{p.Ceiling, multiword.Min(p.Ceiling, multiword.Add(p.Best, multiword.Of[C](1)))} {
				r.Simplify(t.Context(), ceiling, 1e5)
				best := ceiling
				net, history := r.Net()
				assignment, scope := make([]int, len(net.Sizes)), make([]int, len(net.Sizes))
				for x := range scope {
					scope[x] = x
				}
				for more := multiword.Less(r.Bound(), ceiling); more; more = costnet.Next(net.Sizes, scope, assignment) {
					total := costnet.Price(net, assignment)
					if best = multiword.Min(best, total); multiword.Less(total, ceiling) && costnet.Price(original, history.Restore(assignment)) != total {
						t.Fatalf("%v costs %v, and %v once restored", assignment, total, costnet.Price(original, history.Restore(assignment)))
					}
				}
				if best != p.Best || multiword.Less(p.Best, multiword.Min(r.Bound(), ceiling)) {
					t.Fatalf("the best total is %v with the bound %v, want %v", best, r.Bound(), p.Best)
				}
			}
		})
	}
}

func TestSimplifyKeepsTheBestTotal(t *testing.T) {
	t.Run("packed", testSimplify[[1]int64])
	t.Run("signed completion", testSimplify[[2]int64])
}
