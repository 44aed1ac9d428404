package diagram

import (
	"cmp"
	"slices"
)

// Resource keeps the total weight of a path's literals between Min and Max.
type Resource struct {
	Weights  []int64
	Min, Max int64
}

// Admits reports whether a path keeps to the resource. Its literals are numbered from first.
func (r *Resource) Admits(literals []int32, first int) bool {
	var total int64
	for _, literal := range literals {
		total += r.Weights[int(literal)-first]
	}
	return r.Min <= total && total <= r.Max
}

// label is the start of a path.
type label struct {
	// before is the label that it extends by a literal.
	before, literal int32
	node            uint16
	// cost includes prices, charged does not, and outlook adds the least cost of the rest.
	cost, charged, outlook int64
	// state is a hash of its node and totals.
	state uint64
}

// Beam is like Path for a path that also keeps to some resources. It follows that many
// starts in each layer, so the path need not be the cheapest, and it may find none.
func (w *Walker) Beam(resources []Resource, width int, literals []int32) (charged int64, found bool) {
	n, rest := len(resources), w.rests(resources)
	beams, totals := [][]label{{{}}}, make([]int64, n)
	var next []label
	var seen index
	for i := range w.diagram.layers {
		next = next[:0]
		for before := range beams[i] {
			next = w.extend(next, i, beams[i], before, resources, totals[before*n:][:n], rest[i+1])
		}
		slices.SortFunc(next, func(a, b label) int { return cmp.Compare(a.outlook, b.outlook) })
		var beam []label
		var sums []int64
		seen.reset(width)
		for _, l := range next {
			if len(beam) < width && int(seen.find(l.state, len(beam), func(k int32) bool { return beam[k].state == l.state })) == len(beam) {
				beam = append(beam, l)
				for k := range resources {
					sums = append(sums, totals[int(l.before)*n+k]+resources[k].Weights[l.literal])
				}
			}
		}
		w.Steps += 100 * len(next)
		if len(beam) == 0 {
			return 0, false
		}
		beams, totals = append(beams, beam), sums
	}
	for i, at := len(literals), int32(0); i > 0; i-- {
		literals[i-1], at = beams[i][at].literal, beams[i][at].before
	}
	return beams[len(literals)][0].charged, true
}

// extend appends the extensions of a label that may still keep to the resources.
func (w *Walker) extend(next []label, i int, beam []label, before int, resources []Resource, totals []int64, rest []interval) []label {
	l, from := &w.diagram.layers[i], beam[before]
	for k := range l.groups {
		g := &l.groups[k]
		to, ok := g.follow(from.node)
		if !ok || w.below[l.first+l.width+int(to)] >= unreached {
			continue
		}
		for _, literal := range g.literals {
			state, fits := mix(0, int64(to)), w.prices[literal] < unreached
			for r := range resources {
				total := totals[r] + resources[r].Weights[literal]
				state, fits = mix(state, total), fits && total+rest[r].low <= resources[r].Max && total+rest[r].high >= resources[r].Min
			}
			if cost := from.cost + g.cost + w.prices[literal]; fits {
				next = append(next, label{int32(before), literal, to, cost, from.charged + g.cost, cost + w.below[l.first+l.width+int(to)], state})
			}
		}
	}
	w.Steps += groupArcs * len(l.groups)
	return next
}

// rests returns, for each layer and resource, the range of what that layer and the later
// ones can add.
func (w *Walker) rests(resources []Resource) [][]interval {
	rest := make([][]interval, len(w.diagram.layers)+1)
	rest[len(rest)-1] = make([]interval, len(resources))
	for i, l := range slices.Backward(w.diagram.layers) {
		for k, r := range resources {
			first := r.Weights[l.groups[0].literals[0]]
			own := interval{first, first}
			for _, g := range l.groups {
				for _, literal := range g.literals {
					own = interval{min(own.low, r.Weights[literal]), max(own.high, r.Weights[literal])}
				}
			}
			rest[i] = append(rest[i], interval{own.low + rest[i+1][k].low, own.high + rest[i+1][k].high})
		}
	}
	return rest
}
