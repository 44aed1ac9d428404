// Package cp decides constraints over booleans under assumptions, by propagation and
// conflict-driven clause learning. It knows no problem and no algebra.
//
// Beside clauses it has counts (at most one), weighted sums, tables and
// all-differents, and takes any other [Propagator]. These give the reason for a
// deduction only when a conflict needs it, as in lazy clause generation (Ohrimenko,
// Stuckey and Codish, 2009). The search follows MiniSat (Eén and Sörensson, 2003),
// with the restarts and clause tiers of Glucose (Audemard and Simon, 2009).
//
// Invariant: every literal on the trail is a decision, or follows from one
// constraint and the literals before it. [Solver.Replay] checks that.
//
// Constraints are added at the root, so adding one takes back every decision.
package cp

import (
	"github.com/monoidgen/monoidgen/solvers/internal/heap"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// Literal is a variable, times two, plus one if it is negated.
type Literal int32

// True always holds, and False never does.
const (
	True Literal = iota
	False
)

// Not returns the negation.
func (l Literal) Not() Literal { return l ^ 1 }

// Variable returns the number of the literal's variable.
func (l Literal) Variable() int32 { return int32(l >> 1) }

// Solver holds the constraints, and what it has learnt from them.
type Solver struct {
	// values has 1 for each true literal, and -1 for each false one.
	values    []int8
	variables []variable
	trail     []Literal
	levels    []level
	head      int // the first literal not yet propagated
	// assumed has the assumptions in force, which take the first levels.
	assumed []Literal
	refuted bool
	// broken is the false literal that a constraint has implied, and brokenBy says which.
	broken   Literal
	brokenBy reason

	clauses
	// members has, for each literal, the other constraints to visit when it becomes true.
	members [][]member
	counts  []count
	sums    []*Sum
	caps    []sumCap
	// undo lists the sums that have taken in a literal of the trail: a term, or a cap
	// if the number is complemented.
	undo []int32
	propagators

	analysis
	order     heap.Min
	activity  []float64
	increment float64
	strategy
	call call

	held int64 // bytes in constraints other than clauses

	// Effort counts the work done, in about nanoseconds. A propagator adds its own.
	Effort               int64
	Decisions, Conflicts int64
	// Branch, unless it is nil, is asked for each decision. It returns a literal that
	// has no value, or True to leave the choice to the solver.
	Branch func() Literal
	// Restart, unless it is nil, is asked before each decision whether to take them all back.
	Restart func() bool
	// Replay, unless it is nil, is told of each reason that the plain twin of its
	// constraint does not confirm, and of each deduction that was missed. It is slow.
	Replay func(fault error)
}

type variable struct {
	level, place int32
	reason       reason
}

// level says where a decision stands on the trail, and how long the undo list was.
type level struct{ place, undo int32 }

// reason says why a literal is true.
type reason struct {
	kind kind
	// index is the other literal of a pair, or the number of a clause, a count, a cap
	// or a propagator. detail is the literal that filled the count, the position of
	// the sum's term, or the propagator's own.
	index, detail int32
}

type kind uint8

const (
	decided kind = iota
	byPair
	byClause
	byCount
	byTerm
	byCap
	byPropagator
)

// member is the place of a literal in a constraint. Its kind and index are those of a reason,
// except that a term has the number of its sum.
type member = reason

// New returns a solver with no constraints.
func New() *Solver {
	s := &Solver{increment: 1}
	s.nextReduction, s.modeEnds = tuning.FirstReduction, tuning.FirstMode
	s.assign(s.NewLiteral(), reason{})
	return s
}

// NewLiteral returns a new variable's literal, which the solver first guesses is false.
func (s *Solver) NewLiteral() Literal {
	l := Literal(len(s.values))
	s.values, s.variables = append(s.values, 0, 0), append(s.variables, variable{})
	s.watches, s.members = append(s.watches, nil, nil), append(s.members, nil, nil)
	s.marks, s.activity = append(s.marks, 0), append(s.activity, 0)
	s.saved, s.wanted = append(s.saved, l.Not()), append(s.wanted, True)
	s.order.Set(l.Variable(), 0)
	s.Effort += 150
	return l
}

// Variables returns the number of variables.
func (s *Solver) Variables() int { return len(s.variables) }

// Holds reports whether a literal is true now: in the model, just after a search has
// found one.
func (s *Solver) Holds(l Literal) bool { return s.values[l] > 0 }

// Open reports whether a literal has no value now.
func (s *Solver) Open(l Literal) bool { return s.values[l] == 0 }

// Fixed reports whether a literal is true at the root, and so in every model.
func (s *Solver) Fixed(l Literal) bool {
	return s.values[l] > 0 && s.variables[l.Variable()].level == 0
}

// HeldBefore reports whether a literal is among that many first ones of the trail.
func (s *Solver) HeldBefore(l Literal, place int) bool {
	return s.values[l] > 0 && int(s.variables[l.Variable()].place) < place
}

// Trail returns the true literals in the order in which they became so. The caller
// must not change it.
func (s *Solver) Trail() []Literal { return s.trail }

// Refuted reports whether the solver has found that no model is left.
func (s *Solver) Refuted() bool { return s.refuted }

// Depth returns the number of assumptions and decisions in force.
func (s *Solver) Depth() int { return len(s.levels) }

// Bytes estimates the memory in use.
func (s *Solver) Bytes() int64 {
	const bytesPerVariable, bytesPerClause = 220, 24
	return s.held + int64(6*len(s.arena)+bytesPerClause*s.attached+bytesPerVariable*len(s.variables))
}

func (s *Solver) assign(l Literal, why reason) {
	s.values[l], s.values[l.Not()] = 1, -1
	s.variables[l.Variable()] = variable{int32(len(s.levels)), int32(len(s.trail)), why}
	s.trail = append(s.trail, l)
}

// imply makes a literal true, and reports false if that is a conflict.
func (s *Solver) imply(l Literal, why reason) bool {
	switch s.values[l] {
	case 0:
		s.assign(l, why)
	case -1:
		s.broken, s.brokenBy = l, why
		return false
	}
	return true
}

func (s *Solver) join(l Literal, m member) {
	const bytesPerMember = 20
	s.members[l] = append(s.members[l], m)
	s.held += bytesPerMember
	s.Effort += 40
}

// open begins a level, with a decision unless that is true already.
func (s *Solver) open(l Literal) {
	s.levels = append(s.levels, level{int32(len(s.trail)), int32(len(s.undo))})
	if s.values[l] == 0 {
		s.assign(l, reason{})
	}
}

// backtrack keeps that many levels.
func (s *Solver) backtrack(depth int) {
	if depth >= len(s.levels) {
		return
	}
	to := s.levels[depth]
	for _, l := range s.trail[to.place:] {
		x := l.Variable()
		s.values[l], s.values[l.Not()], s.saved[x] = 0, 0, l
		if !s.order.Has(x) {
			s.order.Set(x, -s.activity[x])
		}
	}
	for i := len(s.undo) - 1; i >= int(to.undo); i-- {
		if id := s.undo[i]; id >= 0 {
			s.sums[id].dropTerm()
		} else {
			s.sums[^id].dropCap()
		}
	}
	s.Effort += int64(12*(len(s.trail)-int(to.place)) + 4*(len(s.undo)-int(to.undo)))
	s.trail, s.undo, s.levels, s.head = s.trail[:to.place], s.undo[:to.undo], s.levels[:depth], int(to.place)
	s.assumed = s.assumed[:min(len(s.assumed), depth)]
	s.rewind()
}

// Root takes back every decision and propagates. It reports false if the constraints
// have been refuted.
func (s *Solver) Root() bool {
	s.backtrack(0)
	s.refuted = s.refuted || !s.propagate(false)
	return !s.refuted
}
