package encode

import (
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/cp"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
)

// Point returns the grade of a value on each measure.
func (m *Model) Point(v seam.Value) []int64 { return m.palette.scale.point(v) }

// Bound returns a value that is at least as good as the total of every model.
func (m *Model) Bound() seam.Value {
	floors := make([]int64, len(m.Measures))
	for k, e := range m.Measures {
		floors[k] = e.Floor()
	}
	return m.palette.scale.bound(floors)
}

// Exclude rules out every total that is no better than a value.
func (m *Model) Exclude(v seam.Value) {
	m.Solver.AddClause(m.escapes(m.Order, m.Point(v))...)
	if m.residual != nil {
		m.residual.exclude(v)
	}
}

// Require rules out every total that is not at least as good as one of some values. It may be
// called once.
func (m *Model) Require(values []seam.Value) {
	clause := make([]cp.Literal, len(values))
	for i, v := range values {
		clause[i] = m.Reaches(m.Point(v))
	}
	m.Solver.AddClause(clause...)
	if m.residual != nil {
		m.residual.require(values)
	}
}

// Reaches returns a literal that, when it is true, makes the total at least as good as a point, as
// far as the measures can tell.
func (m *Model) Reaches(point []int64) cp.Literal { return m.reaches(m.Order, point) }

func (m *Model) reaches(o Order, point []int64) cp.Literal {
	switch {
	case len(o.Children) == 0 && o.Measure == Opaque:
		return cp.True
	case len(o.Children) == 0:
		return m.Measures[o.Measure].AtMost(point[o.Measure])
	case o.Levels:
		first, rest := o.split()
		return m.all(m.reaches(first, point), m.any(append(m.escapes(first, point), m.reaches(rest, point))...))
	}
	factors := make([]cp.Literal, len(o.Children))
	for i, child := range o.Children {
		factors[i] = m.reaches(child, point)
	}
	return m.all(factors...)
}

// escapes returns literals of which any one, when it is true, makes the total better than a point
// or not comparable with it, as far as the measures can tell.
func (m *Model) escapes(o Order, point []int64) (literals []cp.Literal) {
	switch {
	case len(o.Children) == 0 && o.Measure == Opaque:
		return []cp.Literal{cp.True}
	case len(o.Children) == 0:
		return []cp.Literal{m.Measures[o.Measure].Below(point[o.Measure])}
	case o.Levels:
		first, rest := o.split()
		literals = m.escapes(first, point)
		if first.Measure != Opaque { // being better implies being as good, which can then propagate at once
			return []cp.Literal{m.all(m.reaches(first, point), m.any(append(literals, m.escapes(rest, point)...)...))}
		}
		return append(literals, m.all(m.reaches(first, point), m.any(m.escapes(rest, point)...)))
	}
	for _, child := range o.Children {
		literals = append(literals, m.escapes(child, point)...)
	}
	return literals
}

// split returns the first of some levels, and the others.
func (o Order) split() (first, rest Order) {
	if len(o.Children) == 2 {
		return o.Children[0], o.Children[1]
	}
	return o.Children[0], Order{Measure: Opaque, Levels: true, Children: o.Children[1:]}
}

// all returns a literal that implies each of some literals.
func (m *Model) all(literals ...cp.Literal) cp.Literal {
	s := m.Solver
	literals = slices.DeleteFunc(literals, s.Fixed)
	switch {
	case len(literals) <= 1:
		return append(literals, cp.True)[0]
	case slices.ContainsFunc(literals, func(l cp.Literal) bool { return s.Fixed(l.Not()) }):
		return cp.False
	}
	all := s.NewLiteral()
	for _, l := range literals {
		s.AddClause(all.Not(), l)
	}
	return all
}

// any returns a literal that implies one of some literals.
func (m *Model) any(literals ...cp.Literal) cp.Literal {
	s := m.Solver
	literals = slices.DeleteFunc(literals, func(l cp.Literal) bool { return s.Fixed(l.Not()) })
	switch {
	case len(literals) <= 1:
		return append(literals, cp.False)[0]
	case slices.ContainsFunc(literals, s.Fixed):
		return cp.True
	}
	some := s.NewLiteral()
	s.AddClause(append(literals, some.Not())...)
	return some
}

// limit keeps a limit whenever its guard is true. One on a part that has no exact measure is left
// to whoever takes the models.
func (m *Model) limit(l model.Limit, guard cp.Literal) {
	part, grade := l.Sum, l.Cost
	if !m.palette.scale.bySums {
		part, grade = l.Locate(m.Problem.Algebra)
	}
	for k, c := range m.palette.scale.coordinates {
		if c.part == part && m.Measures[k].Exact {
			m.Solver.AddClause(guard.Not(), m.Measures[k].Below(grade))
		}
	}
}
