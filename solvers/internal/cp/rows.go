package cp

import "iter"

// Clauses yields each clause that was given, in a slice that the caller must neither keep nor
// change. Those that hold at the root may be left out, and so may false literals.
func (s *Solver) Clauses() iter.Seq[[]Literal] {
	return func(yield func([]Literal) bool) {
		var pair [2]Literal
		for l, list := range s.watches {
			for _, w := range list {
				pair = [2]Literal{Literal(l), w.blocker}
				if w.clause == givenPair && Literal(l) < w.blocker && !yield(pair[:]) {
					return
				}
			}
		}
		for at := int32(0); int(at) < len(s.arena); at += header + int32(s.arena[at]) {
			if s.arena[at+glueAt] == 0 && !yield(s.literals(at)) {
				return
			}
		}
	}
}

// Counts yields each set of three or more literals of which at most one is true, and whether
// one must be. The caller must not change it.
func (s *Solver) Counts() iter.Seq2[[]Literal, bool] {
	return func(yield func([]Literal, bool) bool) {
		for _, c := range s.counts {
			if !yield(c.literals, c.exact) {
				return
			}
		}
	}
}

// Sums returns the sums, in the order in which they were made. The caller must not change it.
func (s *Solver) Sums() []*Sum { return s.sums }

// Caps yields the bound and the literal of each of a sum's caps, the lowest first.
func (m *Sum) Caps() iter.Seq2[int64, Literal] {
	return func(yield func(int64, Literal) bool) {
		for _, id := range m.caps {
			if c := m.solver.caps[id]; !yield(m.base+m.step*c.bound, c.literal) {
				return
			}
		}
	}
}
