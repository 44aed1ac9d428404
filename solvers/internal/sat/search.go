package sat

import (
	"context"
	"math/bits"

	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// Outcome is how a search ended.
type Outcome uint8

// The outcomes.
const (
	// Undecided means that the effort ran out or the context ended.
	Undecided Outcome = iota
	Satisfied
	Refuted
)

// Solve looks for a model in which the assumptions hold, until Effort reaches
// stop. If there is none, core lists assumptions that cannot hold together; it
// is empty if the constraints alone have no model.
func (s *Solver) Solve(ctx context.Context, assumptions []Literal, stop int64) (outcome Outcome, core []Literal) {
	s.restart()
	for !s.refuted {
		if !s.propagate() {
			if s.refuted = len(s.levels) == 0; s.refuted {
				break
			}
			s.learn()
			if s.conflicts++; s.Effort >= stop || ctx.Err() != nil {
				return Undecided, nil
			}
			if s.conflicts >= s.nextRestart {
				s.restart()
			}
			continue
		}
		var next Literal
		if len(s.levels) < len(assumptions) {
			if next = assumptions[len(s.levels)]; s.values[next] < 0 {
				return Refuted, s.core(next)
			}
		} else if next = s.guess(); next == True {
			return Satisfied, nil
		}
		if s.levels = append(s.levels, int32(len(s.trail))); s.values[next] == 0 {
			s.assign(next, reason{})
		}
	}
	return Refuted, nil
}

// guess returns the most active open variable as it was last, or True.
func (s *Solver) guess() Literal {
	for s.order.Len() > 0 {
		s.Effort += 30
		if l := s.variables[s.order.Pop()].phase; s.values[l] == 0 {
			s.Decisions++
			return l
		}
	}
	return True
}

func (s *Solver) restart() {
	if s.backtrack(0); len(s.learnt) >= s.mostKept {
		s.forgetClauses()
	}
	if s.conflicts >= s.nextRestart {
		s.restarts++
		s.nextRestart = s.conflicts + tuning.RestartConflicts*luby(uint64(s.restarts))
	}
}

// luby returns term i, from 1, of the sequence 1 1 2 1 1 2 4 1 1 2 …
func luby(i uint64) int64 {
	for i&(i+1) != 0 {
		i -= 1<<(bits.Len64(i)-1) - 1
	}
	return int64(i+1) / 2
}
