package softac

import (
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/multiword"
)

// reviseSparse projects from a sparse function without making it dense. It
// keeps the listed tuples that are still valid, as simple tabular reduction
// does, and bounds all the others at once. For a clause that is unit
// propagation.
func (s *state[C]) reviseSparse(id int32, f *function[C]) bool {
	var zero C
	for {
		valid := s.validTuples(id, f)
		combinations, widest := s.combinations(f, len(valid))
		if f.sparse.Default == zero && combinations/widest > int64(len(valid)) {
			return true // every value is in a tuple that is not listed
		}
		s.layOut(f)
		s.sparseMinima(f, valid, combinations)
		position := 0
		for position < len(f.scope) && !s.lacksSupport(position) {
			position++
		}
		if position == len(f.scope) {
			return true
		}
		if !s.projectAxis(id, f, position) {
			return false
		}
	}
}

func (s *state[C]) validTuples(id int32, f *function[C]) []int32 {
	valid := s.tuples[id][:s.counter[f.counts]]
	s.effort += int64(20 + 2*len(valid)*len(f.scope))
	for t := len(valid) - 1; t >= 0; t-- {
		for i, a := range f.sparse.Tuple(int(valid[t])) {
			if last := len(valid) - 1; !s.has(int32(f.scope[i]), a) {
				valid[t], valid[last] = valid[last], valid[t]
				valid = valid[:last]
				break
			}
		}
	}
	if int64(len(valid)) != s.counter[f.counts] {
		s.setCounter(f.counts, int64(len(valid)))
	}
	return valid
}

// combinations returns the product of the domain sizes, and a size that none
// exceeds. It stops counting once the product over that is past listed.
func (s *state[C]) combinations(f *function[C], listed int) (product, widest int64) {
	product, widest = 1, int64(s.widest)
	enough := (int64(listed) + 1) * widest
	for _, x := range f.scope {
		if size := int64(s.size[x]); product > enough/size {
			return enough, widest
		}
		product *= int64(s.size[x])
	}
	return product, widest
}

// sparseMinima sets each axis to a lower bound on what its values cost. It is
// exact for a variable when all the others have one value.
func (s *state[C]) sparseMinima(f *function[C], valid []int32, combinations int64) {
	unlisted, values := f.sparse.Default, 0
	for i, x := range f.scope {
		axis := &s.axes[i]
		// The stride is free to say where the axis has its counts of listed tuples.
		axis.Values, axis.Stride, values = s.domain(int32(x)), values, values+len(axis.Least)
		var most C
		for _, a := range axis.Values {
			axis.Least[a], most = multiword.Inf[C](), multiword.Max(most, s.cell[f.moved[i]+a])
		}
		for _, a := range axis.Values {
			axis.Add[a] = multiword.Sub(most, s.cell[f.moved[i]+a])
		}
		unlisted = multiword.Sub(unlisted, most)
	}
	s.listed = slices.Grow(s.listed[:0], values)[:values]
	clear(s.listed)
	for _, t := range valid {
		tuple, cost := f.sparse.Tuple(int(t)), f.sparse.Values[t]
		for i, a := range tuple {
			cost = multiword.Sub(cost, s.cell[f.moved[i]+a])
		}
		for i, a := range tuple {
			s.axes[i].Least[a] = multiword.Min(s.axes[i].Least[a], cost)
			s.listed[s.axes[i].Stride+int(a)]++
		}
	}
	for i := range s.axes {
		axis := &s.axes[i]
		for _, a := range axis.Values {
			if int64(s.listed[axis.Stride+int(a)]) < combinations/int64(len(axis.Values)) {
				axis.Least[a] = multiword.Min(axis.Least[a], multiword.Add(unlisted, axis.Add[a]))
			}
		}
	}
	s.effort += int64(4*len(valid)*len(f.scope) + 8*values)
}
