package cp

import (
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// analysis is the scratch space of learning.
type analysis struct {
	marks  []mark
	marked []int32
	// clause is what is being learnt, and reasons a stack of explanations.
	clause, reasons []Literal
	// A level is in the clause if its stamp is the latest.
	stamps []int64
	stamp  int64
}

type mark uint8

const (
	inClause mark = 1 + iota
	redundant
	needed
)

func (s *Solver) setMark(x int32, m mark) { s.marks[x], s.marked = m, append(s.marked, x) }

func (s *Solver) clearMarks() {
	for _, x := range s.marked {
		s.marks[x] = 0
	}
	s.marked = s.marked[:0]
}

func (s *Solver) levelOf(l Literal) int { return int(s.variables[l.Variable()].level) }

// learn follows a conflict: it adds the clause of the first unique implication point,
// and goes back to where that implies a literal.
func (s *Solver) learn() {
	s.Conflicts++
	s.reasons = append(s.explain(s.reasons[:0], s.broken, s.brokenBy, len(s.trail)), s.broken.Not())
	s.use(s.brokenBy)
	depth := 0
	for _, l := range s.reasons {
		depth = max(depth, s.levelOf(l))
	}
	if depth == 0 {
		s.refuted = true
		return
	}
	s.resolve(depth)
	s.glue(s.clause)
	s.clause = append(s.clause[:1], slices.DeleteFunc(s.clause[1:], func(l Literal) bool { return s.follows(l.Not(), 0) })...)
	s.clearMarks()

	glue, back := s.glue(s.clause), 0
	for i := 1; i < len(s.clause); i++ {
		if at := s.levelOf(s.clause[i]); at > back {
			back, s.clause[1], s.clause[i] = at, s.clause[i], s.clause[1]
		}
	}
	s.observe(glue)
	s.backtrack(back)
	if len(s.clause) == 1 {
		s.assign(s.clause[0], reason{})
	} else {
		s.assign(s.clause[0], s.attach(s.clause, glue))
	}
}

// resolve replaces the conflict's literals of its deepest level by their reasons, until
// one is left. That comes first in the clause.
func (s *Solver) resolve(depth int) {
	s.clause = append(s.clause[:0], True)
	for pending, at := 0, len(s.trail); ; {
		for _, l := range s.reasons {
			x := l.Variable()
			if s.marks[x] != 0 || s.variables[x].level == 0 {
				continue
			}
			s.setMark(x, inClause)
			s.bump(x)
			if s.levelOf(l) == depth {
				pending++
			} else {
				s.clause = append(s.clause, l.Not())
			}
		}
		for at--; s.marks[s.trail[at].Variable()] == 0; {
			at--
		}
		l := s.trail[at]
		if pending--; pending == 0 {
			s.clause[0], s.reasons = l.Not(), s.reasons[:0]
			return
		}
		s.use(s.variables[l.Variable()].reason)
		s.reasons = s.reasonFor(s.reasons[:0], l)
	}
}

// use notes that a learnt clause has taken part in a conflict.
func (s *Solver) use(why reason) {
	if why.kind != byClause || s.arena[why.index+glueAt] == 0 {
		return
	}
	glue := min(s.arena[why.index+glueAt], Literal(s.glue(s.literals(why.index))))
	s.arena[why.index+glueAt], s.arena[why.index+livesAt] = glue, 1
	if glue <= tuning.LastingGlue {
		s.arena[why.index+livesAt] = 2
	}
}

// glue stamps the levels of some literals, and counts them. The assumptions count as one.
func (s *Solver) glue(literals []Literal) int {
	for len(s.stamps) <= len(s.levels) {
		s.stamps = append(s.stamps, 0)
	}
	s.stamp++
	s.Effort += int64(2 * len(literals))
	free, assumed := 0, 0
	for _, l := range literals {
		switch at := s.levelOf(l); {
		case s.stamps[at] == s.stamp:
		case at > len(s.assumed):
			s.stamps[at], free = s.stamp, free+1
		default:
			s.stamps[at], assumed = s.stamp, 1
		}
	}
	return free + assumed
}

// follows reports whether the other literals of the clause imply a true literal.
func (s *Solver) follows(l Literal, nesting int) bool {
	v := &s.variables[l.Variable()]
	if v.reason.kind == decided || nesting > tuning.MinimiseDepth || s.stamps[v.level] != s.stamp {
		return false
	}
	start := len(s.reasons)
	s.reasons = s.reasonFor(s.reasons, l)
	all := true
	for i, end := start, len(s.reasons); all && i < end; i++ {
		cause := s.reasons[i]
		x := cause.Variable()
		switch {
		case s.variables[x].level == 0:
		case s.marks[x] != 0:
			all = s.marks[x] != needed
		case s.follows(cause, nesting+1):
			s.setMark(x, redundant)
		default:
			s.setMark(x, needed)
			all = false
		}
	}
	s.reasons = s.reasons[:start]
	return all
}

// core returns an assumption that is false, after the assumptions that make it so.
func (s *Solver) core(failed Literal) []Literal {
	core := []Literal{failed}
	if s.levelOf(failed) == 0 {
		return core
	}
	s.setMark(failed.Variable(), inClause)
	for at, pending := int(s.variables[failed.Variable()].place), 1; pending > 0; at-- {
		l := s.trail[at]
		s.Effort += 2
		if s.marks[l.Variable()] == 0 {
			continue
		}
		pending--
		if s.variables[l.Variable()].reason.kind == decided {
			core = append(core, l)
			continue
		}
		s.reasons = s.reasonFor(s.reasons[:0], l)
		for _, cause := range s.reasons {
			if x := cause.Variable(); s.marks[x] == 0 && s.variables[x].level > 0 {
				s.setMark(x, inClause)
				pending++
			}
		}
	}
	s.clearMarks()
	slices.Reverse(core)
	return core
}
