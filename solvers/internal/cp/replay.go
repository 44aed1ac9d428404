package cp

import (
	"fmt"
	"slices"
)

// twin is the plain form of a constraint.
type twin interface {
	Refutes(holds func(Literal) bool) bool
}

// twinOf returns the constraint that gave a reason, or nil for a clause, which is its own reason.
func (s *Solver) twinOf(why reason) twin {
	switch why.kind {
	case byCount:
		return s.counts[why.index]
	case byTerm, byCap:
		return s.sums[s.caps[why.index].sum]
	case byPropagator:
		return s.all[why.index]
	}
	return nil
}

// replay checks that a reason held in time, and that its constraint refutes it without l.
func (s *Solver) replay(causes []Literal, l Literal, why reason, before int) {
	for _, cause := range causes {
		if !s.HeldBefore(cause, before) {
			s.Replay(fmt.Errorf("the reason %v of %d, from %T, has %d, which did not hold yet", causes, l, s.twinOf(why), cause))
		}
	}
	given := map[Literal]bool{l.Not(): true}
	for _, cause := range causes {
		given[cause] = true
	}
	if t := s.twinOf(why); t != nil && !t.Refutes(func(k Literal) bool { return given[k] || s.Fixed(k) && k != l }) {
		s.Replay(fmt.Errorf("%v does not imply %d in %T", causes, l, t))
	}
}

// replayLevel replays the reasons of the latest level, and checks that propagation has left
// no literal open that a twin refutes.
func (s *Solver) replayLevel() {
	defer func(effort int64) { s.Effort = effort }(s.Effort)
	for i := len(s.trail) - 1; len(s.levels) > 0 && i > int(s.levels[len(s.levels)-1].place); i-- {
		s.reasonFor(nil, s.trail[i])
	}
	complete := func(t twin, literals ...Literal) {
		for _, l := range slices.Concat(literals, []Literal{True}) {
			if s.values[l] >= 0 && t.Refutes(func(k Literal) bool { return k == l || s.Holds(k) }) {
				s.Replay(fmt.Errorf("%T has not refuted %d", t, l))
			}
		}
	}
	for _, c := range s.counts {
		complete(c, c.literals...)
	}
	for _, m := range s.sums {
		var literals []Literal
		for _, t := range m.terms {
			literals = append(literals, t.Literal)
		}
		for _, id := range m.caps {
			literals = append(literals, s.caps[id].literal)
		}
		complete(m, literals...)
	}
	for _, p := range s.all {
		for i := 1; i < len(p.watched) && s.Holds(p.watched[0]); i++ { // the first is its guard
			complete(p.Propagator, p.watched[i].Not())
		}
	}
}
