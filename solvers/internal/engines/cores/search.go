// Package cores is the engine that raises a lower bound by finding cores: sets of
// costs that cannot all be avoided. It has a solver that learns from conflicts. It is the OLL algorithm of
// Andres, Kaufmann, Matheis and Schaub (2012), with heavy costs taken first. It
// suits problems of hard constraints and a few sizes of penalty, where moving
// cost between neighbours proves little.
//
// Invariant: the total of every assignment below the ceiling is the bound plus
// the weights of the charges that it makes true.
package cores

import (
	"context"
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
	"github.com/monoidgen/monoidgen/solvers/internal/multiword"
	"github.com/monoidgen/monoidgen/solvers/internal/sat"
)

// Search is a search that can be run in slices. Every total is its bound plus
// the weights of the charges whose literals are true.
type Search[C multiword.Int] struct {
	solver *sat.Solver
	values [][]sat.Literal // for each value of each variable
	found  func(assignment []int) (ceiling C)

	bound, ceiling C
	charges        []charge[C]
	index          map[sat.Literal]int
	// Charges of at least stratum are assumed away.
	stratum C
	// waiting holds the charges that cores have made, which join the others once
	// those have no core left.
	waiting []charge[C]
}

type charge[C multiword.Int] struct {
	literal sat.Literal
	weight  C
	count   *count[C] // if it counts the literals of a core
}

// count says that more than allowed of some literals are true, at a price each.
type count[C multiword.Int] struct {
	literals []sat.Literal
	allowed  int
	price    C
}

// NewSearch prepares a search for totals below a ceiling. It calls found with each
// assignment that it comes on, which returns the ceiling from then on.
func NewSearch[C multiword.Int](ctx context.Context, net *costnet.Net[C], ceiling C, found func(assignment []int) C) *Search[C] {
	s := &Search[C]{solver: sat.New(), found: found, bound: net.Constant, ceiling: ceiling, index: make(map[sat.Literal]int), stratum: multiword.Inf[C]()}
	s.encode(ctx, net)
	s.lowerStratum()
	return s
}

func (s *Search[C]) charge(l sat.Literal, weight C, c *count[C]) {
	if i, known := s.index[l]; known {
		s.charges[i].weight = multiword.Sum(s.charges[i].weight, weight)
		return
	}
	s.index[l], s.charges = len(s.charges), append(s.charges, charge[C]{l, weight, c})
}

// Beat makes the search look only for totals below a value.
func (s *Search[C]) Beat(value C) { s.ceiling = multiword.Min(s.ceiling, value) }

// Bound returns a total that no assignment is below, unless the search was told
// to beat a lower one.
func (s *Search[C]) Bound() C { return multiword.Min(s.bound, s.ceiling) }

// Effort returns the effort so far, in about nanoseconds.
func (s *Search[C]) Effort() int64 { return s.solver.Effort }

// Nodes returns the number of guesses so far.
func (s *Search[C]) Nodes() int64 { return s.solver.Decisions }

// Bytes estimates the memory in use.
func (s *Search[C]) Bytes() int64 { return s.solver.Bytes() }

// Run spends about that much effort, or less if the bound reaches the ceiling.
func (s *Search[C]) Run(ctx context.Context, effort int64) {
	for stop := s.solver.Effort + effort; multiword.Less(s.bound, s.ceiling) && s.solver.Effort < stop && ctx.Err() == nil; {
		switch outcome, core := s.solver.Solve(ctx, s.assumptions(), stop); outcome {
		case sat.Satisfied:
			s.report()
			if !s.admitWaiting() {
				s.lowerStratum()
			}
		case sat.Refuted:
			s.relax(s.shrink(ctx, core))
		}
	}
}

// assumptions forbids the charges that the ceiling leaves no room for, and
// returns the negations of the others in the stratum.
func (s *Search[C]) assumptions() (literals []sat.Literal) {
	var zero C
	gap := multiword.Sub(s.ceiling, s.bound)
	s.solver.Effort += int64(4 * len(s.charges))
	for i := range s.charges {
		switch c := &s.charges[i]; {
		case !multiword.Less(c.weight, gap):
			s.solver.AddClause(c.literal.Not())
			c.weight = zero
		case !multiword.Less(c.weight, s.stratum):
			literals = append(literals, c.literal.Not())
		}
	}
	return literals
}

// lowerStratum takes in the heaviest charges left, and those above half of them.
func (s *Search[C]) lowerStratum() {
	var heaviest C
	for _, c := range s.charges {
		if multiword.Less(c.weight, s.stratum) {
			heaviest = multiword.Max(heaviest, c.weight)
		}
	}
	s.stratum = multiword.Add(multiword.Div(heaviest, 2), multiword.Of[C](1))
}

func (s *Search[C]) report() {
	assignment := make([]int, len(s.values))
	for x, literals := range s.values {
		assignment[x] = slices.IndexFunc(literals, s.solver.Holds)
	}
	s.solver.Effort += s.solver.Bytes() / 8
	s.Beat(s.found(assignment))
}

// shrink drops from a core the assumptions that a short search shows it does not
// need. Small cores make counts that propagate well.
func (s *Search[C]) shrink(ctx context.Context, core []sat.Literal) []sat.Literal {
	const effortPerTry, effortPerCore = 200e3, 5e6
	stop := s.solver.Effort + effortPerCore
	for needed := 0; needed < len(core) && len(core) > 1 && s.solver.Effort < stop && ctx.Err() == nil; {
		rest := slices.Delete(slices.Clone(core), needed, needed+1)
		outcome, smaller := s.solver.Solve(ctx, rest, s.solver.Effort+effortPerTry)
		if outcome != sat.Refuted {
			needed++
			continue
		}
		outside := func(l sat.Literal) bool { return !slices.Contains(smaller, l) }
		needed = len(slices.DeleteFunc(slices.Clone(rest[:needed]), outside))
		core = slices.DeleteFunc(rest, outside)
	}
	return core
}

// relax pays the least weight of a core now, since one of its charges is certain,
// and charges that again for each further one.
func (s *Search[C]) relax(core []sat.Literal) {
	least := multiword.Inf[C]()
	literals := make([]sat.Literal, len(core))
	for i, l := range core {
		literals[i], least = l.Not(), multiword.Min(least, s.charges[s.index[l.Not()]].weight)
	}
	s.bound = multiword.Sum(s.bound, least)
	for _, l := range literals {
		c := &s.charges[s.index[l]]
		if c.weight = multiword.Sub(c.weight, least); c.count != nil {
			s.wait(count[C]{c.count.literals, c.count.allowed + 1, c.count.price})
			c.count = nil
		}
	}
	s.solver.AddClause(literals...)
	s.wait(count[C]{literals, 1, least})
}

func (s *Search[C]) wait(c count[C]) {
	if c.allowed < len(c.literals) {
		s.waiting = append(s.waiting, charge[C]{weight: c.price, count: &c})
	}
}

// admitWaiting gives each waiting count a literal, and reports whether there was
// any.
func (s *Search[C]) admitWaiting() bool {
	for _, w := range s.waiting {
		more, n := s.solver.NewLiteral(), int64(len(w.count.literals))
		s.solver.AddSum(append(ones(w.count.literals), sat.Term{Literal: more.Not(), Weight: n - int64(w.count.allowed)}), n)
		s.charge(more, w.weight, w.count)
	}
	admitted := len(s.waiting) > 0
	s.waiting = s.waiting[:0]
	return admitted
}
