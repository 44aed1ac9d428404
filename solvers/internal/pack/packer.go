package pack

import (
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/budget"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
	"github.com/monoidgen/monoidgen/solvers/internal/multiword"
)

// Packer turns the values of the problem that was surveyed into integers in which
// its code fits. The packed charges of an assignment and Constant add up to the
// code of its total.
type Packer[C multiword.Int] struct {
	// Constant is complete once Values has been called for every constraint.
	Constant C

	code    *Code
	problem *model.Problem
	weights []C
	costs   []int64
	slab    []C
}

// NewPacker returns a packer for one pass over the constraints.
func NewPacker[C multiword.Int](c *Code, p *model.Problem) *Packer[C] {
	count := 0
	for i := range p.Constraints {
		count += p.Constraints[i].Values.Len()
	}
	packer := &Packer[C]{code: c, problem: p, costs: make([]int64, min(batch, count)*len(c.weights)), slab: budget.Make[C](count)}
	for _, w := range c.weights {
		packer.weights = append(packer.weights, multiword.FromBig[C](w))
	}
	if c.Ceiling.Sign() == 0 {
		packer.Constant = multiword.Inf[C]()
	}
	return packer
}

// Values returns the values of constraint i. They are new, and none is negative.
func (p *Packer[C]) Values(i int) []C {
	c, ranges := &p.problem.Constraints[i], p.code.survey.of(i)
	n := c.Values.Len()
	values := p.slab[:n:n]
	p.slab = p.slab[n:]
	for first := 0; first < n; first += batch {
		costs := p.costs[:len(ranges)*min(batch, n-first)]
		p.problem.Algebra.SplitRow(costs, c.Values, first)
		if c.Rule.HasPenalty() {
			values[0] = p.penalty(costs, ranges, p.code.survey.OnlyForbids(i))
		} else {
			p.entries(values[first:], costs, ranges)
		}
	}
	return values
}

func (p *Packer[C]) entries(dst []C, costs []int64, ranges []interval) {
	span, last := p.code.span, len(ranges)-1
	for i := 0; len(costs) > 0; i, costs = i+1, costs[len(ranges):] {
		if costs[0] == algebra.Worst || uint64(costs[0]-ranges[0].low) > span {
			dst[i] = multiword.Inf[C]()
			continue
		}
		var packed C
		packed[len(packed)-1] = costs[last] - ranges[last].low // the last weight is 1
		for k := range last {
			packed = multiword.Add(packed, multiword.Mul(p.weights[k], costs[k]-ranges[k].low))
		}
		dst[i] = packed
	}
}

// penalty packs a penalty, which is unused if the rule cannot be broken. Its
// negative levels lower the least possible total, so an assignment that keeps to
// the rule stands above that by a constant.
func (p *Packer[C]) penalty(costs []int64, ranges []interval, unused bool) (packed C) {
	if costs[0] == algebra.Worst {
		return multiword.Inf[C]()
	}
	if unused {
		return packed
	}
	for k, cost := range costs {
		if cost >= 0 {
			packed = multiword.Add(packed, multiword.Mul(p.weights[k], cost))
			continue
		}
		packed = multiword.Sub(packed, multiword.Mul(p.weights[k], -cost))
		p.Constant = multiword.Sum(p.Constant, multiword.Mul(p.weights[k], -ranges[k].low))
	}
	if uint64(costs[0]) > p.code.span {
		return multiword.Inf[C]()
	}
	return packed
}
