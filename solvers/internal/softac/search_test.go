package softac

import (
	"fmt"
	"testing"

	"github.com/monoidgen/monoidgen/solvers/internal/budget"
	"github.com/monoidgen/monoidgen/solvers/internal/multiword"
	"github.com/monoidgen/monoidgen/solvers/internal/reduce"
	"github.com/monoidgen/monoidgen/solvers/internal/trial"
)

// Under the build tag invariants, this also checks every propagation.
func testSearch[C multiword.Int](t *testing.T) {
	for seed := range trial.Rounds(150) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			p, memory := trial.RandomPacked[C](t, seed), budget.New(1<<30)
			merged, _ := reduce.New(t.Context(), p.Net(), reduce.Config{}).Net()
			for _, directional := range []bool{true, false} {
				referee := p.Referee(t)
				s := New(t.Context(), merged, p.Ceiling, Config{directional, seed, memory}, referee.Offer)
				for finished := false; !finished; referee.Proves(s.Bound()) {
					if finished = s.Run(1, 1+int(seed%3)); seed%2 == 0 {
						s.Improve(1000, 2)
					}
				}
				if !referee.Proves(s.Bound()) {
					t.Fatalf("finished with the bound %v below the ceiling %v", s.Bound(), referee.Ceiling)
				}
				s.Release()
			}
			if memory.Free() != memory.Limit() {
				t.Errorf("%d bytes were not given back", memory.Limit()-memory.Free())
			}
		})
	}
}

func TestSearchFindsTheBestTotal(t *testing.T) {
	t.Run("packed", testSearch[[1]int64])
	t.Run("signed completion", testSearch[[2]int64])
}
