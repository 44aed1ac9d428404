// Package seam is the one way by which compiled code reaches a user's algebra.
//
// Go compiles generic code again in every package that names its types. So the
// only generic code that sees a value type is [Of], which wraps the generated
// operations and kernels. Everything behind it is compiled once, and meets
// values in three forms:
//
//   - a [Value] is one value in a box, for code that is not an inner loop;
//   - a [Row] is a run of values in flat storage, as the generated type lays them out;
//   - a carrier is the type on which the table engines are compiled. See [Carry].
package seam

import (
	"reflect"
	"unsafe"

	"github.com/monoidgen/monoidgen/runtime/algebra"
)

// Value holds one value of an algebra. Values of one algebra compare with ==.
type Value any

// Row is a slice of the value type of some algebra. Only that algebra may be
// given it.
type Row struct {
	data unsafe.Pointer
	n    int
}

// RowOf returns the row that shares the memory of values.
func RowOf[V comparable](values []V) Row {
	return Row{unsafe.Pointer(unsafe.SliceData(values)), len(values)}
}

// Len returns the number of values.
func (r Row) Len() int { return r.n }

func slice[V comparable](r Row) []V { return unsafe.Slice((*V)(r.data), r.n) }

// Algebra is an algebra whose value type is hidden. The embedded operations work
// on boxed values.
type Algebra struct {
	operations
	Rows
	// Generated says that the algebra has kernels of its own.
	Generated bool

	valueType reflect.Type
	original  unsafe.Pointer // to the algebra over the value type
}

// operations has the fields of an algebra without its generic methods, which every
// package that names an Algebra would compile again.
type operations algebra.Algebra[Value]

// Better is [algebra.Algebra.Better].
//
//go:noinline
func (g *Algebra) Better(a, b Value) bool { return Boxed(g).Better(a, b) }

// Power is [algebra.Algebra.Power].
//
//go:noinline
func (g *Algebra) Power(v Value, n int64) Value { return Boxed(g).Power(v, n) }

// Boxed returns the algebra over boxed values.
func Boxed(g *Algebra) *algebra.Algebra[Value] { return (*algebra.Algebra[Value])(&g.operations) }

// Rows are the operations on flat storage. Only Make, At and Sum allocate.
type Rows interface {
	// Make returns a row of n values, which must be set before they are read.
	Make(n int) Row
	// At returns a value of a row, and Set changes one.
	At(r Row, i int) Value
	Set(r Row, i int, v Value)
	// Holds reports whether a value of a row is v.
	Holds(r Row, i int, v Value) bool
	// Copy copies a value between rows.
	Copy(dst Row, i int, src Row, j int)
	// LeqAt reports whether a value of one row is no better than one of another.
	LeqAt(a Row, i int, b Row, j int) bool
	// SplitRow stores the costs of the values from position first on, as
	// [algebra.Sums.Split] gives them, until dst is full. Bottom has
	// [algebra.Worst] in every sum.
	SplitRow(dst []int64, r Row, first int)
	// BuildRow is the inverse of SplitRow.
	BuildRow(r Row, first int, costs []int64)
	// Sum combines n charges. charge returns the i-th: a value of a row, and how
	// many times it counts.
	Sum(n int, charge func(i int) (r Row, value int, times int64)) Value
	// Move is [algebra.Kernels.Move], on the first value of total.
	Move(total Row, ties []int64, values Row, changes []algebra.Change) bool
	// WithoutKernels returns the same algebra with plain loops for kernels. Unlike
	// generated ones, they saturate.
	WithoutKernels() *Algebra
}

// ValueBytes returns the size of one value in a row.
func (g *Algebra) ValueBytes() int64 { return int64(g.valueType.Size()) }

// Slice returns the n values of a row from position first on. n is at least 1.
func (g *Algebra) Slice(r Row, first, n int) Row {
	if first < 0 || n < 1 || first+n > r.n {
		panic("seam: slice out of range")
	}
	return Row{unsafe.Add(r.data, uintptr(first)*g.valueType.Size()), n}
}

// NewRow returns a row that holds some values.
func (g *Algebra) NewRow(values ...Value) Row {
	r := g.Make(len(values))
	for i, v := range values {
		g.Set(r, i, v)
	}
	return r
}

// Values returns the values of a row, boxed. Equal neighbours share a box.
func (g *Algebra) Values(r Row) []Value {
	values := make([]Value, r.n)
	for i := range values {
		if i > 0 && g.Holds(r, i, values[i-1]) {
			values[i] = values[i-1]
		} else {
			values[i] = g.At(r, i)
		}
	}
	return values
}

// Costs returns the cost of each summed part of a value.
func (g *Algebra) Costs(v Value) []int64 {
	costs := make([]int64, len(g.Sums.Names))
	if len(costs) > 0 {
		g.Sums.Split(costs, v)
	}
	return costs
}

// Grades returns the grade of each part of a value.
func (g *Algebra) Grades(v Value) []int64 {
	grades := make([]int64, len(g.Structure.Parts))
	if len(grades) > 0 {
		g.Structure.Grade(grades, v)
	}
	return grades
}

// Unbox returns what some boxes hold, or nil if there are none.
func Unbox[V comparable](boxed []Value) []V {
	if len(boxed) == 0 {
		return nil
	}
	return appendUnboxed(make([]V, 0, len(boxed)), boxed)
}

func appendUnboxed[V comparable](dst []V, boxed []Value) []V {
	for _, v := range boxed {
		dst = append(dst, v.(V))
	}
	return dst
}
