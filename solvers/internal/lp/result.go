package lp

// The results below describe the basis at the end of the last solve, until the next edit.

func (p *Program) value(v int32) float64 {
	if at := p.position[v]; at >= 0 {
		return p.basics[at].value
	}
	return p.resting[v]
}

// Value returns the value of column j.
func (p *Program) Value(j int) float64 { return p.value(p.columnVariable[j]) }

// Activity returns the value of row i.
func (p *Program) Activity(i int) float64 { return p.value(p.rowVariable[i]) / p.rowScale[i] }

// Objective returns the cost of the current values. In the dual method it rises to the
// optimum. After a rough or unfinished solve it is for the perturbed costs.
func (p *Program) Objective() float64 { return p.objective / p.costScale }

// Dual returns the multiplier y of row i, such that the reduced costs are c - yA. Within
// the tolerance, it is positive only at the row's low side and negative only at its high side.
func (p *Program) Dual(i int) float64 {
	v := p.rowVariable[i]
	return (p.reduced[v] - p.cost[v]) * p.rowScale[i] / p.costScale
}

// ReducedCost returns the reduced cost of column j.
func (p *Program) ReducedCost(j int) float64 {
	v := p.columnVariable[j]
	if !p.isParked(v) {
		return p.reduced[v] / p.costScale
	}
	d := p.cost[v]
	for _, e := range p.columns[v] {
		logical := p.rowVariable[e.Index]
		d -= e.Value * (p.reduced[logical] - p.cost[logical])
	}
	return d / p.costScale
}

// IsBasic says whether column j is in the basis.
func (p *Program) IsBasic(j int) bool { return p.position[p.columnVariable[j]] >= 0 }

// IsTight says whether the basis holds row i at one of its sides.
func (p *Program) IsTight(i int) bool { return p.position[p.rowVariable[i]] < 0 }

// Ray returns multipliers y of rows, after a solve that ended Infeasible. They have the signs
// of duals: with each row at its low side if y is positive and at its high side if not, the sum
// of y times the sides exceeds what yAx can reach inside the bounds. The next solve reuses the slice.
func (p *Program) Ray() []Entry { return p.ray }

// InverseRow appends to dst the multipliers y of rows for which yA is 1 at the basic column j
// and 0 at the other basic columns. They are 0 on rows that are not tight.
func (p *Program) InverseRow(dst []Entry, j int) []Entry {
	p.invert(p.position[p.columnVariable[j]])
	for _, i := range p.inverseRow.places {
		if p.IsTight(int(i)) {
			dst = append(dst, Entry{i, p.inverseRow.values[i] * p.rowScale[i]})
		}
	}
	return dst
}
