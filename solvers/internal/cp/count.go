package cp

import "slices"

// count lets at most one of some literals be true. If it is exact, a clause has one be.
type count struct {
	literals []Literal
	exact    bool
}

// AddAtMostOne requires that no two of some literals are true.
func (s *Solver) AddAtMostOne(literals ...Literal) { s.addCount(literals, false) }

// AddExactlyOne requires that just one of some literals is true.
func (s *Solver) AddExactlyOne(literals ...Literal) {
	s.AddClause(literals...)
	s.addCount(literals, true)
}

func (s *Solver) addCount(literals []Literal, exact bool) {
	s.backtrack(0)
	open := slices.DeleteFunc(slices.Clone(literals), func(l Literal) bool { return s.values[l] < 0 })
	slices.Sort(open)
	s.Effort += int64(40 + 8*len(literals))
	if at := slices.IndexFunc(open, s.Holds); at >= 0 {
		for _, l := range slices.Delete(open, at, at+1) {
			s.AddClause(l.Not())
		}
		return
	}
	for i := 1; i < len(open); i++ {
		if open[i] == open[i-1] {
			s.AddClause(open[i].Not())
		}
	}
	switch len(open) {
	case 0, 1:
	case 2:
		s.AddClause(open[0].Not(), open[1].Not())
	default:
		for _, l := range open {
			s.join(l, member{kind: byCount, index: int32(len(s.counts))})
		}
		s.counts = append(s.counts, count{open, exact})
		s.held += int64(48 + 4*len(open))
	}
}

// propagateCount follows a literal of a count that has become true.
func (s *Solver) propagateCount(id int32, filled Literal) bool {
	literals := s.counts[id].literals
	s.Effort += int64(8 + 2*len(literals))
	for _, l := range literals {
		if s.values[l] >= 0 && l != filled && !s.imply(l.Not(), reason{byCount, id, int32(filled)}) {
			return false
		}
	}
	return true
}

// Refutes is the plain twin.
func (c count) Refutes(holds func(Literal) bool) bool {
	n := 0
	for _, l := range c.literals {
		if holds(l) {
			n++
		}
	}
	return n > 1
}
