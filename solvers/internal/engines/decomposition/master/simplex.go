package master

import (
	"math"
	"slices"
)

// Tolerances.
const (
	// perturbation is about how far each side is shifted.
	perturbation = 1e-6
	// A value may be feasibility below zero, and a pivot is at least leastPivot.
	feasibility = 1e-9
	leastPivot  = 1e-7
	// A reduced cost counts as negative below optimality, and rounding times the cost.
	optimality = 1e-6
	rounding   = 1e-11
	// drift is the error in a row at which the inverse is computed afresh.
	drift = 1e-8
	// negligible entries of the inverse are taken for zeros.
	negligible = 1e-13
)

// Solve pivots until the basis is optimal, for at most that many pivots, and while
// proceed returns true.
func (p *Program[T]) Solve(pivots int, proceed func() bool) {
	if p.drifted() {
		p.invert()
	}
	p.price()
	for ; pivots > 0 && proceed(); pivots-- {
		entering := p.steepest()
		if entering == nil {
			return
		}
		p.solveFor(entering)
		place := p.leaving()
		if place == outside { // only rounding makes a ray
			p.reset()
			p.price()
			continue
		}
		p.pivot(entering, place)
	}
}

// reset makes a basis of slacks.
func (p *Program[T]) reset() {
	for _, c := range p.Columns {
		c.place, c.norm = outside, 0
	}
	for i, side := range p.sides {
		c := p.Columns[2*i]
		if side < 0 {
			c = p.Columns[2*i+1]
		}
		clear(p.inverse[i])
		p.basis[i], c.place, p.values[i], p.inverse[i][i] = c, i, math.Abs(side), float64(c.Entries[0].Value)
	}
	p.Steps += len(p.sides) * len(p.sides) / 4
}

// drifted reports whether the current point misses a row.
func (p *Program[T]) drifted() bool {
	copy(p.row, p.sides)
	for c, value := range p.Basis {
		for _, e := range c.Entries {
			p.row[e.Row] -= float64(e.Value) * value
		}
	}
	return slices.ContainsFunc(p.row, func(miss float64) bool { return !(math.Abs(miss) < drift) })
}

// invert computes the inverse and the point afresh. If the basis turns out singular or
// infeasible, it falls back on the slacks.
func (p *Program[T]) invert() {
	wanted := slices.Clone(p.basis)
	p.reset()
	taken := make([]bool, len(wanted))
	slices.SortStableFunc(wanted, func(a, b *Column[T]) int { return len(a.Entries) - len(b.Entries) })
	for _, c := range wanted {
		p.solveFor(c)
		place, largest := outside, leastPivot
		for i, a := range p.edge {
			if !taken[i] && math.Abs(a) > largest {
				place, largest = i, math.Abs(a)
			}
		}
		if place == outside {
			p.reset()
			return
		}
		taken[place] = true
		p.exchange(c, place, p.values[place]/p.edge[place])
	}
	if !(slices.Min(p.values) > -perturbation) {
		p.reset()
	}
}

// price computes the duals, the reduced costs, and the norms that are not known.
func (p *Program[T]) price() {
	for place, c := range p.basis {
		p.edge[place] = c.Cost
	}
	for i, column := range p.inverse {
		p.Duals[i] = dot(column, p.edge)
	}
	p.candidates = p.candidates[:0]
	for _, c := range p.Columns {
		if c.Barred {
			c.norm = 0
			continue
		}
		p.candidates, c.reduced = append(p.candidates, c), c.Cost-c.times(p.Duals)
		if c.norm == 0 && c.place == outside {
			p.solveFor(c)
			c.norm = 1 + dot(p.edge, p.edge)
		}
		p.Steps += len(c.Entries)
	}
	p.Steps += len(p.sides) * len(p.sides)
}

// steepest returns the column to enter, or nil if none improves.
func (p *Program[T]) steepest() (best *Column[T]) {
	most := 0.0
	for _, c := range p.candidates {
		if c.place == outside && c.reduced < -c.tolerance() && c.reduced*c.reduced > most*c.norm {
			best, most = c, c.reduced*c.reduced/c.norm
		}
	}
	return best
}

// solveFor sets the edge to a column in terms of the basis.
func (p *Program[T]) solveFor(c *Column[T]) {
	clear(p.edge)
	for _, e := range c.Entries {
		addTimes(p.edge, p.inverse[e.Row], float64(e.Value))
	}
	p.Steps += (len(c.Entries) + 2) * len(p.edge)
}

// leaving returns the place that the edge empties first. Of those that nearly tie, it
// takes the largest pivot (Harris, 1973).
func (p *Program[T]) leaving() int {
	step := math.Inf(1)
	for i, a := range p.edge {
		if a > leastPivot {
			step = min(step, (max(p.values[i], 0)+feasibility)/a)
		}
	}
	place, largest := outside, leastPivot
	for i, a := range p.edge {
		if a > largest && p.values[i] <= step*a {
			place, largest = i, a
		}
	}
	return place
}

// pivot brings in the column of the edge, and updates duals, reduced costs and norms.
func (p *Program[T]) pivot(entering *Column[T], place int) {
	left, pivot := p.basis[place], p.edge[place]
	norm, reduced := 1+dot(p.edge, p.edge), entering.reduced
	p.exchange(entering, place, max(p.values[place], 0)/pivot)
	addTimes(p.Duals, p.row, reduced)
	for _, c := range p.candidates {
		if c.place != outside {
			continue
		}
		var ratio, overlap float64
		for _, e := range c.Entries {
			ratio += float64(e.Value) * p.row[e.Row]
			overlap += float64(e.Value) * p.product[e.Row]
		}
		c.reduced -= ratio * reduced
		c.norm += ratio * (ratio*norm - 2*overlap)
		if least := 1 + ratio*ratio; c.norm < least {
			c.norm = least
		}
		p.Steps += 3*len(c.Entries) + 12
	}
	left.reduced, left.norm = -reduced/pivot, norm/(pivot*pivot)
}

// exchange moves along the edge by a step, and puts its column in a place of the basis.
// It sets row to that row of the new inverse, and product to the edge times the old one.
func (p *Program[T]) exchange(entering *Column[T], place int, step float64) {
	addTimes(p.values, p.edge, -step)
	p.values[place] = step
	for i, column := range p.inverse {
		ratio := column[place] / p.edge[place]
		// The inverse has a unit column for a row whose slack is basic.
		slack := max(p.Columns[2*i].place, p.Columns[2*i+1].place)
		switch {
		case slack != outside && slack != place:
			p.product[i], ratio = column[slack]*p.edge[slack], 0
		case math.Abs(ratio) < negligible:
			p.product[i], ratio = dot(column, p.edge), 0
			p.Steps += len(column) / 2
		default:
			p.product[i] = dotThenAdd(column, p.edge, -ratio)
			p.Steps += len(column)
		}
		column[place], p.row[i] = ratio, ratio
	}
	p.basis[place].place = outside
	p.basis[place], entering.place = entering, place
	p.Steps += 20 * len(p.edge)
}
