package cores

import (
	"maps"
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/cp"
	"github.com/monoidgen/monoidgen/solvers/internal/goal"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// objective is a sum as the cores have restated it.
type objective struct {
	bound   int64
	charges []charge
	index   map[cp.Literal]int
	// waiting holds the counts that cores have made. They become charges once the others have no core
	// left, which keeps cores small (Berg and Järvisalo, 2017).
	waiting []count
}

type charge struct {
	literal cp.Literal
	weight  int64
	// next is the count that takes over when this one is certain. Its tally is nil if there is none.
	next count
}

// count charges a price if more than allowed of a core's literals are true.
type count struct {
	tally   *cp.Tally
	allowed int
	price   int64
}

func newObjective(sum *cp.Sum) *objective {
	terms, constant := sum.Terms()
	o := &objective{bound: constant, index: make(map[cp.Literal]int, len(terms))}
	for _, t := range terms {
		o.charge(t.Literal, t.Weight, count{})
	}
	return o
}

func (o *objective) clone() *objective {
	return &objective{o.bound, slices.Clone(o.charges), maps.Clone(o.index), slices.Clone(o.waiting)}
}

func (o *objective) charge(l cp.Literal, weight int64, next count) {
	if i, known := o.index[l]; known {
		o.charges[i].weight += weight
		o.wait(next)
		return
	}
	o.index[l], o.charges = len(o.charges), append(o.charges, charge{l, weight, next})
}

func (o *objective) wait(c count) {
	if c.tally != nil {
		o.waiting = append(o.waiting, c)
	}
}

// admit makes charges of the waiting counts, and reports whether there was any.
func (o *objective) admit() bool {
	waiting := o.waiting
	o.waiting = nil
	for _, c := range waiting {
		if within := c.tally.AtMost(c.allowed); within != cp.True {
			o.charge(within.Not(), c.price, count{c.tally, c.allowed + 1, c.price})
		}
	}
	return len(waiting) > 0
}

// terms returns terms that add up to the sum.
func (o *objective) terms() []cp.Term {
	terms, counts := []cp.Term{{Literal: cp.True, Weight: o.bound}}, slices.Clone(o.waiting)
	for _, c := range o.charges {
		terms = append(terms, cp.Term{Literal: c.literal, Weight: c.weight})
		if c.next.tally != nil {
			counts = append(counts, c.next)
		}
	}
	for _, c := range counts {
		for ; c.tally.AtMost(c.allowed) != cp.True; c.allowed++ {
			terms = append(terms, cp.Term{Literal: c.tally.AtMost(c.allowed).Not(), Weight: c.price})
		}
	}
	return terms
}

// minimise is a [goal.Method].
func (o *objective) minimise(a *goal.Aim) {
	stratum := o.stratumBelow(cp.MostWeight)
	var assumptions []cp.Literal
	for !a.Over() {
		o.settle(a)
		if len(a.Given) == 0 {
			a.Measure.Raise(o.bound)
		}
		if best, found := a.Best(); found && o.bound >= best {
			for o.admit() { // so that the next level is searched with this one held by cores
				o.settle(a)
			}
			return
		}
		assumptions = append(assumptions[:0], a.Given...)
		for _, c := range slices.Backward(o.charges) { // the newest counts first, which gives smaller cores
			if c.weight >= stratum {
				assumptions = append(assumptions, c.literal.Not())
			}
		}
		before := a.Solver.Effort
		switch outcome, core := a.Try(assumptions, goal.Unlimited); outcome {
		case cp.Satisfied:
			if !o.admit() {
				stratum = o.stratumBelow(stratum)
			}
		case cp.Refuted:
			core = shrink(a, slices.DeleteFunc(core, func(l cp.Literal) bool { return slices.Contains(a.Given, l) }), a.Solver.Effort-before)
			if len(core) == 0 {
				return
			}
			o.relax(a, core)
		}
	}
}

// settle pays the charges that are certain, and forbids those for which the ceiling leaves no room.
func (o *objective) settle(a *goal.Aim) {
	s, ceiling := a.Solver, a.Ceiling()
	s.Effort += int64(8 * len(o.charges))
	for i := range o.charges {
		switch c := &o.charges[i]; {
		case c.weight == 0:
		case s.Fixed(c.literal):
			o.pay(c, c.weight)
		case s.Fixed(c.literal.Not()):
			c.weight, c.next = 0, count{}
		case c.weight > ceiling-o.bound && len(a.Given) == 0:
			s.AddClause(c.literal.Not())
		}
	}
	if o.bound > ceiling && len(a.Given) == 0 {
		s.AddClause()
	}
}

// pay moves some of a charge's weight to the bound.
func (o *objective) pay(c *charge, weight int64) {
	o.bound += weight
	o.lighten(c, weight)
}

func (o *objective) lighten(c *charge, weight int64) {
	o.wait(c.next)
	c.weight, c.next = c.weight-weight, count{}
}

// stratumBelow returns a weight that takes in the heaviest charges below one, and those above half of them.
func (o *objective) stratumBelow(weight int64) int64 {
	var heaviest int64
	for _, c := range o.charges {
		if c.weight < weight {
			heaviest = max(heaviest, c.weight)
		}
	}
	return heaviest/2 + 1
}

// shrink drops from a core the assumptions that a short search shows it does not need. Small cores make
// counts that propagate well. Finding the core took that much effort.
func shrink(a *goal.Aim, core []cp.Literal, took int64) []cp.Literal {
	stop := a.Solver.Effort + tuning.ShrinkLeast + tuning.ShrinkCore*took
	for needed := 0; needed < len(core) && len(core) > 1 && a.Solver.Effort < stop && !a.Over(); {
		rest := slices.Delete(slices.Clone(core), needed, needed+1)
		outcome, smaller := a.Try(slices.Concat(a.Given, rest), took/tuning.ShrinkTries)
		if outcome != cp.Refuted {
			needed++
			continue
		}
		outside := func(l cp.Literal) bool { return !slices.Contains(smaller, l) }
		needed = len(slices.DeleteFunc(slices.Clone(rest[:needed]), outside))
		core = slices.DeleteFunc(rest, outside)
	}
	return core
}

// relax pays the least weight of a core now, since one of its charges is certain, and charges that again
// for each further one.
func (o *objective) relax(a *goal.Aim, core []cp.Literal) {
	least := int64(cp.MostWeight)
	clause := make([]cp.Literal, len(core))
	for i, l := range core {
		clause[i] = l.Not()
		least = min(least, o.charges[o.index[l.Not()]].weight)
	}
	o.bound += least
	for _, l := range clause {
		o.lighten(&o.charges[o.index[l]], least)
	}
	for _, l := range a.Given {
		clause = append(clause, l.Not())
	}
	a.Solver.AddClause(clause...)
	if len(core) > 1 {
		o.wait(count{a.Solver.NewTally(clause[:len(core)]), 1, least})
	}
}
