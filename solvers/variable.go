package solvers

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
)

// ref points to a variable. The address of a problem's list of variables
// stands for the problem, whatever its algebra.
type ref struct {
	owner *[]rule.Variable
	index int
}

func (r ref) name() string { return (*r.owner)[r.index].Name }
func (r ref) size() int    { return (*r.owner)[r.index].Size }

// usable reports a variable that nothing can be said about.
func (r ref) usable() error {
	switch {
	case r.owner == nil:
		return errors.New("a variable is the zero Var: make it with NewVar")
	case r.size() < 1:
		return fmt.Errorf("variable %q has no values", r.name())
	}
	return nil
}

func (r ref) belongsTo(owner *[]rule.Variable) error {
	if r.owner != owner {
		return fmt.Errorf("variable %q belongs to another problem", r.name())
	}
	return nil
}

// Var is a variable that takes values of type T. It is a small handle, to be
// passed by value, and belongs to the problem that it was made for.
type Var[T comparable] struct {
	// ref is not embedded, or the user's package would compile each of its methods again.
	ref    ref
	values []T // nil if T is int and each value is its own index
}

// NewVar adds a variable that takes one of the given values. In explanations
// and reports, a value appears as fmt prints it. With an empty name, the
// variable is called x0, x1 and so on by its index.
//
// [Solve] and [Explain] report a name that is taken, a variable with no
// values, and two values that print alike.
func NewVar[V, T comparable](p *Problem[V], name string, values ...T) Var[T] {
	x := addNamed(p.model(), name, len(values), func(i int) string { return fmt.Sprint(values[i]) })
	return Var[T]{x, append([]T{}, values...)}
}

// addNamed adds a variable whose values have labels.
func addNamed(m *model.Problem, name string, size int, label func(i int) string) ref {
	labels, indices := make([]string, size), true
	for i := range labels {
		labels[i] = label(i)
		indices = indices && labels[i] == strconv.Itoa(i)
	}
	if indices {
		labels = nil
	}
	return addVariable(m, name, size, labels)
}

// NewIndexVar adds a variable that takes the values 0 to size-1. It is the
// cheaper kind, for programs that build large problems mechanically.
func NewIndexVar[V comparable](p *Problem[V], name string, size int) Var[int] {
	return Var[int]{ref: addVariable(p.model(), name, size, nil)}
}

func addVariable(m *model.Problem, name string, size int, labels []string) ref {
	if name == "" {
		name = "x" + strconv.Itoa(len(m.Variables))
	}
	m.Variables = append(m.Variables, rule.Variable{Name: name, Size: size, Values: labels})
	return ref{&m.Variables, len(m.Variables) - 1}
}

// Vars returns every variable, in the order added, as [Var.Indexed] would. It
// is the way to constrain or pin a problem that was read from a file.
func (p *Problem[V]) Vars() []Var[int] { return allVars(p.model()) }

func allVars(m *model.Problem) []Var[int] {
	vars := make([]Var[int], len(m.Variables))
	for i := range vars {
		vars[i].ref = ref{&m.Variables, i}
	}
	return vars
}

// Name returns the variable's name, which is empty for the zero Var.
func (x Var[T]) Name() string {
	if x.ref.owner == nil {
		return ""
	}
	return x.ref.name()
}

// String returns the variable's name.
func (x Var[T]) String() string { return x.Name() }

// Labels returns the printed form of each of the variable's values. For a
// problem that was read from a file, these are the names of its values.
func (x Var[T]) Labels() []string { return x.ref.labels(x.ref.count()) }

// labels returns the printed forms of the first n values.
func (r ref) labels(n int) []string {
	labels := make([]string, n)
	for i := range labels {
		labels[i] = (*r.owner)[r.index].Label(i)
	}
	return labels
}

func (r ref) count() int {
	if r.usable() != nil {
		return 0
	}
	return r.size()
}

// Index returns the variable's place in an [Assignment].
func (x Var[T]) Index() int { return x.ref.index }

// Values returns the values that the variable can take.
func (x Var[T]) Values() []T {
	values := make([]T, x.ref.count())
	for i := range values {
		values[i] = x.at(i)
	}
	return values
}

// Value returns the variable's value in an assignment of its problem. It panics
// if the assignment is too short to be one.
func (x Var[T]) Value(a Assignment) T { return x.at(a[x.ref.index]) }

// Label returns the printed form of the variable's value in an assignment of
// its problem.
func (x Var[T]) Label(a Assignment) string { return (*x.ref.owner)[x.ref.index].Label(a[x.ref.index]) }

// Indexed returns the same variable with the indices of its values as values.
// That lets variables of different types share the scope of a [Func], [Table]
// or [Sparse].
func (x Var[T]) Indexed() Var[int] { return Var[int]{ref: x.ref} }

func (x Var[T]) at(i int) T {
	if x.values == nil {
		return any(i).(T)
	}
	return x.values[i]
}

// find returns the index of a value, or an error that names it.
func (x Var[T]) find(value T) (int, error) {
	i := slices.Index(x.values, value)
	if x.values == nil {
		i = any(value).(int)
	}
	if i < 0 || i >= x.ref.size() {
		return 0, x.ref.noValue(fmt.Sprint(value))
	}
	return i, nil
}

// noValue returns the error for a label that is not one of the variable's.
func (r ref) noValue(label string) error {
	const shown = 12
	labels := r.labels(min(r.size(), shown))
	if r.size() > shown {
		labels = append(labels, "...")
	}
	return fmt.Errorf("variable %q has no value %q: its values are %s", r.name(), label, strings.Join(labels, ", "))
}

// Choice is a variable with one of its values, for [Problem.Pin] and
// [Problem.Assign].
type Choice struct {
	ref
	value int
	err   error
}

// Is returns the choice of a value for x.
func (x Var[T]) Is(value T) Choice {
	c := Choice{ref: x.ref, err: x.ref.usable()}
	if c.err == nil {
		c.value, c.err = x.find(value)
	}
	return c
}

func (c Choice) fits(owner *[]rule.Variable) error {
	if c.err != nil {
		return c.err
	}
	if err := c.usable(); err != nil {
		return err
	}
	return c.belongsTo(owner)
}

func refs[T comparable](vars []Var[T]) []ref {
	scope := make([]ref, len(vars))
	for i, x := range vars {
		scope[i] = x.ref
	}
	return scope
}
