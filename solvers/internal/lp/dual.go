package lp

import "math"

const (
	// stallLength is the number of pivots without gain after which costs are perturbed.
	stallLength = 8
	// leastWeight keeps a steepest edge weight positive despite rounding.
	leastWeight = 1e-4
)

// dual runs the dual simplex method from a dual feasible basis.
func (p *Program) dual(r *run) Status {
	cutoff := r.cutoff * p.costScale
	trigger, stalled, patience, troubles := cutoff, 0, stallLength, 0
	for first := p.iterations; troubles < maxTroubles; {
		if p.objective > trigger {
			bound := p.statedBound()
			if bound > cutoff {
				return CutOff
			}
			trigger = p.objective + (cutoff - bound)
		}
		at := p.chooseLeaving()
		if at < 0 {
			return Optimal
		}
		if p.iterations > first && r.spent(p) {
			return Unfinished
		}
		if !p.weigh(at) {
			continue
		}
		b := &p.basics[at]
		bound, way := b.lower, int8(1)
		if b.value > b.upper {
			bound, way = b.upper, -1
		}
		p.price()
		entering := p.chooseEntering(float64(way), math.Abs(b.value-bound))
		if entering < 0 && (p.rayHolds(at, way) || len(p.factor.updates) == 0) {
			p.keepRay(way)
			return Infeasible
		}
		sound := entering >= 0
		if sound {
			p.solveColumn(entering)
			sound = p.accurate(at, entering)
		}
		if sound {
			before := p.objective
			p.dualPivot(at, entering, bound, way)
			if p.objective-before < 1e-9 {
				stalled++
			}
		} else {
			troubles++
			b.weight *= 100 // so that another row is tried first
		}
		if stalled >= patience {
			p.perturb()
			patience *= 4
		}
		switch {
		case p.probing && (!sound || len(p.factor.updates) >= maxUpdates):
			return Unfinished
		case !p.probing && (!sound || p.worn()):
			p.refactor()
			p.refresh()
		}
	}
	return Failed
}

// chooseLeaving returns the position that is farthest outside its bounds for the length of its
// edge, or -1 if all are inside.
func (p *Program) chooseLeaving() int32 {
	best, chosen, kept := 0.0, int32(-1), p.infeasible[:0]
	p.effort += int64(5 * len(p.infeasible))
	for _, at := range p.infeasible {
		b := &p.basics[at]
		excess := max(b.lower-b.value, b.value-b.upper)
		if excess <= primalTolerance {
			b.listed = false
			continue
		}
		kept = append(kept, at)
		if excess*excess > best*b.weight {
			best, chosen = excess*excess/b.weight, at
		}
	}
	p.infeasible = kept
	return chosen
}

// weigh solves the row at a position and corrects its weight. It returns false if the weight
// had been so far too low that the choice should be made again.
func (p *Program) weigh(at int32) bool {
	p.invert(at)
	b := &p.basics[at]
	believed := b.weight
	b.weight = max(p.inverseRow.squaredNorm(), leastWeight)
	return !(believed < b.weight/4)
}

// dualPivot flips the variables that the ratio test passed, and exchanges entering for the
// variable at a position, which goes to a bound.
func (p *Program) dualPivot(at, entering int32, bound float64, way int8) {
	if float64(p.direction[entering])*p.reduced[entering] < 0 {
		p.shift(entering)
	}
	for _, c := range p.ratio.flips {
		p.rest(c.variable, -p.direction[c.variable])
	}
	p.applyMoves()

	p.edge.clear()
	for _, i := range p.inverseRow.places {
		p.edge.set(i, p.inverseRow.values[i])
	}
	p.factor.solve(&p.edge, false)

	column, edge := p.pivotColumn.values, p.edge.values
	alpha := column[at]
	step := (p.basics[at].value - bound) / alpha
	weight, cross := p.basics[at].weight/(alpha*alpha), 2/alpha
	for _, other := range p.pivotColumn.places {
		b, a := &p.basics[other], column[other]
		b.value -= step * a
		b.weight += a * (weight*a - cross*edge[other])
		if b.weight < leastWeight {
			b.weight = leastWeight
		}
		p.watch(other)
	}
	p.basics[at].weight = max(weight, leastWeight)
	p.objective += step * p.reduced[entering]
	p.effort += int64(8*len(p.pivotColumn.places) + 5*len(p.inverseRow.places))
	p.exchange(at, entering, p.resting[entering]+step, bound, way)
}

// rayHolds says whether pivotRow, computed from the matrix itself, cannot be 0 inside the
// bounds. That does not rest on the accuracy of the factor.
func (p *Program) rayHolds(at int32, way int8) bool {
	least := 0.0
	for _, v := range p.pivotRow.places {
		a := float64(way) * p.pivotRow.values[v]
		switch {
		case math.Abs(a) < smallestPivot && v != p.basis[at]:
		case a > 0:
			least += a * p.lower[v]
		default:
			least += a * p.upper[v]
		}
	}
	p.effort += int64(4 * len(p.pivotRow.places))
	return least > primalTolerance/2
}

func (p *Program) keepRay(way int8) {
	p.ray = p.ray[:0]
	for _, i := range p.inverseRow.places {
		p.ray = append(p.ray, Entry{i, -float64(way) * p.inverseRow.values[i] * p.rowScale[i]})
	}
}
