package decomposition

import (
	"math/rand/v2"
	"slices"

	"github.com/monoidgen/monoidgen/generated"
	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
)

// maker draws problems that have the structure that the engine looks for.
type maker struct {
	*model.Problem
	rng *rand.Rand
	// A cost is a small number times unit, and a weight is one times heft. Up to noise is
	// added to each.
	unit, heft, noise int64
}

func newMaker(seed uint64) *maker {
	rng := rand.New(rand.NewPCG(seed, 4))
	algebras := []*seam.Algebra{seam.Of(generated.CostAlgebra()), seam.Of(generated.SignedCostAlgebra()), seam.Of(generated.SignedCost3Algebra())}
	m := &maker{Problem: &model.Problem{Algebra: algebras[rng.IntN(3)]}, rng: rng, noise: rng.Int64N(2)}
	m.unit, m.heft = [...]int64{1, 1, 100, 1 << 34, 1 << 48}[rng.IntN(5)], [...]int64{1, 1, 1, 3000, 1 << 54}[rng.IntN(5)]
	return m
}

// cost returns a value that is at least least units on each level.
func (m *maker) cost(least int64) seam.Value {
	costs := make([]int64, len(m.Algebra.Sums.Names))
	for k := range costs {
		costs[k] = (least+m.rng.Int64N(int64(12/len(costs))))*m.unit + m.rng.Int64N(m.noise+1)
	}
	return m.Algebra.Sums.Build(costs)
}

func (m *maker) value() seam.Value {
	if m.rng.IntN(16) == 0 {
		return m.Algebra.Bottom
	}
	return m.cost(-1)
}

func (m *maker) penalty(hard bool) seam.Value {
	if hard {
		return m.Algebra.Bottom
	}
	return m.cost(0)
}

func (m *maker) add(scope []int, r rule.Rule, values ...seam.Value) {
	m.Constraints = append(m.Constraints, model.Constraint{Scope: scope, Rule: r, Values: m.Algebra.NewRow(values...)})
}

func (m *maker) table(scope ...int) {
	values := make([]seam.Value, costnet.Size(m.Sizes(), scope))
	for i := range values {
		values[i] = m.value()
	}
	m.add(scope, rule.Table{}, values...)
}

// listing adds one tuple, which is worse than the others if it is a clause.
func (m *maker) listing(scope []int, clause bool) {
	l := &rule.Listing{Count: 1}
	for _, x := range scope {
		l.Tuples = append(l.Tuples, m.rng.Int32N(int32(m.Variables[x].Size)))
	}
	if clause {
		m.add(scope, l, m.penalty(m.rng.IntN(2) == 0), m.Algebra.Identity)
	} else {
		m.add(scope, l, m.value(), m.cost(-1))
	}
}

// sum adds a sum with one side or two, or one for each side.
func (m *maker) sum(scope []int, hard bool) {
	s, heft := rule.Sum{}, m.heft
	if !hard {
		heft = min(heft, 1<<48/m.unit, 3000)
	}
	for k, x := range scope {
		typical := m.rng.IntN(m.Variables[x].Size)
		for v := range m.Variables[x].Size {
			if w := (m.rng.Int64N(4)-1)*heft + m.rng.Int64N(m.noise+1); w != 0 {
				s.Terms = append(s.Terms, rule.Term{Position: int32(k), Value: int32(v), Weight: w})
				if v == typical {
					s.Min += w
				}
			}
		}
	}
	s.Min -= m.rng.Int64N(2)
	s.Max = s.Min + m.rng.Int64N(3)*heft
	sides := m.rng.IntN(4)
	if sides == 0 {
		m.add(scope, &s, m.penalty(hard))
	}
	if sides&1 != 0 {
		m.add(scope, &rule.Sum{Terms: s.Terms, Min: s.Min, Max: rule.NoMax}, m.penalty(hard))
	}
	if sides&2 != 0 {
		m.add(scope, &rule.Sum{Terms: s.Terms, Min: rule.NoMin, Max: s.Max}, m.penalty(hard))
	}
}

// finish adds costs on single variables, and perhaps a constant and a pin.
func (m *maker) finish() *model.Problem {
	for x := range m.Variables {
		m.table(x)
	}
	if m.rng.IntN(3) == 0 {
		m.table()
	}
	if x := m.rng.IntN(3 * len(m.Variables)); x < len(m.Variables) {
		m.Pins = []rule.Pin{{Variable: x, Value: m.rng.IntN(m.Variables[x].Size)}}
	}
	return m.Problem
}

// roster returns rows with rules of every kind within them, and rules on the columns.
func roster(seed uint64) *model.Problem {
	m := newMaker(seed)
	shape := [...][2]int{{2, 5}, {3, 3}, {4, 3}, {5, 2}}[m.rng.IntN(4)]
	for range shape[0] * shape[1] {
		m.Variables = append(m.Variables, rule.Variable{Size: [...]int{1, 2, 2, 2, 2, 3, 3}[m.rng.IntN(7)]})
	}
	rows := slices.Collect(slices.Chunk(m.rng.Perm(len(m.Variables)), shape[1]))
	for _, row := range rows {
		for i, x := range row[1:] {
			m.table(row[i], x)
		}
		switch m.rng.IntN(5) {
		case 0, 1:
			m.sum(row, m.rng.IntN(2) == 0)
		case 2:
			m.listing(row, false)
		case 3:
			m.add(row[:2], &rule.Distinct{}, m.penalty(m.rng.IntN(2) == 0))
		}
	}
	for day := range shape[1] {
		var column []int
		for _, row := range rows {
			column = append(column, row[day])
		}
		m.sum(column, m.rng.IntN(4) == 0)
		switch m.rng.IntN(5) {
		case 0:
			m.sum(column, false)
		case 1:
			m.listing(column, true)
		case 2:
			m.add(column, &rule.Distinct{}, m.penalty(false))
		}
	}
	return m.finish()
}

// assignment returns jobs for agents of tight capacity, of whom one may have no limit.
func assignment(seed uint64) *model.Problem {
	m := newMaker(seed)
	shape := [...][2]int{{2, 12}, {3, 8}, {4, 6}, {5, 5}}[m.rng.IntN(4)]
	m.Variables = slices.Repeat([]rule.Variable{{Size: shape[0]}}, shape[1])
	for agent := range max(shape[0]-m.rng.IntN(3), 2) {
		s, scope := &rule.Sum{Min: rule.NoMin}, m.rng.Perm(shape[1])[m.rng.IntN(2):]
		for k := range scope {
			w := (1+m.rng.Int64N(5))*m.heft + m.noise*m.rng.Int64N(m.heft/256+1)
			s.Terms, s.Max = append(s.Terms, rule.Term{Position: int32(k), Value: int32(agent), Weight: w}), s.Max+w/int64(shape[0])
		}
		s.Max += m.rng.Int64N(3) * m.heft
		m.add(scope, s, m.Algebra.Bottom)
	}
	return m.finish()
}
