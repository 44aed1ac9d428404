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

// sweep searches a front by zones.
type sweep struct {
	*Search
	method Method
	// It minimises the factor aim, and caps the others.
	aim    int
	others []int
	// effort is the most for one box, and hard has the corners of those for which that was too little.
	effort int64
	hard   [][]int64
}

// searchZones minimises one factor in one box after another, which finds a point or empties the box. So that
// points come early and spread out, it begins with the ends of the front and a few points between them, and
// puts off a box that is hard until the others have had as much effort.
func (s *Search) searchZones(method Method, factors []int) {
	everything := slices.Repeat([]int64{algebra.Worst}, len(s.Measures))
	s.zones = &zones{factors: factors, open: [][]int64{everything}}
	defer func() { s.zones = nil }()
	for _, p := range s.front {
		s.zones.split(p)
	}
	w := &sweep{Search: s, method: method, effort: tuning.ZoneEffort + s.Solver.Effort}
	for _, k := range factors {
		w.search(k, everything)
	}
	// There is a box for each grade of the other factors, so they should be those with few.
	w.aim = slices.MaxFunc(factors, func(j, k int) int { return cmp.Compare(s.grades(j), s.grades(k)) })
	w.others = slices.DeleteFunc(slices.Clone(factors), func(k int) bool { return k == w.aim })
	for _, quarters := range [...]int64{2, 1, 3} {
		if corner := s.partWay(w.others, quarters, everything); corner != nil {
			w.search(w.aim, corner)
		}
	}
	w.run()
}

func (w *sweep) run() {
	z, first := w.zones, w.others[0]
	for last := int64(algebra.Best); len(z.open) > 0 && len(z.open) <= tuning.MostZones && !w.Over(); {
		// The loosest box comes first, since what empties it may empty others.
		easy := slices.DeleteFunc(slices.Clone(z.open), w.isHard)
		if len(easy) == 0 {
			w.effort, w.hard = min(tuning.ZoneGrowth*w.effort, Unlimited/tuning.ZoneGrowth), nil
			continue
		}
		corner := slices.MaxFunc(easy, func(a, b []int64) int { return cmp.Compare(a[first], b[first]) })
		best, finished := w.search(w.aim, corner)
		if !finished {
			w.searchHalves(corner)
			continue
		}
		// A point with an infinite grade can leave the box open. What it holds is then found without zones.
		z.open = slices.DeleteFunc(z.open, func(other []int64) bool { return slices.Equal(other, corner) })
		if best == last && best < corner[w.aim] { // a tighter box has cost nothing, so find how tight it can be
			corner = slices.Clone(corner)
			corner[w.aim] = best + 1
			w.search(first, corner)
		}
		last = best
	}
}

func (w *sweep) search(k int, corner []int64) (best int64, finished bool) {
	best, finished = w.minimise(w.method, k, corner, w.effort)
	w.Solver.Effort += int64(20 * (len(w.zones.open) + len(w.zones.empty)))
	if finished {
		searched := slices.Clone(corner)
		searched[k] = best
		w.zones.close(searched)
	} else if k == w.aim {
		w.hard = append(w.hard, corner)
	}
	return best, finished
}

func (w *sweep) isHard(corner []int64) bool {
	return slices.ContainsFunc(w.hard, func(other []int64) bool {
		return !slices.ContainsFunc(w.others, func(k int) bool { return corner[k] != other[k] })
	})
}

// searchHalves looks for a point in the lower half of a hard box, which would split it.
func (w *sweep) searchHalves(corner []int64) {
	k := w.others[0]
	low := w.Measures[k].Floor()
	for _, p := range w.front {
		if p[k] < corner[k] {
			low = max(low, p[k])
		}
	}
	if corner[k] == algebra.Worst || low >= corner[k]-2 {
		return
	}
	half := slices.Clone(corner)
	half[k] = w.Measures[k].Between(low, corner[k]) + 1
	if !w.isHard(half) {
		w.search(w.aim, half)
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
