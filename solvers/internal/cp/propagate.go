package cp

// Propagator is a constraint that makes its own deductions.
type Propagator interface {
	// Propagate calls [Solver.Imply] for what follows from the literals that hold, and
	// returns false as soon as that does. The first kept literals of the trail are those
	// that its last call began with. Only [Solver.AddLast] keeps that count; otherwise it is 0.
	Propagate(kept int) bool
	// Explain appends literals that imply l, given the detail that it was implied with.
	// They must be among the first before literals of the trail. Those that hold at the
	// root may be left out.
	Explain(dst []Literal, l Literal, detail int32, before int) []Literal
	// Refutes is the plain twin, which keeps no state. It reports whether the constraint
	// is broken by every assignment in which the given literals hold.
	Refutes(holds func(Literal) bool) bool
}

// propagators schedules them. Each runs once the clauses, counts and sums have nothing left.
type propagators struct {
	all []scheduled
	// waiting lists those that a literal has woken, and last those that run after them.
	waiting, last []int32
	running       int32
}

type scheduled struct {
	Propagator
	woken bool
	// kept is the length of the trail at its last call, or less after a backtrack.
	kept int
	// watched lists the literals that wake it.
	watched []Literal
}

// add makes a propagator run now, and whenever one of some literals becomes true. It must
// make every deduction that its twin confirms about those literals.
func (s *Solver) add(p Propagator, watched []Literal) {
	s.backtrack(0)
	id := int32(len(s.all))
	s.all = append(s.all, scheduled{Propagator: p, watched: watched})
	for _, l := range watched {
		s.join(l, member{kind: byPropagator, index: id})
	}
	s.wake(id)
}

// AddLast makes a costly propagator run in each search when no other has anything left,
// before every decision and before a model is accepted.
func (s *Solver) AddLast(p Propagator) {
	s.backtrack(0)
	s.last = append(s.last, int32(len(s.all)))
	s.all = append(s.all, scheduled{Propagator: p})
}

// Imply is for the propagator that is running. It makes a literal true, and reports false if
// that is a conflict, as it is for False. The detail is given back to its Explain.
func (s *Solver) Imply(l Literal, detail int32) bool {
	return s.imply(l, reason{byPropagator, s.running, detail})
}

func (s *Solver) wake(id int32) {
	if !s.all[id].woken {
		s.all[id].woken, s.waiting = true, append(s.waiting, id)
	}
}

// rewind follows a backtrack. The level that is left had been propagated.
func (s *Solver) rewind() {
	for _, id := range s.waiting {
		s.all[id].woken = false
	}
	s.waiting = s.waiting[:0]
	for _, id := range s.last {
		s.all[id].kept = min(s.all[id].kept, len(s.trail))
	}
}

// propagate makes deductions until there is none left, or reports a conflict. The costly
// propagators run only if it is thorough.
func (s *Solver) propagate(thorough bool) bool {
	for {
		for s.head < len(s.trail) {
			l := s.trail[s.head]
			s.head++
			if !s.propagateClauses(l.Not()) || !s.propagateMembers(l) {
				return false
			}
		}
		if n := len(s.waiting); n > 0 {
			s.running, s.waiting = s.waiting[n-1], s.waiting[:n-1]
			s.all[s.running].woken = false
			if !s.all[s.running].Propagate(0) {
				return false
			}
			continue
		}
		for i := 0; thorough && i < len(s.last) && s.head == len(s.trail); i++ {
			s.running = s.last[i]
			p := &s.all[s.running]
			kept := p.kept
			p.kept = len(s.trail)
			if !p.Propagate(kept) {
				return false
			}
		}
		if s.head == len(s.trail) {
			return true
		}
	}
}

func (s *Solver) propagateMembers(l Literal) bool {
	for _, m := range s.members[l] {
		ok := true
		switch m.kind {
		case byCount:
			ok = s.propagateCount(m.index, l)
		case byTerm:
			ok = s.takeTerm(s.sums[m.index], m.detail)
		case byCap:
			ok = s.takeCap(m.index)
		default:
			s.Effort += 3
			s.wake(m.index)
		}
		if !ok {
			return false
		}
	}
	return true
}

// explain appends the true literals, from before a place on the trail, that imply l.
func (s *Solver) explain(dst []Literal, l Literal, why reason, before int) []Literal {
	start := len(dst)
	switch why.kind {
	case byPair:
		dst = append(dst, Literal(why.index).Not())
	case byClause:
		for _, other := range s.literals(why.index) {
			if other != l {
				dst = append(dst, other.Not())
			}
		}
	case byCount:
		dst = append(dst, Literal(why.detail))
	case byTerm:
		c := s.caps[why.index]
		m := s.sums[c.sum]
		dst = s.explainSum(append(dst, c.literal), m, c.bound-m.terms[why.detail].Weight, before)
	case byCap:
		c := s.caps[why.index]
		dst = s.explainSum(dst, s.sums[c.sum], c.bound, before)
	case byPropagator:
		dst = s.all[why.index].Explain(dst, l, why.detail, before)
	}
	s.Effort += int64(15 + 4*(len(dst)-start))
	if s.Replay != nil {
		s.replay(dst[start:], l, why, before)
	}
	return dst
}

// reasonFor is explain for a literal of the trail that is no decision.
func (s *Solver) reasonFor(dst []Literal, l Literal) []Literal {
	v := &s.variables[l.Variable()]
	return s.explain(dst, l, v.reason, int(v.place))
}
