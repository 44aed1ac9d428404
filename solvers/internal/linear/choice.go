package linear

import (
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/cp"
	"github.com/monoidgen/monoidgen/solvers/internal/cuts"
)

// projection keeps the choices out of the program.
//
// A choice is an exact count whose members cost nothing, and do nothing but imply other literals,
// as when a customer picks one of the sites that are open. Its members get no columns. All that
// they say of the rest is that some member has its implications met, which is a covering row.
type projection struct {
	choices [][]cp.Literal
	implied [][]cp.Literal // by the variable of a member
	clause  []cp.Term
}

// findChoices lists the choices, and marks their members as chosen.
func (r *relaxer) findChoices() {
	s := r.solver
	member, busy := make([]bool, s.Variables()), make([]bool, s.Variables())
	keys := map[uint64]bool{}
	for literals, exact := range s.Counts() {
		keys[keyOf(literals)] = exact
		for _, l := range literals {
			x := l.Variable()
			member[x], busy[x] = true, busy[x] || member[x] || !exact || l&1 == 1 || r.defined(l)
		}
		r.effort += int64(60 + 4*len(literals))
	}
	for _, sum := range s.Sums() {
		terms, _ := sum.Terms()
		for _, t := range terms {
			busy[t.Literal.Variable()] = true
		}
		r.effort += int64(100 + 8*len(terms))
	}
	for literals := range s.Clauses() {
		r.effort += int64(20 + 6*len(literals))
		if slices.ContainsFunc(literals, r.ignores) || len(literals) > 2 && keys[keyOf(literals)] {
			continue
		}
		for k, l := range literals {
			if len(literals) > 2 || l&1 == 0 || member[literals[1-k].Variable()] {
				busy[l.Variable()] = true
			}
		}
	}
	for literals := range s.Counts() {
		if slices.ContainsFunc(literals, func(l cp.Literal) bool { return busy[l.Variable()] }) {
			continue
		}
		r.choices = append(r.choices, slices.Clone(literals))
		for _, l := range literals {
			r.chosen[l.Variable()] = true
		}
	}
	r.implied = make([][]cp.Literal, s.Variables()*min(len(r.choices), 1))
}

// coverChoices finds the covering rows that the point breaks.
func (g *Guide) coverChoices() {
	for k, members := range g.choices {
		if g.solver.Depth() == 0 {
			members = slices.DeleteFunc(members, func(l cp.Literal) bool { return g.solver.Holds(l.Not()) })
			g.choices[k] = members
		}
		g.clause = g.clause[:0]
		total := 0.0
		for _, l := range members {
			witness, value := g.witness(l)
			g.clause, total = append(g.clause, cp.Term{Literal: witness, Weight: -1}), total+value
			if total > 1-leastDepth {
				break
			}
		}
		g.effort += int64(10 + 15*len(g.clause))
		if total <= 1-leastDepth {
			g.offerClause()
		}
	}
}

// witness returns a literal that a member implies, with as low a value as can be found.
func (g *Guide) witness(member cp.Literal) (witness cp.Literal, value float64) {
	if g.solver.Fixed(member.Not()) {
		return cp.False, 0
	}
	witness, value = cp.True, 1
	for _, l := range g.implied[member.Variable()] {
		if v := 1 - g.away(l); v < value {
			witness, value = l, v
		}
	}
	if g.solver.Holds(member.Not()) {
		// What has ruled it out is often a threshold, which stands for many members at once.
		origin := g.solver.Origin(member.Not())
		if !g.solver.Holds(witness.Not()) || g.solver.Origin(witness.Not()) != origin {
			return origin.Not(), 0
		}
	}
	return witness, value
}

// offerClause offers the row of the clause, after giving each of its variables a column.
func (g *Guide) offerClause() {
	slices.SortFunc(g.clause, func(a, b cp.Term) int { return int(a.Literal - b.Literal) })
	g.effort += int64(20 * len(g.clause))
	linear, constant := g.expand(slices.Compact(g.clause))
	for _, t := range linear {
		if int(t.Variable) >= len(g.columns) || g.columns[t.Variable] < 0 {
			g.column(t.Variable)
			g.point[t.Variable], _ = g.bounds(t.Variable)
		}
	}
	g.offer(cuts.AtMost(linear, -1-constant), paired, leastDepth)
}
