// Package generic composes a lexicographic algebra from parts at run time, as
// one would without a generator. It is the baseline of the benchmarks.
//
// It is meant to be fair: values are flat arrays, nothing allocates, and the
// only price is that each level's operation is an indirect call in a loop.
package generic

import (
	"slices"
	"strconv"

	"github.com/monoidgen/monoidgen/internal/text/literal"
	"github.com/monoidgen/monoidgen/runtime/algebra"
)

// Tuple is a value of some depth: one cost for each level, most important first.
type Tuple interface {
	comparable
	[1]int64 | [2]int64 | [3]int64 | [4]int64 | [8]int64
}

// Lex returns the lexicographic algebra of signed costs at the depth of V. On
// each level lower is better, and [algebra.Worst] forbids. It has no kernels,
// and its sums must not overflow.
func Lex[V Tuple]() algebra.Algebra[V] {
	var v V
	l := lex[V](slices.Repeat([]*algebra.Algebra[int64]{cost()}, len(v)))
	names := make([]string, len(l))
	for i := range names {
		names[i] = "Level" + strconv.Itoa(i+1)
	}
	return algebra.Algebra[V]{
		Name: "Generic" + strconv.Itoa(len(l)), Parts: names,
		Top: l.topFrom(v, 0), Bottom: l.bottomFrom(v, 0), Total: true,
		Combine: l.combine, Residual: l.residual, Join: l.join, Leq: l.leq,
		IsCollapsing: func(v V) bool { return l[len(l)-1].IsCollapsing(v[len(l)-1]) },
		Format:       l.format,
		Parse:        func(text string) (V, error) { return l.parse(text, names) },
		Sums:         algebra.Sums[V]{Shape: algebra.Lexicographic, Names: names, Split: l.split, Build: l.build},
	}
}

// cost returns the extended integers under addition.
func cost() *algebra.Algebra[int64] {
	const worst, best = algebra.Worst, algebra.Best
	return &algebra.Algebra[int64]{
		Top: best, Bottom: worst,
		Combine: func(a, b int64) int64 {
			switch {
			case a == worst || b == worst:
				return worst
			case a == best || b == best:
				return best
			}
			return a + b
		},
		Residual: func(a, b int64) int64 {
			switch {
			case a == best || b == worst:
				return best
			case a == worst || b == best:
				return worst
			}
			return a - b
		},
		Leq:          func(a, b int64) bool { return a >= b },
		IsCollapsing: func(a int64) bool { return a == worst || a == best },
	}
}

type lex[V Tuple] []*algebra.Algebra[int64]

func (l lex[V]) combine(a, b V) V {
	for i, level := range l {
		a[i] = level.Combine(a[i], b[i])
	}
	return a
}

func (l lex[V]) leq(a, b V) bool {
	for i, level := range l {
		if a[i] != b[i] {
			return level.Leq(a[i], b[i])
		}
	}
	return true
}

func (l lex[V]) join(a, b V) V {
	if l.leq(a, b) {
		return b
	}
	return a
}

func (l lex[V]) residual(a, b V) (r V) {
	for i, level := range l {
		switch r[i] = level.Residual(a[i], b[i]); {
		case level.IsCollapsing(r[i]):
			return l.bottomFrom(r, i+1)
		case level.Combine(r[i], b[i]) != a[i]:
			return l.topFrom(r, i+1)
		}
	}
	return r
}

func (l lex[V]) bottomFrom(v V, start int) V {
	for i := start; i < len(l); i++ {
		v[i] = l[i].Bottom
	}
	return v
}

func (l lex[V]) topFrom(v V, start int) V {
	for i := start; i < len(l); i++ {
		if v[i] = l[i].Top; l[i].IsCollapsing(v[i]) {
			return l.bottomFrom(v, i+1)
		}
	}
	return v
}

func (l lex[V]) split(dst []int64, v V) {
	for i := range l {
		dst[i] = v[i]
	}
}

func (l lex[V]) build(costs []int64) (v V) {
	for i, level := range l {
		if v[i] = max(costs[i], algebra.Best); level.IsCollapsing(v[i]) {
			return l.bottomFrom(v, i+1)
		}
	}
	return v
}

func (l lex[V]) format(v V) string {
	var buf []byte
	for i := range l {
		buf = literal.Scale{}.Put(append(buf, ','), v[i])
	}
	return "[" + string(buf[1:]) + "]"
}

func (l lex[V]) parse(text string, names []string) (V, error) {
	whole, costs := literal.Decode(text), make([]int64, len(l))
	if whole.Forbidden() {
		return l.bottomFrom(*new(V), 0), nil
	}
	for i, part := range whole.Tuple(names...) {
		if part.Forbidden() {
			costs[i] = algebra.Worst
		} else if !part.Absent() {
			costs[i] = literal.Scale{Least: algebra.Best, Most: algebra.Worst}.Scan(part)
		}
	}
	return l.build(costs), whole.Fault()
}
