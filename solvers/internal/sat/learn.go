package sat

import (
	"cmp"
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// analysis is the scratch space of conflict analysis.
type analysis struct {
	conflict, clause, buffer []Literal
	seen                     []bool
	marked, pending, glued   []int32
}

func (s *Solver) see(x int32) {
	s.seen[x], s.marked = true, append(s.marked, x)
}

// forgetSince clears the marks after the first n.
func (s *Solver) forgetSince(n int) {
	for _, x := range s.marked[n:] {
		s.seen[x] = false
	}
	s.marked = s.marked[:n]
}

// learn resolves the conflict down to its first unique implication point, adds
// the clause, and jumps back to where that makes its first literal true.
func (s *Solver) learn() {
	level := int32(len(s.levels))
	s.clause = append(s.clause[:0], True)
	open, at := 0, len(s.trail)
	for causes := s.conflict; ; causes = s.causes(s.trail[at].variable()) {
		s.Effort += int64(10 + 6*len(causes))
		for _, l := range causes {
			x := l.variable()
			if s.seen[x] || s.variables[x].level == 0 {
				continue
			}
			s.see(x)
			if s.bump(x); s.variables[x].level == level {
				open++
			} else {
				s.clause = append(s.clause, l)
			}
		}
		for at--; !s.seen[s.trail[at].variable()]; {
			at--
		}
		if open--; open == 0 {
			break
		}
	}
	s.clause[0] = s.trail[at].Not()
	rest := slices.DeleteFunc(s.clause[1:], s.isImplied)
	s.clause = s.clause[:1+len(rest)]
	s.forgetSince(0)
	s.jumpBack()
	s.increment /= tuning.ActivityDecay
}

func (s *Solver) jumpBack() {
	if len(s.clause) == 1 {
		s.backtrack(0)
		s.assign(s.clause[0], reason{})
		return
	}
	s.glued = s.glued[:0]
	for i := 1; i < len(s.clause); i++ {
		s.glued = append(s.glued, s.levelOf(s.clause[i]))
		if s.levelOf(s.clause[i]) > s.levelOf(s.clause[1]) {
			s.clause[1], s.clause[i] = s.clause[i], s.clause[1]
		}
	}
	slices.Sort(s.glued)
	s.backtrack(int(s.levelOf(s.clause[1])))
	s.assign(s.clause[0], s.attach(s.clause, 1+len(slices.Compact(s.glued))))
}

func (s *Solver) levelOf(l Literal) int32 { return s.variables[l.variable()].level }

// isImplied reports whether a literal of the new clause follows from the others,
// by a short chain of reasons.
func (s *Solver) isImplied(l Literal) bool {
	const mostSteps = 32
	before := len(s.marked)
	s.pending = append(s.pending[:0], l.variable())
	for i := 0; i < len(s.pending); i++ {
		if i == mostSteps || s.variables[s.pending[i]].reason.kind == decided {
			s.forgetSince(before)
			return false
		}
		causes := s.causes(s.pending[i])
		s.Effort += int64(10 + 3*len(causes))
		for _, cause := range causes {
			if x := cause.variable(); !s.seen[x] && s.variables[x].level > 0 {
				s.see(x)
				s.pending = append(s.pending, x)
			}
		}
	}
	return true
}

func (s *Solver) bump(x int32) {
	const huge = 1e100
	v := &s.variables[x]
	if v.activity += s.increment; s.order.Has(x) {
		s.order.Set(x, -v.activity)
	}
	if s.Effort += 15; v.activity > huge {
		for y := range s.variables {
			s.variables[y].activity /= huge
		}
		s.order.Scale(1 / huge)
		s.increment /= huge
	}
}

// core returns the assumptions that make one of them false, with that one.
func (s *Solver) core(failed Literal) []Literal {
	core := []Literal{failed}
	s.see(failed.variable())
	for i := len(s.trail) - 1; len(s.levels) > 0 && i >= int(s.levels[0]); i-- {
		x := s.trail[i].variable()
		if s.Effort += 3; !s.seen[x] {
			continue
		}
		if s.variables[x].reason.kind == decided {
			core = append(core, s.trail[i])
		}
		for _, l := range s.causes(x) {
			if !s.seen[l.variable()] {
				s.see(l.variable())
			}
		}
	}
	s.forgetSince(0)
	return core
}

// forgetClauses drops the half of the learnt clauses that span most levels.
// Nothing may be decided.
func (s *Solver) forgetClauses() {
	const dropped, precious = -1, 3
	slices.SortStableFunc(s.learnt, func(a, b int32) int { return cmp.Or(cmp.Compare(s.arena[a+1], s.arena[b+1]), cmp.Compare(b, a)) })
	for _, clause := range s.learnt[len(s.learnt)/2:] {
		if s.arena[clause+1] > precious {
			s.arena[clause+1] = dropped
		}
	}
	for l, watches := range s.watches {
		s.watches[l] = slices.DeleteFunc(watches, func(w watch) bool { return w.clause != pair })
	}
	old := s.arena
	s.arena, s.learnt = s.arena[:0], s.learnt[:0]
	for len(old) > 0 {
		glue, literals := old[1], old[header:][:old[0]]
		if old = old[header+len(literals):]; glue != dropped {
			s.attach(literals, int(glue))
		}
	}
	s.Effort += int64(10*len(s.arena) + 5*len(s.watches))
	s.mostKept = max(s.mostKept+300, len(s.learnt)*3/2)
}
