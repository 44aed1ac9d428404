package linear

import (
	"math/big"
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/cp"
)

// A record is a proof's inequality, added up again in integers that cannot overflow.
type record struct {
	weights map[int32]*big.Int
	bound   *big.Int
	limits  []cp.Literal
}

func (g *Guide) record() *record {
	r := &record{weights: map[int32]*big.Int{}, bound: new(big.Int), limits: slices.Clone(g.limits)}
	for _, m := range g.multiples {
		add := func(to *big.Int, a int64) { to.Add(to, new(big.Int).Mul(big.NewInt(a), big.NewInt(m.Factor))) }
		for _, t := range m.Row.Terms {
			if r.weights[t.Variable] == nil {
				r.weights[t.Variable] = new(big.Int)
			}
			add(r.weights[t.Variable], t.Weight)
		}
		if m.Factor > 0 {
			add(r.bound, m.Row.High)
		} else {
			add(r.bound, m.Row.Low)
		}
	}
	return r
}

// Refutes is the plain twin. It reports whether the inequality of some proof is broken wherever
// the given literals hold, with those that they have implied one by one.
func (g *Guide) Refutes(given func(cp.Literal) bool) bool {
	holds := func(l cp.Literal) bool { return given(l) || g.solver.Holds(l) && given(g.solver.Origin(l)) }
	return slices.ContainsFunc(g.stack, func(p proof) bool {
		if p.record == nil || slices.ContainsFunc(p.record.limits, func(l cp.Literal) bool { return !holds(l) }) {
			return false
		}
		least := new(big.Int)
		for x, w := range p.record.weights {
			if w.Sign() > 0 && holds(positive(x)) || w.Sign() < 0 && !holds(positive(x).Not()) {
				least.Add(least, w)
			}
		}
		return least.Cmp(p.record.bound) > 0
	})
}
