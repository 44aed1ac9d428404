package lp

import (
	"math"
	"slices"
)

// A Program is a linear program with its current basis. The zero value is an empty program.
// It is for one goroutine at a time.
type Program struct {
	// Columns and logicals are both variables, numbered in the order of their creation.
	columnVariable, rowVariable []int32
	owner                       []int32   // a variable's column, or ^row
	columns                     [][]Entry // by variable, scaled
	rows                        [][]Entry // of variables, scaled; the logical comes first
	rowScale                    []float64
	unscaled                    []int32 // the rows that had no entries at the last solve
	costScale                   float64
	entries                     int

	statedCost   []float64
	lower, upper []float64
	state
	parking
	moved vector // what nonbasic variables have added to each row since basic values were set

	factor       factor
	stale        staleness
	buildEffort  int64 // of the last one
	factorEffort int64 // factor.effort just after it
	inPrimal     bool  // the primal method is under way, and bounds are widened
	probing      bool

	inverseRow, pivotRow, pivotColumn, edge vector
	ratio                                   ratioTest
	devex                                   []float64
	ray                                     []Entry
	saved                                   state
	seed                                    uint64
	effort                                  int64
	iterations                              int
}

// state is all that an iteration changes, apart from the factor.
type state struct {
	// By variable.
	cost      []float64 // scaled, with perturbations and shifts
	reduced   []float64
	resting   []float64 // the value, if it is nonbasic
	direction []int8    // the way that it can move: 0 if it is basic or fixed
	position  []int32   // in the basis, or -1

	// By position.
	basis      []int32
	basics     []basic
	infeasible []int32 // holds every position that is outside its bounds

	objective float64 // at cost
	perturbed bool    // cost differs from the stated costs
	drift     float64 // the sum of the shifts in cost
}

// A basic is the value of a basic variable.
type basic struct {
	value, lower, upper float64
	weight              float64 // the squared norm of its row of B⁻¹, or 0 if it is new
	listed              bool    // in infeasible
}

// staleness says what must be computed again before the next iteration.
type staleness uint8

const (
	staleFactor staleness = 1 << iota
	staleValues
	staleReduced
	staleCosts
)

// Rows returns the number of rows.
func (p *Program) Rows() int { return len(p.rowVariable) }

// Columns returns the number of columns.
func (p *Program) Columns() int { return len(p.columnVariable) }

// Effort returns the work done so far, in steps of about a nanosecond.
func (p *Program) Effort() int64 { return p.effort + p.factor.effort }

// Iterations returns the number of pivots so far.
func (p *Program) Iterations() int { return p.iterations }

// Bytes estimates the memory that the program holds.
func (p *Program) Bytes() int64 {
	f := &p.factor
	factored := cap(f.uColumns.entries) + cap(f.uRows.entries) + 4*cap(f.lColumns.entries) + cap(f.multipliers)
	return int64(44*p.entries + 160*len(p.owner) + 360*len(p.rows) + 16*factored)
}

func (p *Program) addVariable(owner int32, cost, lower, upper float64) int32 {
	p.leavePrimal()
	p.unpark()
	p.owner, p.columns = append(p.owner, owner), append(p.columns, nil)
	p.statedCost, p.cost, p.reduced = append(p.statedCost, cost), append(p.cost, 0), append(p.reduced, 0)
	p.lower, p.upper, p.resting = append(p.lower, lower), append(p.upper, upper), append(p.resting, 0)
	p.direction, p.position = append(p.direction, 0), append(p.position, -1)
	return int32(len(p.owner) - 1)
}

// AddColumn adds a column, and returns its index. Its entries name distinct rows. At least
// one of its bounds is finite, and lower ≤ upper.
func (p *Program) AddColumn(cost, lower, upper float64, entries []Entry) int {
	v := p.addVariable(int32(p.Columns()), cost, lower, upper)
	p.columnVariable = append(p.columnVariable, v)
	p.columns[v] = make([]Entry, 0, len(entries))
	for _, e := range entries {
		p.link(e.Index, v, e.Value*p.rowScale[e.Index])
	}
	p.stale |= staleCosts | staleValues
	p.rest(v, 1)
	return p.Columns() - 1
}

// AddRow adds a row, and returns its index. Its entries name distinct columns. Either side
// may be infinite, and low ≤ high.
func (p *Program) AddRow(low, high float64, entries []Entry) int {
	i := int32(p.Rows())
	v := p.addVariable(^i, 0, low, high)
	p.rowVariable, p.rowScale = append(p.rowVariable, v), append(p.rowScale, 1)
	p.rows = append(p.rows, make([]Entry, 0, len(entries)+1))
	p.unscaled = append(p.unscaled, i)
	p.link(i, v, -1)
	for _, e := range entries {
		p.link(i, p.columnVariable[e.Index], e.Value)
	}
	p.position[v] = int32(len(p.basis))
	p.basis, p.basics = append(p.basis, v), append(p.basics, basic{})
	p.stale |= staleFactor | staleValues
	return int(i)
}

func (p *Program) link(i, v int32, x float64) {
	if x != 0 {
		p.rows[i] = append(p.rows[i], Entry{v, x})
		p.columns[v] = append(p.columns[v], Entry{i, x})
		p.entries++
		p.effort += 25
	}
}

// scaleRows brings the largest entry of each new row near 1. Columns are not scaled, so that
// the tolerances apply to the values that the caller sees.
func (p *Program) scaleRows() {
	p.unscaled = slices.DeleteFunc(p.unscaled, func(i int32) bool {
		row, largest := p.rows[i][1:], 0.0
		for _, e := range row {
			largest = max(largest, math.Abs(e.Value))
		}
		if largest == 0 {
			return false
		}
		scale, v := inversePower(largest), p.rowVariable[i]
		if scale == 1 {
			return true
		}
		for k, e := range row {
			row[k].Value *= scale
			column := p.columns[e.Index]
			at := len(column) - 1
			for column[at].Index != i {
				at--
			}
			column[at].Value *= scale
		}
		p.rowScale[i] = scale
		p.lower[v], p.upper[v], p.resting[v] = p.lower[v]*scale, p.upper[v]*scale, p.resting[v]*scale
		p.stale |= staleFactor | staleValues
		return true
	})
}

// SetCost changes the cost of column j.
func (p *Program) SetCost(j int, cost float64) {
	if v := p.columnVariable[j]; p.statedCost[v] != cost {
		p.leavePrimal()
		p.statedCost[v] = cost
		p.stale |= staleCosts
	}
}

// SetBounds changes the bounds of column j, under the conditions of AddColumn.
func (p *Program) SetBounds(j int, lower, upper float64) {
	p.setBounds(p.columnVariable[j], lower, upper)
}

// SetSides changes the sides of row i, under the conditions of AddRow.
func (p *Program) SetSides(i int, low, high float64) {
	p.setBounds(p.rowVariable[i], low*p.rowScale[i], high*p.rowScale[i])
}

func (p *Program) setBounds(v int32, lower, upper float64) {
	if p.lower[v] == lower && p.upper[v] == upper {
		return
	}
	p.leavePrimal()
	if p.isParked(v) {
		p.unpark()
	}
	p.lower[v], p.upper[v] = lower, upper
	p.effort += 15
	switch at := p.position[v]; {
	case at >= 0:
		p.basics[at].lower, p.basics[at].upper = lower, upper
		p.watch(at)
	case p.isFree(v):
		p.forceIn(v)
	default:
		p.rest(v, p.favoured(v))
		if p.stale&staleReduced == 0 && p.misplaced(int(v)) {
			p.stale |= staleCosts
		}
	}
}

func (p *Program) isFree(v int32) bool {
	return math.IsInf(p.lower[v], -1) && math.IsInf(p.upper[v], 1)
}

// favoured returns 1 if v should rest at its lower bound, and -1 for its upper one.
func (p *Program) favoured(v int32) int8 {
	if p.stale&staleReduced != 0 && p.resting[v] < p.upper[v] {
		return 1
	}
	if d := p.reduced[v]; d < -dualTolerance || d <= dualTolerance && p.resting[v] >= p.upper[v] {
		return -1
	}
	return 1
}

// rest moves a nonbasic variable to the bound from which it can move in a direction, or to
// the other if that one is infinite.
func (p *Program) rest(v int32, way int8) {
	x := p.lower[v]
	if way < 0 && !math.IsInf(p.upper[v], 1) || math.IsInf(x, -1) {
		x, way = p.upper[v], -1
	} else {
		way = 1
	}
	if p.lower[v] == p.upper[v] {
		way = 0
	}
	if step := x - p.resting[v]; step != 0 && p.stale&staleValues == 0 {
		p.moved.add(p.columns[v], step)
		p.objective += step * p.reduced[v]
		p.effort += int64(10 + 4*len(p.columns[v]))
	}
	p.resting[v], p.direction[v] = x, way
}

// forceIn makes a logical basic. The next factorisation drops a column in its favour.
func (p *Program) forceIn(v int32) {
	p.position[v], p.direction[v] = int32(len(p.basis)), 0
	p.basis, p.basics = append(p.basis, v), append(p.basics, basic{})
	p.stale |= staleFactor | staleValues | staleCosts
}
