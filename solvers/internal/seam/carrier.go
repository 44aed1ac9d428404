package seam

import (
	"reflect"

	"github.com/monoidgen/monoidgen/runtime/algebra"
)

// A generated type of up to four 64-bit integers is stored, compared and passed
// to functions just as the carrier with as many words is. So its operations and
// kernels serve for the carrier as they are, at no cost. One word is an int64.
type (
	// TwoWords carries values of two words.
	TwoWords struct{ A, B int64 }
	// ThreeWords carries values of three words.
	ThreeWords struct{ A, B, C int64 }
	// FourWords carries values of four words.
	FourWords struct{ A, B, C, D int64 }
)

// Words returns the number of words in the algebra's carrier, or 0 if its values
// have to be carried in boxes.
func (g *Algebra) Words() int {
	const most = 4
	if n := countWords(g.valueType); 0 < n && n <= most {
		return n
	}
	return 0
}

// countWords returns the number of 64-bit integers that a type is made of, or -1
// if it holds anything else.
func countWords(t reflect.Type) int {
	switch t.Kind() {
	case reflect.Int64, reflect.Uint64:
		return 1
	case reflect.Struct:
		words := 0
		for i := range t.NumField() {
			n := countWords(t.Field(i).Type)
			if n <= 0 || t.Field(i).Name == "_" {
				return -1
			}
			words += n
		}
		return words
	}
	return -1
}

// Carrier is an algebra as the table engines see it, over values of type W.
type Carrier[W comparable] struct {
	Algebra *algebra.Algebra[W]
	// Values returns the values of a row. It may share the row's memory.
	Values func(Row) []W
	Box    func(W) Value
	Unbox  func(Value) W
}

// Carry returns the algebra over the carrier W, which must have [Algebra.Words]
// words.
func Carry[W int64 | TwoWords | ThreeWords | FourWords](g *Algebra) Carrier[W] {
	if countWords(reflect.TypeFor[W]()) != g.Words() {
		panic("seam: " + reflect.TypeFor[W]().String() + " cannot carry " + g.valueType.String())
	}
	return Carrier[W]{
		Algebra: (*algebra.Algebra[W])(g.original),
		Values:  slice[W],
		Box:     func(w W) Value { return g.At(RowOf([]W{w}), 0) },
		Unbox: func(v Value) W {
			var w [1]W
			g.Set(RowOf(w[:]), 0, v)
			return w[0]
		},
	}
}

// CarryBoxed returns the algebra over boxed values, which can carry any. Its
// kernels copy each batch into flat storage, and run the generated ones there.
func CarryBoxed(g *Algebra) Carrier[Value] {
	same := func(v Value) Value { return v }
	return Carrier[Value]{Algebra: Boxed(g), Values: g.Values, Box: same, Unbox: same}
}

// boxedKernels are those of [algebra.Kernels], over boxed values.
type boxedKernels interface {
	combine(dst, a, b []Value)
	project(dst, a, b []Value, c Value, won []uint64)
	fold(values []Value, at []int32) Value
	merge(dst, a, b []Value, c Value) []Value
	covers(a, b []Value, c Value) bool
}

// complete gives an algebra its kernels, and its value type by a nil pointer to it.
//
//go:noinline
func (g *Algebra) complete(k boxedKernels, pointer any) {
	g.valueType = reflect.TypeOf(pointer).Elem()
	g.Kernels = algebra.Kernels[Value]{Combine: k.combine, Project: k.project, Fold: k.fold, Merge: k.merge, Covers: k.covers}
}
