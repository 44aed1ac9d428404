package decomposition

import (
	"github.com/monoidgen/monoidgen/solvers/internal/engines/decomposition/form"
)

// stage is the search for the best total on one level, once those before it are proved.
// It is the search's [form.Host], and turns its costs into values.
type stage struct {
	*engine
	levels []form.Level
	// weights has one for each level up to this one, whose own is 1. optima has the
	// best total on each earlier level, and offset what those add to a cost.
	weights, optima []int64
	offset          int64

	bound int64
	// The best assignment known at that version of the ledger, its cost and its totals.
	version int64
	best    []int
	cost    int64
	totals  []int64
}

// next moves on to the next level, and reports false if there is none to solve.
func (s *stage) next() bool {
	at := len(s.weights)
	if at == len(s.levels) || s.stopped {
		return false
	}
	if at > 0 {
		if best, cost := s.Best(); best == nil || s.bound < cost {
			return false
		}
		factor := s.levels[at].Units(s.totals[at]) + 1
		if factor > form.MostSpan/max(s.weights[0], s.cost) {
			return false
		}
		for k := range s.weights {
			s.weights[k] *= factor
		}
		s.optima, s.offset = s.totals[:at], s.cost*factor
	}
	s.weights = append(s.weights, 1)
	return true
}

// begin starts the search of a problem with that span.
func (s *stage) begin(span int64) { s.bound, s.version, s.best, s.cost = -1, 0, nil, span+1 }

// Stopped is also true once the level is proved.
func (s *stage) Stopped() bool {
	_, cost := s.Best()
	return s.stopped || s.bound >= cost
}

func (s *stage) Best() (assignment []int, cost int64) {
	if version := s.task.Ledger.Version(); version != s.version {
		best := s.task.Ledger.Best()[0]
		s.version, s.best, s.cost, s.totals = version, best.Assignment, 0, s.task.Problem.Algebra.Costs(best.Value)
		for k, w := range s.weights {
			s.cost += w * s.levels[k].Units(s.totals[k])
		}
	}
	return s.best, s.cost
}

func (s *stage) Offer(assignment []int) {
	if !s.stopped {
		s.turn.To.Begin(method)
		s.turn.To.Offer(assignment)
		s.Spend(int(s.entries))
	}
}

func (s *stage) Prove(bound int64) {
	best, cost := s.Best()
	bound = min(max(bound, s.offset), cost)
	if s.stopped || bound <= s.bound {
		return
	}
	s.bound = bound
	s.turn.To.Begin(method)
	if best == nil && bound == cost {
		s.turn.To.Prove()
		return
	}
	totals, at := make([]int64, len(s.levels)), len(s.optima)
	for k, l := range s.levels {
		totals[k] = l.Least
	}
	copy(totals, s.optima)
	totals[at] += (bound - s.offset) * s.levels[at].Unit
	s.turn.To.Prove(s.task.Problem.Algebra.Sums.Build(totals))
}

// method is what the statistics call the search.
const method = "search on a decomposition"
