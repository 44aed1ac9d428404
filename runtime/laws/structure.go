package laws

import (
	"fmt"
	"slices"

	"github.com/monoidgen/monoidgen/runtime/algebra"
)

// grades returns the grade of each part of v.
func (c *comparison[V]) grades(v V) []int64 {
	grades := make([]int64, len(c.g.Structure.Parts))
	if len(grades) > 0 {
		c.g.Structure.Grade(grades, v)
	}
	return grades
}

// structure checks the grades of random pairs against the operations.
func (c *comparison[V]) structure() error {
	if slices.ContainsFunc(c.grades(c.g.Identity), func(grade int64) bool { return grade != 0 }) {
		return fmt.Errorf("%s: the identity has the grades %v", c.g.Name, c.grades(c.g.Identity))
	}
	for range 500 {
		pair := c.draw(2)
		a, b, both := c.grades(pair[0]), c.grades(pair[1]), c.grades(c.g.Combine(pair[0], pair[1]))
		for i, part := range c.g.Structure.Parts {
			// On the first level, no other part can overrule this one.
			ordered := part.Level > 0 || !c.g.Leq(pair[0], pair[1]) || a[i] >= b[i]
			if !ordered || !gradesCombine(part.Kind, a[i], b[i], both[i]) {
				return fmt.Errorf("%s: part %d of %v has the grades %d and %d, and %d when combined", c.g.Name, i+1, c.show(pair), a[i], b[i], both[i])
			}
		}
	}
	return nil
}

// gradesCombine reports whether a kind of part can have the grade both for the
// combination of values with the grades a and b.
func gradesCombine(kind algebra.PartKind, a, b, both int64) bool {
	switch {
	case kind == algebra.BottleneckPart, kind == algebra.SumPart && max(a, b) == algebra.Worst:
		return both == max(a, b)
	case kind == algebra.SumPart:
		return both == a+b && min(a, b) != algebra.Best || both == algebra.Best && min(a, b) == algebra.Best
	case kind == algebra.SetPart:
		return max(a, b) <= both && both <= a+b
	}
	return true
}
