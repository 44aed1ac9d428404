package encode

import (
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/cp"
)

// rules states the basic rules of one constraint after another.
type rules struct {
	*Model
	going func() bool
	// These describe the constraint being stated. Where its guard is false it charges waived.
	charges []charge
	guard   cp.Literal
	waived  charge
	clause  []cp.Literal
}

func (r *rules) add(i int) {
	c := &r.Problem.Constraints[i]
	r.charges, r.guard, r.waived = r.palette.read(c.Values), r.Model.guard(i), free
	r.Solver.Effort += int64(150 + 15*len(r.charges))
	if r.guard != cp.True {
		r.waived = r.palette.number(r.Problem.Waived(i))
	}
	if r.waived != free && c.Rule.HasPenalty() { // it may have many groups, and must be charged once
		(&rules{Model: r.Model, guard: cp.True}).chargeWhen(r.guard.Not(), r.waived)
		r.waived = free
	}
	c.Rule.Lower(c.Scope, r)
}

// distinctCharges returns each of some charges once, rising.
func distinctCharges(charges []charge) []charge {
	distinct := slices.Compact(slices.Clone(charges))
	slices.Sort(distinct)
	return slices.Compact(distinct)
}

// require adds a clause that holds while the constraint is not waived.
func (r *rules) require(literals ...cp.Literal) {
	r.clause = append(append(r.clause[:0], literals...), r.guard.Not())
	r.Solver.AddClause(r.clause...)
}

// charge adds a charge to each value of a group.
func (r *rules) charge(g *group, charges []charge) {
	usual, varies := forbidden, false
	for v, c := range charges {
		switch {
		case c == forbidden:
			r.require(g.literals[v].Not())
		case usual == forbidden:
			usual = c
		default:
			varies = varies || c != usual
		}
	}
	switch {
	case r.guard != cp.True && (varies || usual != r.waived):
		g, charges = r.waivable(g, charges)
	case !varies:
		r.constant = r.Problem.Algebra.Combine(r.constant, r.palette.values[max(usual, free)])
		return
	}
	if g.charges == nil {
		g.charges, r.charged = slices.Clone(charges), append(r.charged, g)
		return
	}
	for v, c := range charges {
		g.charges[v] = r.palette.combine(g.charges[v], c)
		if g.charges[v] == forbidden {
			r.Solver.AddClause(g.literals[v].Not())
		}
	}
}

// waivable returns a group that follows g while the guard is true, and has one more value for
// when it is not.
func (r *rules) waivable(g *group, charges []charge) (*group, []charge) {
	w := &group{}
	for v, l := range g.literals {
		if charges[v] == forbidden {
			w.literals = append(w.literals, cp.False)
			continue
		}
		follows := r.Solver.NewLiteral()
		r.require(l.Not(), follows)
		r.Solver.AddClause(follows.Not(), l)
		w.literals = append(w.literals, follows)
	}
	w.literals = append(w.literals, r.guard.Not())
	r.Solver.AddExactlyOne(w.literals...)
	return w, append(slices.Clone(charges), r.waived)
}

// chargeWhen charges c when a literal is true.
func (r *rules) chargeWhen(l cp.Literal, c charge) {
	switch l {
	case cp.False:
	case cp.True:
		r.charge(r.newGroup(1), []charge{c})
	default:
		r.charge(either(l), []charge{free, c})
	}
}
