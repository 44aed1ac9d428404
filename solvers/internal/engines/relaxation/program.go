package relaxation

import "math"

// program is a linear program, as the saddle point of c·x + y·(Ax - b) with x in
// [0, 1] and each y in a range of its own. It is solved by the restarted Halpern
// primal-dual hybrid gradient of Lu and Yang (2024), which only multiplies by A,
// so that it can stop anywhere and has no basis to factorise.
type program struct {
	columns []column
	rows    []row
	terms   []term // column by column
	// ends divides the columns into blocks, each of which adds up to one.
	ends []int

	// weight balances the steps of x and y.
	weight float64
	// steps counts those since the last restart, and total all of them.
	steps, total int
	// first and last are the lengths of those steps since the last restart.
	first, last float64
}

// iterate is a coordinate of the method. Only next is always within its range.
type iterate struct{ now, next, anchor, stride float64 }

type column struct {
	iterate
	cost float64
	end  int // of its terms
}

type row struct {
	iterate
	rhs, least, most, sum float64
}

type term struct {
	row    int32
	factor float32
}

// addRow returns the number of a new row, whose multiplier is kept in a range.
func (p *program) addRow(rhs, least, most float64) int32 {
	p.rows = append(p.rows, row{rhs: rhs, least: least, most: most})
	return int32(len(p.rows) - 1)
}

// addColumn closes a column, which has the terms added since the last.
func (p *program) addColumn(cost float64) {
	p.columns = append(p.columns, column{cost: cost, end: len(p.terms)})
}

func (p *program) endBlock() { p.ends = append(p.ends, len(p.columns)) }

// prepare sets the strides as Pock and Chambolle (2011) do, and takes a typical
// cost as the first guess at the weight.
func (p *program) prepare() {
	start, logs, costly := 0, 0.0, 1.0
	for j := range p.columns {
		c := &p.columns[j]
		for _, t := range p.terms[start:c.end] {
			size := math.Abs(float64(t.factor))
			c.stride += size
			p.rows[t.row].stride += size
		}
		if c.stride, start = 1/max(c.stride, 1), c.end; c.cost > 0 {
			logs, costly = logs+math.Log(c.cost), costly+1
		}
	}
	for i := range p.rows {
		p.rows[i].stride = 1 / max(p.rows[i].stride, 1)
	}
	p.weight = math.Exp(logs / costly)
}

// stepEffort is what a step, or a bound, costs.
func (p *program) stepEffort() int64 {
	return int64(2*len(p.terms) + 3*len(p.columns) + 4*len(p.rows) + 20)
}

func clamp(v, least, most float64) float64 {
	switch {
	case v < least:
		return least
	case v > most:
		return most
	}
	return v
}

// step makes one step, and reports whether it restarted from there.
func (p *program) step() (restarted bool) {
	var primal, dual float64
	pull, shrink := 1/float64(p.steps+2), 1/p.weight
	start, rows := 0, p.rows
	for j := range p.columns {
		c := &p.columns[j]
		terms, slope := p.terms[start:c.end], c.cost
		for _, t := range terms {
			slope += float64(t.factor) * rows[t.row].now
		}
		if c.next, start = clamp(c.now-c.stride*shrink*slope, 0, 1), c.end; c.next == 0 && c.now == 0 && c.anchor == 0 {
			continue
		}
		moved := c.next - c.now
		reflected := c.next + moved
		for _, t := range terms {
			rows[t.row].sum += float64(t.factor) * reflected
		}
		primal += moved * moved / c.stride
		c.now = reflected + pull*(c.anchor-reflected)
	}
	for i := range rows {
		r := &rows[i]
		r.next, r.sum = clamp(r.now+r.stride*p.weight*(r.sum-r.rhs), r.least, r.most), 0
		moved := r.next - r.now
		dual += moved * moved / r.stride
		r.now = r.next + moved + pull*(r.anchor-r.next-moved)
	}
	return p.judge(math.Sqrt(primal*p.weight + dual*shrink))
}

// judge restarts if the steps have become much shorter, have stopped getting
// shorter, or have gone on for long.
func (p *program) judge(length float64) (restarted bool) {
	const every, enough, some, long = 16, 0.2, 0.8, 0.36
	if p.steps, p.total = p.steps+1, p.total+1; p.steps == 1 {
		p.first, p.last = length, length
	}
	if p.steps%every != 0 {
		return false
	}
	if length <= enough*p.first || length <= some*p.first && length > p.last || float64(p.steps) >= long*float64(p.total) {
		p.restart()
		return true
	}
	p.last = length
	return false
}

// restart anchors the method where it stands, and moves the weight toward the
// ratio of the distances that y and x have come.
func (p *program) restart() {
	const tiny, mostChange, heaviest = 1e-18, 16, 1e15
	var primal, dual float64
	for j := range p.columns {
		primal += p.columns[j].settle()
	}
	for i := range p.rows {
		dual += p.rows[i].settle()
	}
	if primal > tiny || dual > tiny {
		change := math.Sqrt(math.Sqrt((dual+tiny)/(primal+tiny)) / p.weight)
		p.weight = clamp(p.weight*clamp(change, 1.0/mostChange, mostChange), 1/heaviest, heaviest)
	}
	p.steps = 0
}

// settle returns the square of the distance from the old anchor.
func (v *iterate) settle() float64 {
	moved := v.next - v.anchor
	v.now, v.anchor = v.next, v.next
	return moved * moved / v.stride
}

// estimate returns about the bound that the multipliers prove, and reports
// whether x shows that no others prove more by the tolerance.
func (p *program) estimate(tolerance float64) (bound float64, converged bool) {
	const feasible = 1e-4
	j, start, value := 0, 0, 0.0
	for _, end := range p.ends {
		least := math.Inf(1)
		for ; j < end; j++ {
			c := &p.columns[j]
			slope := c.cost
			for _, t := range p.terms[start:c.end] {
				slope += float64(t.factor) * p.rows[t.row].next
				p.rows[t.row].sum += float64(t.factor) * c.next
			}
			least, value, start = min(least, slope), value+c.cost*c.next, c.end
		}
		bound += least
	}
	converged = true
	for i := range p.rows {
		r := &p.rows[i]
		excess := r.sum - r.rhs
		if bound, r.sum = bound-r.next*r.rhs, 0; r.least == 0 && excess <= 0 {
			continue
		}
		if math.Abs(excess) <= feasible {
			value += math.Abs(r.next * excess)
		} else if value += r.most * excess; math.IsInf(r.most, 1) {
			converged = false
		}
	}
	return bound, converged && value-bound <= tolerance
}
