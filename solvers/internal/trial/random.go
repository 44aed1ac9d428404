// Package trial makes random problems and solves them by exhaustive search, for
// tests.
package trial

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/budget"
	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
	"github.com/monoidgen/monoidgen/solvers/internal/lower"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
	"github.com/monoidgen/monoidgen/solvers/internal/pack"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
)

// Shape bounds a random problem.
type Shape struct {
	Variables, Size, Constraints, Arity int
	// Global adds listings, sums and all-differents over many variables.
	Global bool
	// Band, if positive, keeps each scope within that many consecutive variables,
	// which bounds the induced width of the tables.
	Band int
	// Forbidden is the share of entries that are bottom.
	Forbidden float64
}

// Random returns a problem with values from draw. It is likely to have
// disconnected parts, unused variables, constants, pins and one-value domains.
func Random[V comparable](rng *rand.Rand, g algebra.Algebra[V], s Shape, draw func() V) *model.Problem {
	m := maker{rng, &model.Problem{Algebra: seam.Of(g)}, s, func() seam.Value { return draw() }}
	for x := range s.Variables - rng.IntN(s.Variables/3+1) {
		size := 2 + rng.IntN(s.Size-1)
		if rng.IntN(12) == 0 {
			size = 1
		}
		m.Variables = append(m.Variables, rule.Variable{Name: "x" + strconv.Itoa(x), Size: size})
	}
	for range s.Constraints - rng.IntN(s.Constraints/2+1) {
		m.Constraints = append(m.Constraints, m.table())
	}
	for i := rng.IntN(4) + s.Band/2; s.Global && i >= 0; i-- {
		m.Constraints = append(m.Constraints, [...]func() model.Constraint{m.listing, m.sum, m.sum, m.distinct}[rng.IntN(4)]())
	}
	if x := rng.IntN(5 * len(m.Variables)); x < len(m.Variables) {
		m.Pins = []rule.Pin{{Variable: x, Value: rng.IntN(m.Variables[x].Size)}}
	}
	return m.Problem
}

type maker struct {
	rng *rand.Rand
	*model.Problem
	shape Shape
	draw  func() seam.Value
}

func (m maker) scope(arity int) []int {
	span := m.span()
	scope := m.rng.Perm(span)[:min(arity, span)]
	if span < len(m.Variables) {
		first := m.rng.IntN(len(m.Variables) - span + 1)
		for i := range scope {
			scope[i] += first
		}
	}
	return scope
}

// span returns the number of variables that a scope is drawn from.
func (m maker) span() int { return min(cmp.Or(m.shape.Band, len(m.Variables)), len(m.Variables)) }

func (m maker) value() seam.Value {
	if m.rng.Float64() < m.shape.Forbidden {
		return m.Algebra.Bottom
	}
	return m.draw()
}

// penalty returns a value that is no better than the identity.
func (m maker) penalty() seam.Value {
	for range 3 {
		if v := m.draw(); m.Algebra.Leq(v, m.Algebra.Identity) {
			return v
		}
	}
	return m.Algebra.Bottom
}

func (m maker) table() model.Constraint {
	scope := m.scope(min(m.rng.IntN(3*m.shape.Arity), 1+m.rng.IntN(m.shape.Arity), m.shape.Arity))
	if m.rng.IntN(2) == 0 {
		scope = m.scope(2)
	}
	values := make([]seam.Value, costnet.Size(m.Sizes(), scope))
	for i := range values {
		values[i] = m.value()
	}
	if len(scope) == 2 && m.shape.Forbidden > 0 && m.rng.IntN(12) == 0 { // the second is a function of the first
		for row := range slices.Chunk(values, m.Variables[scope[1]].Size) {
			copy(row, slices.Repeat([]seam.Value{m.Algebra.Bottom}, len(row)))
			row[m.rng.IntN(len(row))] = m.draw()
		}
	}
	return m.constraint(scope, rule.Table{}, values...)
}

func (m maker) constraint(scope []int, r rule.Rule, values ...seam.Value) model.Constraint {
	return model.Constraint{Scope: scope, Rule: r, Values: m.Algebra.NewRow(values...)}
}

func (m maker) largeScope() []int { return m.scope(m.span() - m.rng.IntN(3)) }

func (m maker) listing() model.Constraint {
	scope, rest := m.largeScope(), m.draw()
	switch m.rng.IntN(3) {
	case 0:
		rest = m.Algebra.Identity
	case 1:
		rest = m.Algebra.Bottom
	}
	l, sizes := &rule.Listing{}, m.Sizes()
	entries := costnet.Size(sizes, scope)
	var values []seam.Value
	for _, entry := range m.rng.Perm(entries)[:1+m.rng.IntN(1+entries/(10*len(scope)+1))] {
		for _, x := range scope {
			l.Tuples, entry = append(l.Tuples, int32(entry%sizes[x])), entry/sizes[x]
		}
		l.Count, values = l.Count+1, append(values, m.value())
	}
	return m.constraint(scope, l, append(values, rest)...)
}

func (m maker) sum() model.Constraint {
	scope, penalty, sum := m.largeScope(), m.penalty(), &rule.Sum{}
	var typical int64
	for k, x := range scope {
		for v := range m.Variables[x].Size {
			weight := m.rng.Int64N(5) - 1
			if weight != 0 {
				sum.Terms = append(sum.Terms, rule.Term{Position: int32(k), Value: int32(v), Weight: weight})
			}
			if v == 0 {
				typical += weight
			}
		}
	}
	sum.Min = typical + m.rng.Int64N(5) - 2
	sum.Max = sum.Min + m.rng.Int64N(3)
	switch m.rng.IntN(3) {
	case 0:
		sum.Min = rule.NoMin
	case 1:
		sum.Max = rule.NoMax
	}
	if m.rng.IntN(3) == 0 {
		penalty = m.Algebra.Bottom
	}
	return m.constraint(scope, sum, penalty)
}

func (m maker) distinct() model.Constraint {
	scope, penalty, d := m.scope(2+m.rng.IntN(5)), m.penalty(), &rule.Distinct{}
	if m.rng.IntN(2) != 0 {
		d.Keys = rule.NumberKeys(rule.Scope{Variables: scope, All: m.Variables}, func(int, int) int32 { return m.rng.Int32N(int32(len(scope))) })
	}
	return m.constraint(scope, d, penalty)
}

// Net returns the net of a problem over one machine word, with every variable.
func Net(tb testing.TB, p *model.Problem) *costnet.Net[int64] {
	tb.Helper()
	c := seam.Carry[int64](p.Algebra)
	net, err := lower.Net(tb.Context(), Forms(tb, p).Numbering, c.Algebra, func(i int) []int64 { return c.Values(p.Constraints[i].Values) }, budget.New(1<<30))
	if err != nil {
		tb.Fatal(err)
	}
	return net
}

// Forms returns the forms of a problem, with every variable.
func Forms(tb testing.TB, p *model.Problem) *lower.Forms {
	tb.Helper()
	survey, err := pack.NewSurvey(tb.Context(), p)
	if err != nil {
		tb.Fatal(err)
	}
	return lower.NewForms(p, survey, 0)
}
