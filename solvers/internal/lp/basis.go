package lp

import "math"

// refactor factorises the basis. If it has too many or too few columns, or dependent ones,
// it is repaired with logicals.
func (p *Program) refactor() {
	m, before := p.Rows(), p.factor.effort
	if len(p.basis) > m {
		p.putLogicalsFirst()
	}
	for try := 0; !p.factor.build(m, p.columns, p.basis); try++ {
		p.repair(try > 2)
	}
	p.buildEffort, p.factorEffort = p.factor.effort-before, p.factor.effort
	p.stale = p.stale&^staleFactor | staleValues
	for _, v := range []*vector{&p.moved, &p.inverseRow, &p.pivotColumn, &p.edge} {
		v.reset(m)
	}
	for at := range p.basics {
		switch b := &p.basics[at]; {
		case b.weight > 0:
		case p.iterations == 0: // the basis has only logicals
			b.weight = 1
		default:
			p.invert(int32(at))
			b.weight = p.inverseRow.squaredNorm()
		}
	}
}

// putLogicalsFirst orders the basis so that a factorisation drops no logical.
func (p *Program) putLogicalsFirst() {
	next := 0
	for at, v := range p.basis {
		if p.owner[v] < 0 {
			p.basis[at], p.basis[next] = p.basis[next], v
			p.basics[at], p.basics[next] = p.basics[next], p.basics[at]
			next++
		}
	}
}

// repair drops the variables that the factorisation gave no pivot, or with all every column,
// and adds logicals for the rows that are then uncovered.
func (p *Program) repair(all bool) {
	kept := 0
	for at, v := range p.basis {
		p.position[v] = -1
		if p.owner[v] >= 0 && (all || p.factor.slotOfPosition[at] < 0) {
			p.stale |= staleValues
			p.rest(v, 1)
			continue
		}
		p.basis[kept], p.basics[kept], p.position[v] = v, p.basics[at], int32(kept)
		kept++
	}
	p.basis, p.basics = p.basis[:kept], p.basics[:kept]
	for i, v := range p.rowVariable {
		if p.position[v] < 0 && (all || p.factor.slotOfRow[i] < 0) {
			p.forceIn(v)
		}
	}
	p.putLogicalsFirst()
	for at, v := range p.basis {
		p.position[v] = int32(at)
	}
}

// worn says whether the factor should be built again: when the solves since it was built have
// cost several times as much as building it.
func (p *Program) worn() bool {
	updates := len(p.factor.updates)
	return updates >= maxUpdates || updates >= 20 && p.factor.effort-p.factorEffort > 8*(p.buildEffort+int64(3*p.entries))
}

// invert sets inverseRow to the row of B⁻¹ at a position.
func (p *Program) invert(at int32) {
	p.inverseRow.clear()
	p.inverseRow.set(at, 1)
	p.factor.solveTransposed(&p.inverseRow)
}

// price sets pivotRow to inverseRow times the matrix.
func (p *Program) price() {
	row, read, before := &p.pivotRow, 0, p.effort
	row.clear()
	for _, i := range p.inverseRow.places {
		read += len(p.liveRow(i))
	}
	width := len(row.values)
	if len(p.parked) > 0 {
		width = len(p.live)
	}
	if 3*read < width {
		for _, i := range p.inverseRow.places {
			row.add(p.liveRow(i), p.inverseRow.values[i])
		}
		p.effort += int64(4 * read)
	} else {
		p.priceDensely()
		p.effort += int64(read + width)
	}
	p.priced += p.effort - before + int64(4*len(row.places))
	p.effort += int64(6 * len(p.inverseRow.places))
}

// priceDensely adds up the rows first, and finds the non-zeros afterwards.
func (p *Program) priceDensely() {
	values := p.pivotRow.values
	for _, i := range p.inverseRow.places {
		y := p.inverseRow.values[i]
		for _, e := range p.liveRow(i) {
			values[e.Index] += y * e.Value
		}
	}
	places, n := p.pivotRow.places[:len(values)], 0
	list := func(v int32) {
		places[n] = v
		if math.Float64bits(values[v]) != 0 {
			n++
		}
	}
	if len(p.parked) > 0 {
		for _, v := range p.live {
			list(v)
		}
	} else {
		for v := range values {
			list(int32(v))
		}
	}
	p.pivotRow.places = places[:n]
}

// solveColumn sets pivotColumn to B⁻¹ times the column of v.
func (p *Program) solveColumn(v int32) {
	p.pivotColumn.clear()
	p.pivotColumn.add(p.columns[v], 1)
	p.factor.solve(&p.pivotColumn, true)
}

// computeValues sets the basic values and the objective from the nonbasic values.
func (p *Program) computeValues() {
	p.moved.clear()
	p.objective = 0
	for v, x := range p.resting {
		if x != 0 && p.position[v] < 0 {
			p.moved.add(p.columns[v], x)
			p.objective += x * p.cost[v]
			p.effort += int64(3 * len(p.columns[v]))
		}
	}
	p.factor.solve(&p.moved, false)
	p.infeasible = p.infeasible[:0]
	for at, v := range p.basis {
		b := &p.basics[at]
		b.value, b.lower, b.upper, b.listed = -p.moved.values[at], p.lower[v], p.upper[v], false
		p.objective += b.value * p.cost[v]
		p.watch(int32(at))
	}
	p.moved.clear()
	p.stale &^= staleValues
	p.effort += int64(2*len(p.resting) + 8*len(p.basis))
}

// applyMoves brings the basic values up to date with the moves of nonbasic variables.
func (p *Program) applyMoves() {
	if p.stale&staleValues != 0 {
		p.computeValues()
	} else if len(p.moved.places) > 0 {
		p.factor.solve(&p.moved, false)
		p.step(&p.moved, 1)
		p.moved.clear()
	}
}

// step subtracts a multiple of a solved column from the basic values.
func (p *Program) step(column *vector, times float64) {
	for _, at := range column.places {
		p.basics[at].value -= times * column.values[at]
		p.watch(at)
	}
	p.effort += int64(5 * len(column.places))
}

// watch lists a position if it is outside its bounds.
func (p *Program) watch(at int32) {
	b := &p.basics[at]
	if !b.listed && (b.value < b.lower-primalTolerance || b.value > b.upper+primalTolerance) {
		b.listed = true
		p.infeasible = append(p.infeasible, at)
	}
}

// computeReduced sets the reduced costs from the costs.
func (p *Program) computeReduced() {
	y := &p.edge
	y.clear()
	for at, v := range p.basis {
		if p.cost[v] != 0 {
			y.set(int32(at), p.cost[v])
		}
	}
	p.factor.solveTransposed(y)
	reduced := p.reduced
	copy(reduced, p.cost)
	for _, i := range y.places {
		dual := y.values[i]
		for _, e := range p.liveRow(i) {
			reduced[e.Index] -= dual * e.Value
		}
		p.effort += int64(8 + len(p.liveRow(i)))
	}
	for _, v := range p.basis {
		reduced[v] = 0
	}
	p.effort += int64(len(reduced) + 4*len(p.basis))
}

// exchange makes entering basic at a position, with a value. The variable that leaves rests
// at another value, and can move in a direction. The pivot's row and column have been solved.
func (p *Program) exchange(at, entering int32, value, rest float64, way int8) {
	leaving := p.basis[at]
	dualStep := p.reduced[entering] / p.pivotRow.values[entering]
	if dualStep != 0 {
		reduced, row := p.reduced, p.pivotRow.values
		for _, v := range p.pivotRow.places {
			reduced[v] -= dualStep * row[v]
		}
		p.effort += int64(2 * len(p.pivotRow.places))
	}
	p.reduced[entering], p.reduced[leaving] = 0, -dualStep
	if p.lower[leaving] == p.upper[leaving] {
		way = 0
	}
	p.position[leaving], p.resting[leaving], p.direction[leaving] = -1, rest, way
	p.basis[at], p.position[entering], p.direction[entering] = entering, at, 0
	b := &p.basics[at]
	b.value, b.lower, b.upper = value, p.lower[entering], p.upper[entering]
	p.watch(at)
	p.factor.replace(at, p.pivotColumn.values[at])
	p.iterations++
	p.effort += 200
}

// accurate says whether the pivot is the same in its row and in its column.
func (p *Program) accurate(at, entering int32) bool {
	byRow, byColumn := p.pivotRow.values[entering], p.pivotColumn.values[at]
	tolerance := 1e-7
	if len(p.factor.updates) == 0 {
		tolerance = 1e-3
	}
	return math.Abs(byRow-byColumn) <= tolerance*math.Abs(byColumn)
}
