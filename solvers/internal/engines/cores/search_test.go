package cores

import (
	"fmt"
	"testing"

	"github.com/monoidgen/monoidgen/solvers/internal/multiword"
	"github.com/monoidgen/monoidgen/solvers/internal/trial"
)

func testSearch[C multiword.Int](t *testing.T) {
	for seed := range trial.Rounds(120) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			p := trial.RandomPacked[C](t, seed)
			referee := p.Referee(t)
			s := NewSearch(t.Context(), p.Net(), p.Ceiling, func(assignment []int) C {
				referee.Offer(assignment)
				return referee.Ceiling
			})
			for !referee.Proves(s.Bound()) {
				s.Run(t.Context(), 20000)
			}
		})
	}
}

func TestSearchFindsTheBestTotal(t *testing.T) {
	t.Run("packed", testSearch[[1]int64])
	t.Run("signed completion", testSearch[[2]int64])
}
