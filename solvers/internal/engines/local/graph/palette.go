package graph

import (
	"math"
	"slices"

	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/budget"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// The positions of the identity and of bottom in every palette.
const (
	Free      = 0
	Forbidden = 1
)

// Palette holds each value that a rule can charge, once, with numbers to steer by.
type Palette struct {
	Values seam.Row
	// Parts are those of the algebra's structure, or else what can be told from
	// its sums and its order.
	Parts []algebra.Part
	// Infinite says that some value is infinite in a part, and has a finite grade there.
	Infinite bool
	grades   []int64
}

// Grades returns a number for each part of a value. Lower is better.
func (p *Palette) Grades(value int) []int64 { return p.grades[value*len(p.Parts):][:len(p.Parts)] }

// Has reports whether some part is of a kind.
func (p *Palette) Has(kind algebra.PartKind) bool {
	return slices.ContainsFunc(p.Parts, func(part algebra.Part) bool { return part.Kind == kind })
}

// position returns the place of a value in the palette, and adds it if it is new.
func (b *builder) position(v seam.Value) int32 {
	const mapBytes = 64
	at, known := b.positions[v]
	if !known && b.borrow(mapBytes+b.Problem.Algebra.ValueBytes()) {
		at = int32(len(b.values))
		b.positions[v], b.values = at, append(b.values, v)
	}
	return at
}

func (b *builder) positionsOf(row seam.Row) []int32 {
	const lookupSteps = 16
	if !b.borrow(budget.Bytes[int32](row.Len())) {
		return nil
	}
	g, positions := b.Problem.Algebra, make([]int32, row.Len())
	for i := 0; i < len(positions) && b.work(lookupSteps); i++ {
		switch {
		case g.Holds(row, i, g.Identity):
			positions[i] = Free
		case g.Holds(row, i, g.Bottom):
			positions[i] = Forbidden
		default:
			positions[i] = b.position(g.At(row, i))
		}
	}
	return positions
}

func (b *builder) combine(p, q int32) int32 {
	if p == Free || q == Free {
		return p + q
	}
	return b.position(b.Problem.Algebra.Combine(b.values[p], b.values[q]))
}

// closePalette stores the values that have been met, and grades them.
func (b *builder) closePalette() {
	g := b.Problem.Algebra
	if g.Identity == g.Bottom {
		b.err = ErrNoPlan
	}
	if !b.keep(g.ValueBytes() * int64(len(b.values))) {
		return
	}
	b.Palette.Values = g.NewRow(b.values...)
	var grade func(dst []int64, v seam.Value)
	b.Palette.Parts, grade = b.structure()
	b.Palette.grades = allocate[int64](b, len(b.values)*len(b.Palette.Parts))
	for i, v := range b.values {
		if b.work(tuning.LocalYardsticks) && i != Forbidden {
			grade(b.Palette.Grades(i), v)
		}
	}
	b.boundInfinities()
}

// structure returns the parts of the algebra, and how to grade a value.
func (b *builder) structure() ([]algebra.Part, func(dst []int64, v seam.Value)) {
	g := b.Problem.Algebra
	if g.Structure.Grade != nil {
		return g.Structure.Parts, g.Structure.Grade
	}
	parts := make([]algebra.Part, len(g.Sums.Names))
	for k := range parts {
		parts[k].Kind = algebra.SumPart
		if g.Sums.Shape == algebra.Lexicographic {
			parts[k].Level = k
		}
	}
	if g.Sums.Shape != algebra.Mixed {
		return parts, g.Sums.Split
	}
	if b.isBottleneck() {
		sorted := slices.SortedFunc(slices.Values(b.values), b.compare)
		return []algebra.Part{{Kind: algebra.BottleneckPart}}, func(dst []int64, v seam.Value) {
			rank, _ := slices.BinarySearchFunc(sorted, v, b.compare)
			dst[0] = int64(rank)
		}
	}
	origin := b.standing(g.Identity)
	return append(parts, algebra.Part{Kind: algebra.OtherPart}), func(dst []int64, v seam.Value) {
		if len(parts) > 0 {
			g.Sums.Split(dst, v)
		}
		dst[len(parts)] = b.standing(v) - origin
	}
}

// compare puts the better of two comparable values first.
func (b *builder) compare(v, w seam.Value) int {
	switch {
	case v == w:
		return 0
	case b.Problem.Algebra.Leq(w, v):
		return -1
	}
	return 1
}

// isBottleneck reports whether the values of the palette combine to the worse of two.
func (b *builder) isBottleneck() bool {
	g := b.Problem.Algebra
	return g.Total && !slices.ContainsFunc(b.values, func(v seam.Value) bool {
		return !b.work(1) || g.Combine(v, v) != v || !g.Leq(v, g.Identity)
	})
}

// standing counts the values that are better than v in an even sample of the
// palette. It grades values of which only the order is known.
func (b *builder) standing(v seam.Value) (better int64) {
	for i := 0; i < len(b.values); i += len(b.values)/tuning.LocalYardsticks + 1 {
		if b.Problem.Algebra.Better(b.values[i], v) {
			better++
		}
	}
	return better
}

// boundInfinities replaces an infinite grade by one that outweighs the finite
// ones of its part, without drowning them in rounding.
func (b *builder) boundInfinities() {
	grades, parts := b.Palette.grades, len(b.Palette.Parts)
	infinite := func(grade int64) bool { return grade >= algebra.Worst || grade <= algebra.Best }
	for k := range parts {
		largest := int64(1)
		for i := k; i < len(grades); i += parts {
			if !infinite(grades[i]) {
				largest = max(largest, grades[i], -grades[i])
			}
		}
		bound := min(largest, math.MaxInt64/tuning.LocalInfinity) * tuning.LocalInfinity
		for i := k; i < len(grades); i += parts {
			if infinite(grades[i]) {
				grades[i], b.Palette.Infinite = min(max(grades[i], -bound), bound), true
			}
		}
	}
}
