package lp

import "math"

// widening is about how far the primal method moves the bounds of a basic variable apart, so
// that no step has length 0.
const widening = 2e-7

func (p *Program) enterPrimal() {
	p.inPrimal = true
	p.devex = resized(p.devex, len(p.owner))
	for v := range p.devex {
		p.devex[v] = 1
	}
	p.widenAll()
}

// leavePrimal puts the nonbasic variables back on their true bounds.
func (p *Program) leavePrimal() {
	if !p.inPrimal {
		return
	}
	p.inPrimal = false
	p.stale |= staleValues | staleCosts
	for v, at := range p.position {
		if at < 0 {
			p.rest(int32(v), p.direction[v])
		}
	}
	p.effort += int64(5 * len(p.position))
}

func (p *Program) widenAll() {
	for at := range p.basics {
		p.widen(&p.basics[at])
	}
	p.effort += int64(8 * len(p.basics))
}

func (p *Program) widen(b *basic) {
	margin := widening * p.random()
	b.lower, b.upper = min(b.lower, b.value-margin), max(b.upper, b.value+margin)
}

// primal runs the primal simplex method, from a point inside the widened bounds.
func (p *Program) primal(r *run) Status {
	for first, troubles := p.iterations, 0; troubles < maxTroubles; {
		entering := p.chooseImproving()
		if entering < 0 {
			return Optimal
		}
		if p.iterations > first && r.spent(p) {
			return Unfinished
		}
		p.solveColumn(entering)
		way := float64(p.direction[entering])
		at, length := p.chooseBlocking(way)
		if room := p.upper[entering] - p.lower[entering]; room <= length {
			if math.IsInf(room, 1) {
				return Unbounded
			}
			p.rest(entering, -p.direction[entering])
			p.applyMoves()
			p.iterations++
			continue
		}
		p.invert(at)
		p.price()
		sound := p.accurate(at, entering)
		if sound {
			p.primalPivot(at, entering, way*length)
		} else {
			troubles++
			p.devex[entering] *= 100
		}
		if !sound || p.worn() {
			p.refactor()
			p.stale = staleValues
			p.computeReduced()
			p.computeValues()
			p.widenAll()
		}
	}
	return Failed
}

// chooseImproving returns the misplaced variable with the steepest estimated edge, or -1.
func (p *Program) chooseImproving() int32 {
	best, chosen := 0.0, int32(-1)
	for v, way := range p.direction {
		d := float64(way) * p.reduced[v]
		if d < -dualTolerance && d*d > best*p.devex[v] {
			best, chosen = d*d/p.devex[v], int32(v)
		}
	}
	p.effort += int64(2 * len(p.direction))
	return chosen
}

// chooseBlocking is Harris's ratio test for a move along pivotColumn. It returns the position
// that stops the move and the move's length, which is infinite if none does.
func (p *Program) chooseBlocking(way float64) (at int32, length float64) {
	column := &p.pivotColumn
	room := func(at int32) (distance, rate float64) {
		b, rate := &p.basics[at], way*column.values[at]
		if rate > 0 {
			return b.value - b.lower, rate
		}
		return b.upper - b.value, -rate
	}
	reach := math.Inf(1)
	for _, other := range column.places {
		distance, rate := room(other)
		if rate > smallestPivot && distance+primalTolerance < reach*rate {
			reach = (distance + primalTolerance) / rate
		}
	}
	at, length = -1, math.Inf(1)
	largest := smallestPivot
	for _, other := range column.places {
		distance, rate := room(other)
		if rate > largest && distance <= reach*rate && !math.IsInf(distance, 1) {
			at, length, largest = other, max(distance, 0)/rate, rate
		}
	}
	p.effort += int64(10 * len(column.places))
	return at, length
}

// primalPivot moves entering by step, and exchanges it for the variable at a position.
func (p *Program) primalPivot(at, entering int32, step float64) {
	alpha, leaving := p.pivotColumn.values[at], p.basis[at]
	p.step(&p.pivotColumn, step)
	p.objective += step * p.reduced[entering]
	weight := min(p.devex[entering], 1e8) / (alpha * alpha)
	for _, v := range p.pivotRow.places {
		if w := weight * p.pivotRow.values[v] * p.pivotRow.values[v]; w > p.devex[v] {
			p.devex[v] = w
		}
	}
	p.devex[leaving] = max(weight, 1)
	p.effort += int64(3 * len(p.pivotRow.places))
	way := int8(1)
	if alpha*float64(p.direction[entering]) < 0 {
		way = -1
	}
	b := &p.basics[at]
	b.weight = max(p.inverseRow.squaredNorm()/(alpha*alpha), leastWeight)
	p.exchange(at, entering, p.resting[entering]+step, b.value, way)
	p.widen(b)
}
