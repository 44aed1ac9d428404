package model

import (
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
)

// Limit forbids every assignment whose total has a cost of Cost or more in the
// summed part numbered Sum, as algebra.Sums.Split gives it.
//
// If Sum is [NoSum], the limit is on Structure.Parts[Part] instead, and Cost is the
// first grade that it forbids.
type Limit struct {
	Sum  int
	Cost int64
	Part int
}

// NoSum marks a limit on a part that is named by its place in the structure.
const NoSum = -1

// NewLimit returns the limit that forbids a grade, and every higher one, in
// g.Structure.Parts[part]. The part is a sum, a bottleneck or a capped sum.
func NewLimit(g *seam.Algebra, part int, grade int64) Limit {
	for sum, at := range sumParts(g) {
		if at == part {
			return Limit{Sum: sum, Cost: grade}
		}
	}
	return Limit{Sum: NoSum, Cost: grade, Part: part}
}

// Locate returns the index of the limit's part in g.Structure.Parts, and the first
// grade that it forbids. If g has no structure, part is the number of the sum.
func (l Limit) Locate(g *seam.Algebra) (part int, grade int64) {
	switch {
	case l.Sum == NoSum:
		return l.Part, l.Cost
	case len(g.Structure.Parts) == 0:
		return l.Sum, l.Cost
	}
	return sumParts(g)[l.Sum], l.Cost
}

// sumParts returns the index in the structure of each summed part. It returns nil
// if some have none, because they lie in a tuple of depth omega.
func sumParts(g *seam.Algebra) (parts []int) {
	for i, part := range g.Structure.Parts {
		if part.Kind == algebra.SumPart {
			parts = append(parts, i)
		}
	}
	if len(parts) != len(g.Sums.Names) {
		return nil
	}
	return parts
}

// Grade returns the grade of the limited part of a value.
func (l Limit) Grade(g *seam.Algebra, v seam.Value) int64 {
	if l.Sum == NoSum {
		return g.Grades(v)[l.Part]
	}
	return g.Costs(v)[l.Sum]
}

// Allows reports whether a total keeps to the limit.
func (l Limit) Allows(g *seam.Algebra, total seam.Value) bool { return l.Grade(g, total) < l.Cost }

// Within reports whether a total keeps to every limit.
func (p *Problem) Within(total seam.Value) bool {
	for _, limit := range p.Limits {
		if !limit.Allows(p.Algebra, total) {
			return false
		}
	}
	return true
}
