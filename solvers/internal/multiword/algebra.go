package multiword

import (
	"unsafe"

	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/runtime/vector"
)

// Sum returns a + b for costs from 0 to Inf, and saturates at Inf.
func Sum[C Int](a, b C) C { return Min(Add(a, b), Inf[C]()) }

// Algebra returns as much of the algebra of costs from 0 to Inf as restricting
// a net and eliminating a variable need.
func Algebra[C Int]() *algebra.Algebra[C] {
	g := &algebra.Algebra[C]{
		Bottom: Inf[C](), Total: true, Combine: Sum[C], Join: Min[C],
		Leq: func(a, b C) bool { return !Less(a, b) },
	}
	if len(g.Bottom) == 1 {
		k := vector.Int64().Kernels
		g.Kernels.Combine = func(dst, a, b []C) { k.Combine(words(dst), words(a), words(b)) }
		g.Kernels.Project = func(dst, a, b []C, c C, won []uint64) { k.Project(words(dst), words(a), words(b), c[0], won) }
	}
	return g
}

// words returns the memory of a row of one-word integers.
func words[C Int](row []C) []int64 {
	return unsafe.Slice((*int64)(unsafe.Pointer(unsafe.SliceData(row))), len(row))
}
