package graph

import (
	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/solvers/internal/budget"
)

// mergeUnaries combines the tables and listings on one variable into its literals.
func (b *builder) mergeUnaries() {
	for i := range b.pieces {
		p := &b.pieces[i]
		if len(p.scope) != 1 || p.sum != nil || p.distinct != nil {
			continue
		}
		p.absorbed = true
		x, charges := p.scope[0], p.charges
		if p.listing != nil {
			charges = b.expand(p)
		}
		for v, charge := range charges {
			if !b.work(1) {
				return
			}
			l := b.literal(x, int32(v))
			l.Charge = b.combine(l.Charge, charge)
		}
	}
}

// expand returns the charges of a listing as those of a table.
func (b *builder) expand(p *piece) []int32 {
	size := 1
	for _, x := range p.scope {
		size *= int(b.Variables[x].Size)
	}
	charges := make([]int32, size)
	for i := range charges {
		charges[i] = p.charges[p.listing.Count]
	}
	for i := range p.listing.Count {
		at := 0
		for k, v := range p.listing.Tuple(i, len(p.scope)) {
			at = at*int(b.Variables[p.scope[k]].Size) + int(v)
		}
		charges[at] = p.charges[i]
	}
	return charges
}

// ruleOutValues lists each variable's values, without those that a pin or a unary
// rule forbids, or that break a hard sum whatever the other variables do.
func (b *builder) ruleOutValues() {
	for i := range b.pieces {
		if p := &b.pieces[i]; p.isHardSum() && b.work(len(p.sum.Terms)) {
			b.ruleOutBySum(p)
		}
	}
	for _, pin := range b.Problem.Pins {
		v, value := &b.Variables[pin.Variable], int32(pin.Value)
		if v.Allowed != nil && v.Allowed[0] != value || b.literal(pin.Variable, value).Charge == Forbidden {
			b.err = ErrNoPlan
			return
		}
		v.Allowed = []int32{value}
	}
	for x := range b.Variables {
		if v := &b.Variables[x]; v.Allowed == nil && b.work(int(v.Size)) {
			b.listAllowed(v)
		}
	}
}

func (b *builder) ruleOutBySum(p *piece) {
	least, most := p.sum.Reach(b.over(p.scope))
	for k, row := range p.sum.Rows() {
		x := p.scope[k]
		size := b.Variables[x].Size
		lo, hi := rule.Extremes(row, int(size))
		breaks := func(weight int64) bool { return least-lo+weight > p.sum.Max || most-hi+weight < p.sum.Min }
		if breaks(0) {
			for v, weight := range weights(row, size) {
				if breaks(weight) {
					b.literal(x, v).Charge = Forbidden
				}
			}
			continue
		}
		for _, t := range row {
			if breaks(t.Weight) {
				b.literal(x, t.Value).Charge = Forbidden
			}
		}
	}
}

func (b *builder) listAllowed(v *Variable) {
	literals, count := b.Literals[v.First:][:v.Size], 0
	for _, l := range literals {
		if l.Charge != Forbidden {
			count++
		}
	}
	if count == 0 {
		b.err = ErrNoPlan
	}
	if count == len(literals) || !b.keep(budget.Bytes[int32](count)) {
		return
	}
	v.Allowed = make([]int32, 0, count)
	for value, l := range literals {
		if l.Charge != Forbidden {
			v.Allowed = append(v.Allowed, int32(value))
		}
	}
}
