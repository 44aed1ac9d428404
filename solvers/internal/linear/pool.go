package linear

import (
	"math"
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/cuts"
	"github.com/monoidgen/monoidgen/solvers/internal/lp"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// A row holds in every model. That of a gauge holds in those in which its limit does.
type row struct {
	cuts.Row
	hasLow, hasHigh bool // the side says more than the bounds of the variables
	origin          origin
	gauge           *gauge
	index           int   // in the program, or -1
	used            int64 // the last solve in which it was tight
	length, depth   float64
}

type origin uint8

const (
	given origin = iota
	// A paired row comes from the graph, which can give it again.
	paired
	cut
)

func newRow(r cuts.Row, origin origin) *row {
	made := &row{Row: r, origin: origin, index: -1, length: r.Length()}
	made.findSides()
	return made
}

func (r *row) findSides() {
	least, most := r.Range()
	r.hasLow, r.hasHigh = r.Low > least || r.Low == r.High, r.High < most || r.Low == r.High
}

func (r *row) sides() (low, high float64) {
	low, high = math.Inf(-1), math.Inf(1)
	if r.hasLow {
		low = float64(r.Low)
	}
	if r.hasHigh {
		high = float64(r.High)
	}
	return low, high
}

// measure sets depth to the distance by which a point breaks the row.
func (r *row) measure(point []float64) float64 {
	activity := r.Activity(point)
	r.depth = max(float64(r.Low)-activity, activity-float64(r.High)) / r.length
	return r.depth
}

// widen makes room for so many variables.
func (g *Guide) widen(variables int) {
	if more := variables - len(g.columns); more > 0 {
		g.columns = append(g.columns, slices.Repeat([]int32{-1}, more)...)
		g.counted = append(g.counted, make([]bool, more)...)
		g.point, g.gains = append(g.point, make([]float64, more)...), append(g.gains, make([][2]gain, more)...)
	}
}

// column returns the column of a variable, and makes it if there is none. It returns -1 if the
// variable is false at the root.
func (g *Guide) column(x int32) int32 {
	g.widen(int(x) + 1)
	if g.columns[x] < 0 && !g.solver.Fixed(positive(x).Not()) {
		g.columns[x], g.variables = int32(g.program.AddColumn(0, 0, 1, nil)), append(g.variables, x)
		g.effort += 250
		// The trail may have the variable already, so all of it is read again.
		g.seen, g.solved = 0, false
	}
	return g.columns[x]
}

func (g *Guide) keep(r *row) {
	g.pool, g.entries = append(g.pool, r), g.entries+len(r.Terms)
}

// activate adds a row to the program.
func (g *Guide) activate(r *row) {
	g.scratch = g.scratch[:0]
	for _, t := range r.Terms {
		if j := g.columns[t.Variable]; j >= 0 {
			g.scratch = append(g.scratch, lp.Entry{Index: j, Value: float64(t.Weight)})
		}
	}
	low, high := r.sides()
	r.index, r.used, g.active = g.program.AddRow(low, high, g.scratch), g.solves, append(g.active, r)
	g.effort += int64(400 + 5*len(r.Terms))
}

// age takes the rows that have long been slack out of the program, once there are enough of them.
func (g *Guide) age() {
	patience := int64(tuning.RowPatience)
	if g.atTop() {
		patience = tuning.TopRowPatience
	}
	if g.solves < g.agedAt+patience/2 {
		return
	}
	g.agedAt = g.solves
	idle := func(r *row) bool {
		return g.solves-r.used > patience && r.Low < r.High && r.gauge == nil && !g.program.IsTight(r.index)
	}
	n := 0
	for _, r := range g.active {
		if idle(r) {
			n++
		}
	}
	g.effort += int64(5 * len(g.active))
	if n*tuning.IdleShare > len(g.active) {
		g.deactivate(idle)
	}
}

func (g *Guide) deactivate(doomed func(*row) bool) {
	for _, r := range g.active {
		if doomed(r) {
			r.index = -1
		}
	}
	g.program.RemoveRows(func(i int) bool { return g.active[i].index < 0 })
	g.active = slices.DeleteFunc(g.active, func(r *row) bool { return r.index < 0 })
	for i, r := range g.active {
		r.index = i
	}
	g.solved = false
}

// compact drops the columns that are false at the root, once there are enough of them, and the
// rows that then say nothing.
func (g *Guide) compact() {
	if (g.seen-g.compactedAt)*tuning.FixedShare <= len(g.variables) {
		return
	}
	g.compactedAt = g.seen
	gone := func(x int32) bool { return g.solver.Holds(positive(x).Not()) }
	shorten := func(r *row) {
		r.Terms = slices.DeleteFunc(r.Terms, func(t cuts.Term) bool { return gone(t.Variable) })
		g.effort += int64(20 + 6*len(r.Terms))
	}
	void := func(r *row) bool {
		least, most := r.Range()
		return r.gauge == nil && r.Low <= least && r.High >= most
	}
	g.entries = 0
	for _, r := range g.pool {
		shorten(r)
		g.entries += len(r.Terms)
	}
	for _, o := range g.gauges {
		shorten(o.row)
		g.entries += len(o.Terms)
	}
	for _, r := range g.active {
		shorten(r)
	}
	g.pool = slices.DeleteFunc(g.pool, void)
	g.deactivate(void)
	g.program.RemoveColumns(func(j int) bool { return gone(g.variables[j]) })
	for _, x := range g.variables {
		if gone(x) {
			g.columns[x], g.point[x] = -1, 0
		}
	}
	g.variables, g.fixed = slices.DeleteFunc(g.variables, gone), g.fixed[:0]
	for j, x := range g.variables {
		g.columns[x] = int32(j)
	}
}
