// Package master solves the linear program of column generation: least cost, with rows
// that are equations and columns that are not negative.
//
// It is the primal simplex method with steepest-edge pricing (Goldfarb and Reid, 1977)
// on a dense inverse of the basis. That suits a few hundred rows whose columns are far
// from sparse, and keep arriving. Nothing that it returns is trusted.
//
// Invariant: the basis is feasible. Every row has a slack column of each sign, and
// neither a new column nor a new cost moves the current point.
package master

import (
	"cmp"
	"math"
	"slices"
)

// Entry is a coefficient of a column.
type Entry struct {
	Row   int32
	Value float32
}

// Column is a variable of the program, with a payload of type T.
type Column[T any] struct {
	Entries []Entry
	Cost    float64
	// Barred keeps it from entering the basis.
	Barred  bool
	Payload T

	// place is its position in the basis, or outside.
	place int
	// reduced is its reduced cost, and norm the squared length of its edge, or 0 if that
	// is not known.
	reduced, norm float64
}

const outside = -1

// Program is a linear program with a basis. Costs and bars may change between solves, as
// long as the least cost stays finite.
type Program[T any] struct {
	// Columns starts with two slacks for each row: one that adds 1 to it, and one that
	// takes 1 from it.
	Columns []*Column[T]
	// Duals has the price of each row after a solve.
	Duals []float64
	// Steps counts multiplications.
	Steps int

	// sides are the stated ones, shifted a little.
	stated, sides, values []float64
	basis                 []*Column[T]
	// inverse has a column for each row of the program, with an entry for each place.
	inverse [][]float64
	// candidates are the columns that are not barred.
	candidates         []*Column[T]
	edge, row, product []float64
}

// New returns a program with those right-hand sides, and only slacks.
func New[T any](sides []float64) *Program[T] {
	m := len(sides)
	vector := func() []float64 { return make([]float64, m) }
	p := &Program[T]{Duals: vector(), stated: sides, sides: vector(), values: vector(), edge: vector(), row: vector(), product: vector(), basis: make([]*Column[T], m)}
	for i, side := range sides {
		// Uneven shifts keep the method from stalling at a degenerate point.
		_, shift := math.Modf(float64(i+1) * math.Phi)
		p.sides[i], p.inverse = side+perturbation*(1+shift), append(p.inverse, vector())
		p.Add(&Column[T]{Entries: []Entry{{int32(i), 1}}})
		p.Add(&Column[T]{Entries: []Entry{{int32(i), -1}}})
	}
	p.reset()
	return p
}

// Add adds a column.
func (p *Program[T]) Add(c *Column[T]) {
	c.place = outside
	p.Columns = append(p.Columns, c)
}

// Basis yields the basic columns with their values.
func (p *Program[T]) Basis(yield func(*Column[T], float64) bool) {
	for place, c := range p.basis {
		if !yield(c, p.values[place]) {
			return
		}
	}
}

// Objective returns the cost of the current point, less what the shifts add to it.
func (p *Program[T]) Objective() float64 { return dot(p.Duals, p.stated) }

// Improves reports whether a column has a negative reduced cost.
func (p *Program[T]) Improves(c *Column[T]) bool {
	return c.Cost-c.times(p.Duals) < -2*c.tolerance()
}

func (c *Column[T]) tolerance() float64 { return optimality + rounding*math.Abs(c.Cost) }

func (c *Column[T]) times(vector []float64) (total float64) {
	for _, e := range c.Entries {
		total += float64(e.Value) * vector[e.Row]
	}
	return total
}

// Trim keeps the slacks, the basis, and that many of the other columns: those with the
// least reduced costs.
func (p *Program[T]) Trim(keep int) {
	slacks := 2 * len(p.sides)
	for _, c := range p.Columns[slacks:] {
		c.reduced = c.Cost - c.times(p.Duals)
		if c.place != outside {
			c.reduced, keep = math.Inf(-1), keep+1
		}
		p.Steps += 100 + len(c.Entries)
	}
	slices.SortStableFunc(p.Columns[slacks:], func(a, b *Column[T]) int { return cmp.Compare(a.reduced, b.reduced) })
	p.Columns = slices.Delete(p.Columns, min(slacks+keep, len(p.Columns)), len(p.Columns))
}
