package cp

import (
	"cmp"
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// clauses holds those that were given and those that were learnt. One of two
// literals is only in the watches.
type clauses struct {
	// A clause is its header and its literals, of which the first two are watched.
	arena   []Literal
	learnt  []int32
	watches [][]watch // for each literal, the clauses to visit when it fails
	// attached counts the clauses.
	attached      int
	nextReduction int64
	reductions    int64
	scratch       []Literal
}

// The cells of a clause's header.
const (
	sizeAt = iota
	// glueAt has the number of levels among its literals, or 0 if it was given.
	glueAt
	// livesAt has the number of reductions that it will survive without being used.
	livesAt
	// resumeAt has the position at which the last search for a watch ended.
	resumeAt
	header
)

// These stand in a watch in place of the index of a clause of two literals.
const (
	givenPair  = -1
	learntPair = -2
)

type watch struct {
	clause  int32
	blocker Literal // another literal of the clause: if it is true, so is the clause
}

func (s *Solver) literals(clause int32) []Literal {
	return s.arena[clause+header : clause+header+int32(s.arena[clause])]
}

// AddClause requires that one of some literals is true.
func (s *Solver) AddClause(literals ...Literal) {
	s.backtrack(0)
	s.Effort += int64(20 + 8*len(literals))
	s.scratch = s.scratch[:0]
	for _, l := range literals {
		switch {
		case s.values[l] > 0:
			return
		case s.values[l] == 0:
			s.scratch = append(s.scratch, l)
		}
	}
	slices.Sort(s.scratch)
	s.scratch = slices.Compact(s.scratch)
	for i := 1; i < len(s.scratch); i++ {
		if s.scratch[i] == s.scratch[i-1].Not() {
			return
		}
	}
	switch len(s.scratch) {
	case 0:
		s.refuted = true
	case 1:
		s.assign(s.scratch[0], reason{})
	default:
		s.attach(s.scratch, 0)
	}
}

// attach stores a clause, and returns the reason that it is for its first literal.
func (s *Solver) attach(literals []Literal, glue int) reason {
	a, b := literals[0], literals[1]
	why, index := reason{kind: byPair, index: int32(b)}, int32(givenPair)
	switch {
	case len(literals) > 2:
		index = int32(len(s.arena))
		why = reason{kind: byClause, index: index}
		s.arena = append(append(s.arena, Literal(len(literals)), Literal(glue), 1, 2), literals...)
		if glue > 0 {
			s.learnt = append(s.learnt, index)
		}
	case glue > 0:
		index = learntPair
	}
	s.watches[a], s.watches[b] = append(s.watches[a], watch{index, b}), append(s.watches[b], watch{index, a})
	s.attached++
	s.Effort += 80
	return why
}

// propagateClauses visits the clauses that watch a literal which has failed.
func (s *Solver) propagateClauses(failed Literal) bool {
	list, values, kept, visited := s.watches[failed], s.values, 0, 0
	ok, i := true, 0
visits:
	for ok && i < len(list) {
		w := list[i]
		i++
		switch {
		case values[w.blocker] > 0:
		case w.clause < 0:
			ok = s.imply(w.blocker, reason{kind: byPair, index: int32(failed)})
		default:
			visited += 12
			literals := s.literals(w.clause)
			other := literals[0] ^ literals[1] ^ failed
			if w.blocker = other; values[other] > 0 {
				break
			}
			resume := int(s.arena[w.clause+resumeAt])
			for n, k := len(literals)-2, resume; n > 0; n-- {
				if l := literals[k]; values[l] >= 0 {
					literals[0], literals[1], literals[k] = other, l, failed
					s.arena[w.clause+resumeAt] = Literal(k)
					s.watches[l] = append(s.watches[l], w)
					visited += len(literals) - n + 4
					continue visits
				}
				if k++; k == len(literals) {
					k = 2
				}
			}
			visited += len(literals)
			ok = s.imply(other, reason{kind: byClause, index: w.clause})
		}
		list[kept] = w
		kept++
	}
	if kept < i {
		s.watches[failed] = list[:kept+copy(list[kept:], list[i:])]
	}
	s.Effort += int64(15 + 2*i + visited)
	return ok
}

// reduce forgets the worse half of the learnt clauses that have not been used of late.
// It takes back every decision.
func (s *Solver) reduce() {
	s.reductions++
	s.nextReduction = s.Conflicts + tuning.FirstReduction + tuning.ReductionGrowth*s.reductions
	if !s.Root() {
		return
	}
	var idle []int32
	for _, c := range s.learnt {
		switch {
		case s.arena[c+glueAt] <= tuning.KeptGlue && s.arena[c+sizeAt] <= tuning.KeptSize:
		case s.arena[c+livesAt] > 0:
			s.arena[c+livesAt]--
		default:
			idle = append(idle, c)
		}
	}
	slices.SortFunc(idle, func(a, b int32) int {
		return cmp.Or(cmp.Compare(s.arena[a+glueAt], s.arena[b+glueAt]), cmp.Compare(s.arena[a+sizeAt], s.arena[b+sizeAt]), cmp.Compare(b, a))
	})
	for _, c := range idle[len(idle)/4:] {
		s.arena[c+glueAt] = -1
	}
	s.collect()
}

// collect moves the clauses together, without those that are forgotten or hold at the
// root, and without false literals. Propagation must be complete.
func (s *Solver) collect() {
	s.attached = 0
	for l, list := range s.watches {
		if len(list) == 0 {
			continue
		}
		if s.values[l] != 0 {
			s.watches[l] = nil
			continue
		}
		s.watches[l] = slices.DeleteFunc(list, func(w watch) bool { return w.clause >= 0 || s.values[w.blocker] != 0 })
		s.attached += len(s.watches[l])
		s.Effort += int64(5 + 2*len(list))
	}
	old := s.arena
	s.arena, s.learnt, s.attached = s.arena[:0], s.learnt[:0], s.attached/2
	for at := 0; at < len(old); {
		glue, lives, literals := old[at+glueAt], old[at+livesAt], old[at+header:at+header+int(old[at])]
		at += header + len(literals)
		if glue < 0 || slices.ContainsFunc(literals, s.Holds) {
			continue
		}
		literals = slices.DeleteFunc(literals, func(l Literal) bool { return s.values[l] < 0 })
		if why := s.attach(literals, int(glue)); why.kind == byClause {
			s.arena[why.index+livesAt] = lives
		}
		s.Effort -= 50
	}
	s.Effort += int64(2*len(old) + len(s.watches))
}
