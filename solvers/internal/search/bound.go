package search

import (
	"slices"

	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// tighten takes a new bound, unless the old one says all that it does.
func (l *Ledger) tighten(from *Account, claim []seam.Value) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.fault != nil {
		return
	}
	if len(claim) == 1 && (from.record.Claim == nil || l.algebra.Leq(claim[0], from.record.Claim)) {
		from.record.Claim = claim[0]
	}
	bound := l.undominated(l.withOld(l.coarsened(claim)))
	bound = slices.DeleteFunc(bound, func(v seam.Value) bool { return l.covered(v, l.unlimited) })
	if slices.ContainsFunc(l.bound, func(old seam.Value) bool { return !l.reaches(bound, old) }) {
		l.bound, l.prover = bound, from.record.Name
		from.record.Bounds++
		l.improvedBy(from)
	}
}

// allows reports whether the bound leaves room for a value.
func (l *Ledger) allows(v seam.Value) bool { return l.reaches(l.bound, v) }

// reaches reports whether one of some values is at least as good as v.
func (l *Ledger) reaches(values []seam.Value, v seam.Value) bool {
	return slices.ContainsFunc(values, func(w seam.Value) bool { return l.algebra.Leq(v, w) })
}

// coarsened replaces runs of neighbours in a large bound by their joins.
func (l *Ledger) coarsened(bound []seam.Value) []seam.Value {
	if len(bound) <= tuning.BoundValues {
		return bound
	}
	var joins []seam.Value
	for run := range slices.Chunk(bound, (len(bound)+tuning.BoundValues-1)/tuning.BoundValues) {
		join := run[0]
		for _, v := range run[1:] {
			join = l.algebra.Join(join, v)
		}
		joins = append(joins, join)
	}
	return joins
}

// undominated returns the best of some values, in a new slice.
func (l *Ledger) undominated(values []seam.Value) (front []seam.Value) {
	for _, v := range values {
		if !l.reaches(front, v) {
			front = append(slices.DeleteFunc(front, func(old seam.Value) bool { return l.algebra.Leq(old, v) }), v)
		}
	}
	return front
}

// withOld returns a bound on a product of sums that says what both the old and a
// new one do, unless that would be too large.
func (l *Ledger) withOld(bound []seam.Value) []seam.Value {
	g := l.algebra
	if g.Sums.Shape != algebra.Pareto || len(bound)*len(l.bound) > tuning.BoundPairs {
		return bound
	}
	var both []seam.Value
	for _, old := range l.bound {
		x := g.Costs(old)
		for _, v := range bound {
			y := g.Costs(v)
			for k := range y {
				y[k] = max(x[k], y[k])
			}
			both = append(both, g.Sums.Build(y))
		}
	}
	return both
}

// Closed reports whether the unlimited front is proved complete.
func (l *Ledger) Closed() bool {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return len(l.bound) == 0 && l.fault == nil
}

// Settle claims that the solutions are complete, limits included.
func (a *Account) Settle() {
	l := a.ledger
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.settled, l.prover = l.fault == nil, a.record.Name
	a.record.Bounds++
}

// Complete reports whether no assignment within the limits is missing from the
// front of solutions.
func (l *Ledger) Complete() bool {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return l.fault == nil && len(l.open()) == 0
}

// open returns values that no solution is as good as, such that each assignment
// within the limits is no better than one of them or than a solution.
func (l *Ledger) open() []seam.Value {
	switch {
	case l.settled:
		return nil
	case len(l.problem.Limits) == 0:
		return slices.Clone(l.bound)
	}
	open := slices.Clone(l.bound)
	for _, s := range l.unlimited {
		if !l.problem.Within(s.Value) {
			open = append(open, s.Value)
		}
	}
	return l.undominated(slices.DeleteFunc(open, func(v seam.Value) bool { return l.hopeless(v) || l.covered(v, l.solutions) }))
}

// hopeless reports whether v and all that is no better break a limit: one of a
// product, or of a first level.
func (l *Ledger) hopeless(v seam.Value) bool {
	costs := l.algebra.Costs(v)
	return slices.ContainsFunc(l.problem.Limits, func(limit model.Limit) bool {
		return costs[limit.Sum] >= limit.Cost && (limit.Sum == 0 || l.algebra.Sums.Shape == algebra.Pareto)
	})
}

// Bound returns values such that each assignment within the limits is no better
// than one of them.
func (l *Ledger) Bound() []seam.Value {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return l.reportedBound()
}

func (l *Ledger) reportedBound() []seam.Value {
	open := l.open()
	bound := slices.DeleteFunc(Values(l.solutions), func(v seam.Value) bool { return l.reaches(open, v) })
	if bound = append(bound, open...); len(bound) == 0 {
		return []seam.Value{l.algebra.Bottom}
	}
	return bound
}
