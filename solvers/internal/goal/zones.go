package goal

import "slices"

// zones divides what the known points leave open into boxes (Klamroth, Lacour and Vanderpooten, 2015).
// A box has the points that are below its corner on every factor. algebra.Worst leaves a side open.
type zones struct {
	factors []int
	open    [][]int64
	// empty has the corners of the boxes that have been searched.
	empty [][]int64
}

// within reports whether the box of one corner lies in that of another.
func (z *zones) within(a, b []int64) bool {
	return !slices.ContainsFunc(z.factors, func(k int) bool { return a[k] > b[k] })
}

// split replaces each box that holds a point by the parts of it that the point leaves open.
func (z *zones) split(point []int64) {
	var parts [][]int64
	z.open = slices.DeleteFunc(z.open, func(corner []int64) bool {
		if slices.ContainsFunc(z.factors, func(k int) bool { return point[k] >= corner[k] }) {
			return false
		}
		for _, k := range z.factors {
			part := slices.Clone(corner)
			part[k] = point[k]
			parts = append(parts, part)
		}
		return true
	})
	for i, part := range parts {
		holds := func(other []int64) bool { return z.within(part, other) }
		if !slices.ContainsFunc(parts[i+1:], holds) && !slices.ContainsFunc(z.open, holds) && !slices.ContainsFunc(z.empty, holds) {
			z.open = append(z.open, part)
		}
	}
}

func (z *zones) close(corner []int64) {
	z.empty = append(z.empty, corner)
	z.open = slices.DeleteFunc(z.open, func(other []int64) bool { return z.within(other, corner) })
}
