package model

import (
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
)

// Waived returns what constraint i gives once it is waived: a constant that is no worse than the
// identity or anything that it can charge, so that waiving never forbids an assignment.
//
// The best of some values need not be the best on a later level, where a limit may look. So each
// limited part is lowered by itself.
func (p *Problem) Waived(i int) seam.Value {
	g, c := p.Algebra, &p.Constraints[i]
	values, best := append(g.Values(c.Values), g.Identity), g.Identity
	for _, v := range values {
		best = g.Join(best, v)
	}
	split, build := g.Grades, g.Structure.Build
	if g.Sums.Shape != algebra.Mixed {
		split, build = g.Costs, g.Sums.Build
	}
	if len(p.Limits) == 0 || build == nil {
		return best
	}
	if c.Rule.HasPenalty() {
		values = append(values, g.Power(values[0], max(c.Rule.MostTimes(p.Scope(i)), 1)))
	}
	grades, lowered := split(best), false
	for _, l := range p.Limits {
		part := l.Sum
		if g.Sums.Shape == algebra.Mixed {
			part, _ = l.Locate(g)
		}
		for _, v := range values {
			if grade := l.Grade(g, v); grade < grades[part] {
				grades[part], lowered = grade, true
			}
		}
	}
	if !lowered {
		return best
	}
	return g.Join(best, build(grades))
}
