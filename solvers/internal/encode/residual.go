package encode

import (
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/cp"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// residual prunes in any algebra. A group's optimistic value is the join of the charges that it has
// left. If those of the other groups combine to b, a charge c is useless when c ≤ u / b for an
// excluded value u. The groups that make up b are the reason.
type residual struct {
	solver  *cp.Solver
	algebra *seam.Algebra
	groups  []optimist
	// A total must be no better than none of excluded, and at least as good as one of required,
	// unless that is nil. stale says that they have changed.
	excluded, required []seam.Value
	stale              bool
	// after[i] combines the optimistic values of the groups from i on.
	after []seam.Value
}

// optimist is a group, with its optimistic value for the literals in left.
type optimist struct {
	literals []cp.Literal
	values   []seam.Value
	left     []bool
	best     seam.Value
}

// wholeTotal is the detail of a conflict. That of a useless charge is the number of its group.
const wholeTotal = -1

func newResidual(m *Model) *residual {
	r := &residual{solver: m.Solver, algebra: m.Problem.Algebra, after: make([]seam.Value, len(m.charged)+1)}
	for _, g := range m.charged {
		o := optimist{literals: g.literals, left: make([]bool, len(g.literals)), best: r.algebra.Bottom}
		for _, c := range g.charges {
			o.values = append(o.values, m.palette.values[c])
		}
		r.groups = append(r.groups, o)
	}
	m.Solver.AddLast(r)
	return r
}

func (r *residual) exclude(v seam.Value) {
	r.excluded = append(slices.DeleteFunc(r.excluded, func(u seam.Value) bool { return r.algebra.Leq(u, v) }), v)
	r.stale = true
}

func (r *residual) require(values []seam.Value) { r.required, r.stale = values, true }

func (r *residual) combine(a, b seam.Value) seam.Value {
	r.solver.Effort += tuning.BoxedCost
	return r.algebra.Combine(a, b)
}

// useless reports whether every total that is no better than a bound is ruled out.
func (r *residual) useless(bound seam.Value) bool {
	r.solver.Effort += tuning.BoxedCost * int64(len(r.excluded)+len(r.required))
	return slices.ContainsFunc(r.excluded, func(u seam.Value) bool { return r.algebra.Leq(bound, u) }) ||
		r.required != nil && !slices.ContainsFunc(r.required, func(u seam.Value) bool { return r.algebra.Leq(u, bound) })
}

// optimistic returns the join of a group's charges whose literals are not gone.
func (r *residual) optimistic(o *optimist, gone func(cp.Literal) bool) seam.Value {
	join := r.algebra.Bottom
	for v, l := range o.literals {
		if !gone(l.Not()) {
			join = r.algebra.Join(join, o.values[v])
			r.solver.Effort += tuning.BoxedCost
		}
	}
	return join
}

// refresh brings the optimistic values up to date, and reports whether any group has changed.
func (r *residual) refresh() (changed bool) {
	for i := range r.groups {
		o, same := &r.groups[i], true
		for v, l := range o.literals {
			left := !r.solver.Holds(l.Not())
			same, o.left[v] = same && left == o.left[v], left
		}
		r.solver.Effort += int64(4 + 2*len(o.literals))
		if !same {
			o.best, changed = r.optimistic(o, r.solver.Holds), true
		}
	}
	return changed
}

func (r *residual) Propagate(int) bool {
	if !r.refresh() && !r.stale {
		return true
	}
	r.after[len(r.groups)] = r.algebra.Identity
	for i, o := range slices.Backward(r.groups) {
		r.after[i] = r.combine(o.best, r.after[i+1])
	}
	r.stale = r.useless(r.after[0])
	if r.stale {
		return r.solver.Imply(cp.False, wholeTotal)
	}
	before, length := r.algebra.Identity, len(r.solver.Trail())
	for i := range r.groups {
		o := &r.groups[i]
		if slices.ContainsFunc(o.literals, r.solver.Open) && !r.prune(i, r.combine(before, r.after[i+1])) {
			r.stale = true
			return false
		}
		before = r.combine(before, o.best)
	}
	r.stale = len(r.solver.Trail()) > length // a backtrack may undo the deductions and nothing else
	return true
}

// prune removes the useless charges of a group, given what the others combine to.
func (r *residual) prune(i int, others seam.Value) bool {
	o := &r.groups[i]
	for _, u := range r.excluded {
		allowance := r.algebra.Residual(u, others)
		r.solver.Effort += tuning.BoxedCost * int64(1+len(o.literals))
		for v, l := range o.literals {
			if r.solver.Open(l) && r.algebra.Leq(o.values[v], allowance) && r.useless(r.combine(o.values[v], others)) && !r.solver.Imply(l.Not(), int32(i)) {
				return false
			}
		}
	}
	return true
}

// Explain leaves out each group that the deduction would hold without.
func (r *residual) Explain(dst []cp.Literal, l cp.Literal, pruned int32, before int) []cp.Literal {
	gone := func(l cp.Literal) bool { return r.solver.HeldBefore(l, before) }
	then, after := make([]seam.Value, len(r.groups)), make([]seam.Value, len(r.groups)+1)
	after[len(r.groups)] = r.algebra.Identity
	for i := len(r.groups) - 1; i >= 0; i-- {
		if o := &r.groups[i]; i == int(pruned) {
			then[i] = o.values[slices.Index(o.literals, l.Not())]
		} else {
			then[i] = r.optimistic(o, gone)
		}
		after[i] = r.combine(then[i], after[i+1])
	}
	kept := r.algebra.Identity
	for i := range r.groups {
		o, value := &r.groups[i], then[i]
		if i != int(pruned) {
			if loose := r.optimistic(o, r.solver.Fixed); loose == value || r.useless(r.combine(kept, r.combine(loose, after[i+1]))) {
				value = loose
			} else {
				for v, k := range o.literals {
					if gone(k.Not()) && !r.algebra.Leq(o.values[v], value) {
						dst = append(dst, k.Not())
					}
				}
			}
		}
		kept = r.combine(kept, value)
	}
	return dst
}

func (r *residual) Refutes(holds func(cp.Literal) bool) bool {
	total := r.algebra.Identity
	for i := range r.groups {
		o := &r.groups[i]
		value := r.optimistic(o, holds)
		if v := slices.IndexFunc(o.literals, holds); v >= 0 && !holds(o.literals[v].Not()) {
			value = o.values[v]
		}
		total = r.algebra.Combine(total, value)
	}
	return r.useless(total)
}
