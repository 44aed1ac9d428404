package differential

import (
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
)

// drawer builds a random problem in an algebra of sums and bottlenecks.
type drawer struct {
	*rand.Rand
	*model.Problem
	// plan is an assignment that most hard rules allow, so that most problems have a
	// solution.
	plan []int
	// scale multiplies the costs of sums.
	scale int64
}

// fineScale is the scale at which costs also get a random fraction, so that they have
// no common factor and few totals tie.
const fineScale = 1000

// between returns a number from lo to hi.
func (d *drawer) between(lo, hi int) int { return lo + d.IntN(hi-lo+1) }

func (d *drawer) oneIn(n int) bool { return d.IntN(n) == 0 }

// sized returns a number from lo to hi for one sum or bottleneck. Where there are
// more parts it stays near lo, since the peer's search is then a weak one.
func (d *drawer) sized(lo, hi int) int {
	if len(d.Algebra.Structure.Parts) > 1 {
		hi = lo + (hi-lo)/8
	}
	return d.between(lo, hi)
}

// variables adds n variables with that many values, and returns them.
func (d *drawer) variables(n, size int) (added []int) {
	for range n {
		added, d.plan = append(added, len(d.Variables)), append(d.plan, d.IntN(size))
		d.Variables = append(d.Variables, rule.Variable{Name: "x" + strconv.Itoa(len(d.Variables)), Size: size})
	}
	return added
}

// some returns n of some variables, in a random order.
func (d *drawer) some(n int, of []int) []int {
	chosen := d.Perm(len(of))[:min(n, len(of))]
	for i, at := range chosen {
		chosen[i] = of[at]
	}
	return chosen
}

// cost returns a value with a cost from lo to hi in the first part. The second part
// has a small one now and then. A natural sum or a bottleneck takes a negative one for 0.
func (d *drawer) cost(lo, hi int) seam.Value {
	parts := d.Algebra.Structure.Parts
	grades := make([]int64, len(parts))
	for k, part := range parts {
		switch {
		case k == 0:
			grades[k] = int64(d.between(lo, hi))
		case d.oneIn(3):
			grades[k] = int64(d.between(-1, 4))
		}
		if part.Kind == algebra.SumPart {
			grades[k] *= d.scale
		}
		if grades[k] != 0 && d.scale == fineScale {
			grades[k] += d.Int64N(fineScale)
		}
	}
	return d.Algebra.Structure.Build(grades)
}

// penalty returns a cost of up to hi that is no better than the identity.
func (d *drawer) penalty(hi int) seam.Value {
	for {
		if v := d.cost(1, hi); d.Algebra.Leq(v, d.Algebra.Identity) {
			return v
		}
	}
}

// hardOr returns bottom, or one time in n a penalty.
func (d *drawer) hardOr(n, hi int) seam.Value {
	if d.oneIn(n) {
		return d.penalty(hi)
	}
	return d.Algebra.Bottom
}

func (d *drawer) add(scope []int, r rule.Rule, values ...seam.Value) {
	d.Constraints = append(d.Constraints, model.Constraint{Scope: slices.Clone(scope), Rule: r, Values: d.Algebra.NewRow(values...)})
}

// table adds a table whose entries a function of the tuple gives.
func (d *drawer) table(scope []int, entry func(tuple []int) seam.Value) {
	var values []seam.Value
	over, tuple := rule.Scope{Variables: scope, All: d.Variables}.Alone(), make([]int, len(scope))
	for more := true; more; more = over.Next(tuple) {
		values = append(values, entry(tuple))
	}
	d.add(scope, rule.Table{}, values...)
}

// price charges for one value of a variable.
func (d *drawer) price(x, value int, cost seam.Value) { d.clause([]int{x}, []int{value}, cost) }

// clause charges for one tuple, as a listing or, if it is short, sometimes as a table.
func (d *drawer) clause(scope, tuple []int, cost seam.Value) {
	if len(scope) > 2 || d.oneIn(3) {
		l := &rule.Listing{Count: 1}
		for _, v := range tuple {
			l.Tuples = append(l.Tuples, int32(v))
		}
		d.add(scope, l, cost, d.Algebra.Identity)
		return
	}
	d.table(scope, func(other []int) seam.Value {
		if slices.Equal(other, tuple) {
			return cost
		}
		return d.Algebra.Identity
	})
}

// planned reports whether a tuple is that of the plan.
func (d *drawer) planned(scope, tuple []int) bool {
	return slices.EqualFunc(scope, tuple, func(x, v int) bool { return d.plan[x] == v })
}

func (d *drawer) tuple(scope []int) []int {
	tuple := make([]int, len(scope))
	for k, x := range scope {
		tuple[k] = d.IntN(d.Variables[x].Size)
	}
	return tuple
}

// sum returns a sum with open sides, and its total in the plan.
func (d *drawer) sum(scope []int, weight func(k, value int) int) (s *rule.Sum, planned int64) {
	s = &rule.Sum{Min: rule.NoMin, Max: rule.NoMax}
	for k, x := range scope {
		for v := range d.Variables[x].Size {
			w := int64(weight(k, v))
			if w != 0 {
				s.Terms = append(s.Terms, rule.Term{Position: int32(k), Value: int32(v), Weight: w})
			}
			if v == d.plan[x] {
				planned += w
			}
		}
	}
	return s, planned
}

// count keeps the number of variables that take a value from lo to hi.
func (d *drawer) count(scope []int, value int, lo, hi int64, penalty seam.Value) {
	s, _ := d.sum(scope, func(_, v int) int { return oneIf(v == value) })
	s.Min, s.Max = lo, hi
	d.add(scope, s, penalty)
}

func oneIf(holds bool) int {
	if holds {
		return 1
	}
	return 0
}
