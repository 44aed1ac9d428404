package cp

import "context"

// Outcome is how a search ended.
type Outcome uint8

// The outcomes.
const (
	// Unfinished says that the effort was spent or the context ended.
	Unfinished Outcome = iota
	Satisfied
	Refuted
)

// Solve looks for a model in which the assumptions hold, until Effort reaches stop. After
// Refuted, core has assumptions that cannot all hold, in their order. It is empty if
// no model is left at all.
//
// A call goes on from the last one as far as their assumptions begin alike.
func (s *Solver) Solve(ctx context.Context, assumptions []Literal, stop int64) (o Outcome, core []Literal) {
	const effortPerPoll = 1 << 16
	s.call = call{ctx, stop, len(assumptions)}
	same := 0
	for same < min(len(assumptions), len(s.assumed)) && assumptions[same] == s.assumed[same] {
		same++
	}
	s.Effort += int64(20 + same)
	if same < max(len(assumptions), len(s.assumed)) {
		s.backtrack(same)
	}
	for poll := s.Effort; !s.refuted; {
		assuming := len(s.assumed) < len(assumptions)
		if !s.propagate(!assuming || len(s.levels) == 0) {
			s.learn()
			continue
		}
		if s.Replay != nil {
			s.replayLevel()
		}
		if s.Effort >= poll {
			poll = s.Effort + effortPerPoll
			if ctx.Err() != nil {
				return Unfinished, nil
			}
		}
		switch {
		case assuming:
			l := assumptions[len(s.assumed)]
			if s.values[l] < 0 {
				return Refuted, s.core(l)
			}
			s.open(l)
			s.assumed = append(s.assumed, l)
			s.Effort += 10
		case len(s.trail) == len(s.variables):
			return Satisfied, nil
		case s.Effort >= stop:
			return Unfinished, nil
		case s.Conflicts >= s.nextReduction:
			s.reduce()
		case s.restarts():
			s.backtrack(len(s.assumed))
		default:
			s.Decisions++
			s.open(s.choose())
		}
	}
	return Refuted, nil
}

// Assume adds an assumption to those of the last search, and propagates it without the costly
// propagators. It reports false, and changes nothing, if that is a conflict.
func (s *Solver) Assume(l Literal) bool {
	if !s.Keep(len(s.assumed)) || s.values[l] < 0 {
		return false
	}
	s.open(l)
	if !s.propagate(false) {
		s.backtrack(len(s.assumed))
		return false
	}
	s.assumed = append(s.assumed, l)
	return true
}

// Keep takes back all decisions, and all but that many first assumptions. It reports false if
// the constraints have been refuted.
func (s *Solver) Keep(assumptions int) bool {
	if assumptions == 0 || len(s.assumed) == 0 {
		return s.Root()
	}
	s.backtrack(min(assumptions, len(s.assumed)))
	return !s.refuted
}
