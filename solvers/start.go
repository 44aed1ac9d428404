package solvers

import (
	"fmt"
	"slices"

	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
)

// unset stands in an assignment for a variable that has no value yet.
const unset = -1

// Start gives the solvers a complete assignment to improve on, such as last
// week's plan; nil takes it away. [Solve] refuses a start that is forbidden,
// and otherwise returns a solution at least as good, however early it stops.
func (p *Problem[V]) Start(a Assignment) error { return start(p.model(), a) }

func start(m *model.Problem, a Assignment) error {
	if a != nil {
		if err := checkAssignment(m.Variables, a); err != nil {
			return fmt.Errorf("start: %w", err)
		}
	}
	m.Start, m.Hint = slices.Clone(a), nil
	return nil
}

// Repair gives the solvers a plan to search from, in place of any start. Unlike a
// start, it may leave variables out, and may break rules and pins. The search
// begins near it, but only [Moves] makes staying near it count. A problem file
// does not hold it.
func (p *Problem[V]) Repair(plan ...Choice) error { return repair(p.model(), plan) }

func repair(m *model.Problem, plan []Choice) error {
	hint, err := partial(m, plan)
	if err != nil {
		return fmt.Errorf("repair: %w", err)
	}
	m.Start, m.Hint = nil, hint
	return nil
}

// Moves returns a constraint for each choice of a plan that is in use. It charges
// the penalty if the variable takes another value.
func Moves[V comparable](name string, penalty V, plan ...Choice) []Constraint[V] {
	constraints, values := make([]Constraint[V], len(plan)), []V{penalty}
	for i, c := range plan {
		constraints[i] = withValues(c.kept(name), values...)
	}
	return constraints
}

// kept returns the rule that a choice is made.
func (c Choice) kept(name string) draft {
	d := newDraft(name, []ref{c.ref})
	d.stated.Rule = &rule.Sum{Terms: []rule.Term{{Value: int32(c.value), Weight: 1}}, Min: 1, Max: rule.NoMax}
	if c.err != nil {
		d.err = c.err
	}
	return d
}

// Choices returns the choices that an assignment makes, for [Problem.Repair],
// [Moves] or [Problem.Pin]. It is the inverse of [Problem.Assign]. The assignment
// may be that of an earlier solve, before more variables were added.
func (p *Problem[V]) Choices(a Assignment) []Choice { return choices(p.model(), a) }

func choices(m *model.Problem, a Assignment) []Choice {
	list := make([]Choice, len(a))
	for x, v := range a {
		if x >= len(m.Variables) {
			list[x].err = fmt.Errorf("%d values for %d variables", len(a), len(m.Variables))
			continue
		}
		list[x] = Var[int]{ref: ref{&m.Variables, x}}.Is(v)
	}
	return list
}

// Assign returns the assignment that makes the given choices, for
// [Problem.Start] or [Explain]. Every variable needs a choice, unless it is
// pinned or has only one value.
func (p *Problem[V]) Assign(choices ...Choice) (Assignment, error) { return assign(p.model(), choices) }

func assign(m *model.Problem, choices []Choice) (Assignment, error) {
	a, err := partial(m, choices)
	if err != nil {
		return nil, err
	}
	for _, pin := range m.Pins {
		if a[pin.Variable] == unset {
			a[pin.Variable] = pin.Value
		}
	}
	for i := range a {
		if a[i] == unset && m.Variables[i].Size != 1 {
			return nil, fmt.Errorf("variable %q is given no value", m.Variables[i].Name)
		}
		a[i] = max(a[i], 0)
	}
	return a, nil
}

// partial returns the assignment that makes some choices, and leaves the rest unset.
func partial(m *model.Problem, choices []Choice) (Assignment, error) {
	a := slices.Repeat(Assignment{unset}, len(m.Variables))
	for _, c := range choices {
		if err := c.fits(&m.Variables); err != nil {
			return nil, err
		}
		if a[c.index] != unset {
			return nil, fmt.Errorf("variable %q is given twice", c.name())
		}
		a[c.index] = c.value
	}
	return a, nil
}
