package linear

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/cp"
	"github.com/monoidgen/monoidgen/solvers/internal/cuts"
)

// rowBits caps the sum of the weights of a row, so that its multiplier can have enough bits.
const rowBits = 36

// A gauge is the row of a sum whose high side is the tightest cap that holds at the node.
//
// The sum is at least base + unit × (the row's activity + offset). It is just that unless its
// weights were too large, and have been rounded down.
type gauge struct {
	*row
	sum                *cp.Sum
	base, unit, offset int64
	most               int64 // of the row's activity
	limit              cp.Literal
}

// inUnits returns the terms of a sum with their weights in units, rounded down, and its base.
func inUnits(sum *cp.Sum) (terms []cp.Term, base, unit int64) {
	terms, base = sum.Terms()
	_, most, step := sum.Range()
	unit = step << max(0, bits.Len64(uint64((most-base)/step))-rowBits)
	for k := range terms {
		terms[k].Weight /= unit
	}
	return terms, base, unit
}

// follow returns the gauge of a sum, and makes it if there is none.
func (g *Guide) follow(sum *cp.Sum) *gauge {
	if at := slices.IndexFunc(g.gauges, func(o *gauge) bool { return o.sum == sum }); at >= 0 {
		return g.gauges[at]
	}
	terms, base, unit := inUnits(sum)
	linear, offset := g.expand(terms)
	_, most, _ := sum.Range()
	o := &gauge{sum: sum, base: base, unit: unit, offset: offset, limit: cp.True}
	o.row = &row{Row: cuts.AtMost(linear, (most-base)/unit-offset), index: -1, gauge: o}
	o.most, o.length = o.High, o.Length()
	o.Size += float64(max(offset, -offset)) // so that it covers every high side
	for _, t := range linear {
		g.column(t.Variable)
	}
	g.gauges = append(g.gauges, o)
	g.entries += len(linear)
	g.effort += int64(100 * len(linear))
	return o
}

// side returns the high side for a bound on the sum, which is no less than its base.
func (o *gauge) side(bound int64) int64 { return min((bound-o.base)/o.unit-o.offset, o.most) }

// read brings the high side up to date, and reports whether it has changed.
func (o *gauge) read() bool {
	bound, limit := o.sum.Limit()
	if limit == o.limit {
		return false
	}
	o.limit, o.High, o.hasHigh = limit, o.side(bound), limit != cp.True
	return true
}

// Minimise makes a sum the objective of the program, which steers the search towards its low
// values and refutes the nodes that cannot keep to its caps. It may be nil.
func (g *Guide) Minimise(sum *cp.Sum) {
	sum = cmp.Or(sum, g.surrogate)
	if g.objective != nil && g.objective.sum == sum || g.objective == nil && sum == nil {
		return
	}
	if g.objective != nil {
		g.setCosts(0)
	}
	g.objective, g.solved, g.rootSolved = nil, false, false
	if sum != nil {
		g.objective = g.follow(sum)
		g.setCosts(1)
	}
	g.changeObjective()
}

// Top returns the bound on the objective when the search last had made no decision, if the program
// had been solved. It holds only under the assumptions of that time.
func (g *Guide) Top() (bound int64, known bool) { return g.top, g.topKnown }

func (g *Guide) setCosts(times float64) {
	for _, t := range g.objective.Terms {
		if j := g.column(t.Variable); j >= 0 {
			g.program.SetCost(int(j), times*float64(t.Weight))
		}
	}
	g.effort += int64(8 * len(g.objective.Terms))
}
