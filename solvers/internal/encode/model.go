// Package encode states a problem as constraints for package cp, in any algebra.
//
// Each value of a variable is a literal. Each rule becomes constraints, and literals that
// say what it charges. The charges make up a [Measure] for each part of the algebra that is a
// sum, a bottleneck or a member of a set. "Better than this value" is then a formula over the
// measures. What they cannot say is left to a propagator that prunes with the residual.
//
// Invariant: each assignment that is allowed has a model that charges exactly its total. A
// model may charge more than its assignment does, but never less. Where values are
// interchangeable, one assignment stands for its images.
package encode

import (
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/cp"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
	"github.com/monoidgen/monoidgen/solvers/internal/symmetry"
)

// Model is a problem in a solver.
type Model struct {
	Solver  *cp.Solver
	Problem *model.Problem
	// Measures are the parts of the total that are known exactly, and Order says how they compare.
	Measures []*Measure
	Order    Order
	// Guards has a literal for each constraint, then each pin and then each limit, if the
	// model was built with them. A rule is waived where its guard is false.
	Guards []cp.Literal
	// Definitions states each literal for a set of values by the values and by earlier such literals.
	Definitions []cp.Definition

	variables []*group
	// charged lists the groups whose values carry charges, and constant is what all carry.
	charged  []*group
	constant seam.Value
	palette  palette
	residual *residual // nil if the measures say everything
	alike    []symmetry.Class
}

// Options say how to state a problem.
type Options struct {
	// Guarded lets rules be waived, and Symmetric keeps the images of an assignment
	// under interchangeable values. Guarded implies Symmetric.
	Guarded, Symmetric bool
	// Going is asked between rules, and ends the work if it returns false.
	Going func() bool
}

// Build states a problem in an empty solver. It returns nil if it was stopped.
func Build(s *cp.Solver, p *model.Problem, o Options) *Model {
	m := &Model{Solver: s, Problem: p, constant: p.Algebra.Identity, palette: newPalette(p)}
	for i := range p.Variables {
		m.variables = append(m.variables, m.newGroup(p.Variables[i].Size))
		if !o.Going() {
			return nil
		}
	}
	guards := len(p.Constraints) + len(p.Pins) + len(p.Limits)
	for o.Guarded && len(m.Guards) < guards {
		m.Guards = append(m.Guards, s.NewLiteral())
	}
	for i, pin := range p.Pins {
		s.AddClause(m.guard(len(p.Constraints)+i).Not(), m.Values(pin.Variable)[pin.Value])
	}
	// Rules over one variable come first, so that the others need not state the values that they forbid.
	r := &rules{Model: m, going: o.Going}
	for _, unary := range [2]bool{true, false} {
		for i := range p.Constraints {
			if c := &p.Constraints[i]; len(c.Scope) <= 1 == unary && o.Going() {
				r.add(i)
			}
		}
	}
	if !o.Guarded && !o.Symmetric {
		m.breakSymmetry(o.Going)
	}
	if !m.measure(o.Going) {
		return nil
	}
	for i := range p.Limits {
		m.limit(p.Limits[i], m.guard(len(p.Constraints)+len(p.Pins)+i))
	}
	m.Exclude(p.Algebra.Bottom)
	return m
}

func (m *Model) guard(i int) cp.Literal {
	if m.Guards == nil {
		return cp.True
	}
	return m.Guards[i]
}

// Values returns a literal for each value of a variable. The caller must not change them.
func (m *Model) Values(variable int) []cp.Literal { return m.variables[variable].literals }

// Assignment returns the values of the variables in the solver's model.
func (m *Model) Assignment() []int {
	assignment := make([]int, len(m.variables))
	for x, g := range m.variables {
		assignment[x] = slices.IndexFunc(g.literals, m.Solver.Holds)
		m.Solver.Effort += int64(10 + assignment[x])
	}
	return assignment
}

// Follow makes the solver look near an assignment, which has -1 for each variable that it leaves open.
func (m *Model) Follow(assignment []int) {
	assignment = slices.Clone(assignment)
	for _, class := range m.alike {
		class.Canonise(assignment)
	}
	literals := make([]cp.Literal, 0, len(assignment))
	for x, v := range assignment {
		if v >= 0 {
			literals = append(literals, m.Values(x)[v])
		}
	}
	m.Solver.Follow(literals)
}

// Block rules out one assignment.
func (m *Model) Block(assignment []int) {
	clause := make([]cp.Literal, len(assignment))
	for x, v := range assignment {
		clause[x] = m.Values(x)[v].Not()
	}
	m.Solver.AddClause(clause...)
}

// Bytes estimates the memory in use.
func (m *Model) Bytes() int64 { return m.Solver.Bytes() + m.palette.bytes() }
