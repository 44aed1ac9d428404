package model

import (
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
)

// Integers returns the algebra of int64 costs of either sign, for problems that are derived from others.
func Integers() *seam.Algebra {
	const top, bottom = algebra.Best, algebra.Worst
	return seam.Of(algebra.Algebra[int64]{
		Name: "Sum", Top: top, Bottom: bottom, Total: true,
		Combine: func(a, b int64) int64 {
			switch {
			case a == bottom || b == bottom:
				return bottom
			case a == top || b == top:
				return top
			}
			return a + b
		},
		Residual: func(a, b int64) int64 {
			switch {
			case b == bottom || a == top:
				return top
			case a == bottom || b == top:
				return bottom
			}
			return a - b
		},
		Join:         func(a, b int64) int64 { return min(a, b) },
		Leq:          func(a, b int64) bool { return a >= b },
		IsCollapsing: func(v int64) bool { return v == top || v == bottom },
		Sums: algebra.Sums[int64]{
			Shape: algebra.Lexicographic, Names: []string{"Sum"},
			Split: func(dst []int64, v int64) { dst[0] = v },
			Build: func(costs []int64) int64 { return costs[0] },
		},
	})
}
