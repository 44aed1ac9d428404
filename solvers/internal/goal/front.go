package goal

import (
	"cmp"
	"slices"

	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/cp"
	"github.com/monoidgen/monoidgen/solvers/internal/encode"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// improveModels finds a model, and then better ones until it is minimal, and starts again.
func (s *Search) improveModels() {
	for !s.Over() {
		outcome, _ := s.Try(nil, Unlimited)
		for outcome == cp.Satisfied {
			reaches := s.Reaches(s.latest)
			for outcome = cp.Unfinished; outcome == cp.Unfinished && !s.Over(); {
				outcome, _ = s.Try([]cp.Literal{reaches}, Unlimited)
			}
		}
	}
}

// fewFactors returns the measures of an order that is a product of a few, or else nil.
func fewFactors(rest []encode.Order) (factors []int) {
	if len(rest) != 1 || len(rest[0].Children) > tuning.ZoneFactors {
		return nil
	}
	for _, child := range rest[0].Children {
		if child.Measure == encode.Opaque {
			return nil
		}
		factors = append(factors, child.Measure)
	}
	return factors
}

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

// searchZones minimises one factor in one box after another, which finds a point or empties the box.
// It begins with the ends of the front and a few points between them.
func (s *Search) searchZones(method Method, factors []int) {
	everything := slices.Repeat([]int64{algebra.Worst}, len(s.Measures))
	z := &zones{factors: factors, open: [][]int64{everything}}
	for _, p := range s.front {
		z.split(p)
	}
	s.zones = z
	defer func() { s.zones = nil }()
	search := func(k int, corner []int64) (best int64) {
		searched := slices.Clone(corner)
		searched[k], _ = s.minimise(method, k, corner).Best()
		z.close(searched)
		s.Solver.Effort += int64(20 * (len(z.open) + len(z.empty)))
		return searched[k]
	}
	for _, k := range factors {
		search(k, everything)
	}
	// There is a box for each grade of the other factors, so they should be those with few.
	aim := slices.MaxFunc(factors, func(j, k int) int { return cmp.Compare(s.grades(j), s.grades(k)) })
	others := slices.DeleteFunc(slices.Clone(factors), func(k int) bool { return k == aim })
	for _, quarters := range [...]int64{2, 1, 3} {
		if corner := s.partWay(others, quarters, everything); corner != nil {
			search(aim, corner)
		}
	}
	for last := int64(algebra.Best); len(z.open) > 0 && len(z.open) <= tuning.MostZones && !s.Over(); {
		// The loosest box comes first, since what empties it may empty others.
		corner := slices.MaxFunc(z.open, func(a, b []int64) int { return cmp.Compare(a[others[0]], b[others[0]]) })
		best := search(aim, corner)
		// A point with an infinite grade can leave the box open. What it holds is then found without zones.
		z.open = slices.DeleteFunc(z.open, func(other []int64) bool { return slices.Equal(other, corner) })
		if best == last && best < corner[aim] { // a tighter box has cost nothing, so find how tight it can be
			corner = slices.Clone(corner)
			corner[aim] = best + 1
			search(others[0], corner)
		}
		last = best
	}
}

// extent returns the least and the greatest grade of a measure on the front.
func (s *Search) extent(k int) (least, most int64) {
	least, most = algebra.Worst, algebra.Best
	for _, p := range s.front {
		least, most = min(least, p[k]), max(most, p[k])
	}
	return least, most
}

// grades returns about how many grades a measure has between the ends of the front. Capping a
// bottleneck is far cheaper than capping a sum, so it counts as having none.
func (s *Search) grades(k int) float64 {
	if s.Measures[k].Sum == nil {
		return 0
	}
	least, most := s.extent(k)
	_, _, step := s.Measures[k].Sum.Range()
	return 1 + (float64(most)-float64(least))/float64(step)
}

// partWay returns a corner that cuts the range of the front on some factors at that many quarters, or
// nil if the range is too short to be worth cutting.
func (s *Search) partWay(factors []int, quarters int64, open []int64) []int64 {
	corner := slices.Clone(open)
	for _, k := range factors {
		least, most := s.extent(k)
		if most == algebra.Worst || most/4-least/4 < tuning.SpreadRange/4 {
			return nil
		}
		corner[k] = least + (most/4-least/4)*quarters
	}
	return corner
}
