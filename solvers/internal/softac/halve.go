package softac

import (
	"math"

	"github.com/monoidgen/monoidgen/solvers/internal/multiword"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// breadths returns what choosing a variable with each number of values is taken
// to cost, in quarters of a branch. A small domain is tried value by value. A large
// one is halved, which makes two branches, and tells more the larger it is.
func breadths() (breadth [tuning.WidestHalving + 1]int64) {
	for size := range breadth {
		if breadth[size] = 4 * int64(size); size > tuning.HalvedDomain {
			breadth[size] = int64(8 * math.Sqrt(tuning.WidestHalving/float64(size)))
		}
	}
	return breadth
}

// contrastsOf returns how much each value of x differs from the one before it, in
// a sample of the entries of its binary tables.
func (w *worker[C]) contrastsOf(x int32) []float32 {
	if contrasts, ok := w.contrasts[x]; ok {
		return contrasts
	}
	v := &w.variables[x]
	contrasts := make([]float32, v.size)
	for _, arc := range v.arcs {
		columns := int(w.variables[arc.other].size)
		stride := columns/tuning.ContrastSamples + 1
		for b := 0; b < columns; b += stride {
			var before float64
			for a, c := range arc.columns[b*int(v.size):][:v.size] {
				cost := multiword.Float(multiword.Min(c, w.ceiling)) / multiword.Float(w.ceiling)
				contrasts[a] += float32(math.Abs(cost-before)) * float32(stride) / float32(columns)
				before = cost
			}
			w.effort += 4 * int64(v.size)
		}
	}
	w.contrasts[x] = contrasts
	return contrasts
}

// middle returns the last value of the lower part of the domain of x. The parts
// are of about one size, and meet where neighbouring values differ most: the more
// alike the values of a part are, the more cost they have in common.
func (w *worker[C]) middle(x int32) (middle int32) {
	var contrast, best float64
	below, last := int32(0), int32(-1)
	for a, c := range w.contrastsOf(x) {
		if contrast = max(contrast, float64(c)); !w.has(x, int32(a)) {
			continue
		}
		balance := float64(below) * float64(w.size[x]-below)
		if score := (contrast + tuning.LeastContrast) * balance * balance; score > best {
			best, middle = score, last
		}
		below, last, contrast = below+1, int32(a), 0
	}
	w.effort += 3 * int64(w.variables[x].size)
	return middle
}
