package softac

import (
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/multiword"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// reviseTable gives every value a support in a table of three or more
// variables, and those of its earliest open variable full supports. A table
// waits while too many of its entries are left.
func (s *state[C]) reviseTable(id int32, f *function[C]) bool {
	entries, open, first := 1, 0, 0
	for i, x := range f.scope {
		if s.size[x] > 1 {
			if open == 0 || x < f.scope[first] {
				first = i
			}
			entries, open = entries*int(s.size[x]), open+1
		}
	}
	if entries > tuning.RevisedEntries && open > 2 {
		return true
	}
	s.layOut(f)
	if open <= 1 || s.directional && s.allowance > 0 {
		if !s.supportTableFully(id, f, first) {
			return false
		}
	}
	for again := open > 1; again; {
		s.minima(f, -1)
		next := -1
		for i, x := range f.scope {
			if s.lacksSupport(i) && (next < 0 || x < f.scope[next]) {
				next = i
			}
		}
		if again = next >= 0; again && !s.projectAxis(id, f, next) {
			return false
		}
	}
	return true
}

// supportTableFully extends the unary costs of the other variables into the
// table, if that lets any cost move onto the one at position first.
func (s *state[C]) supportTableFully(id int32, f *function[C], first int) bool {
	if s.minima(f, first); !s.lacksSupport(first) {
		return true
	}
	s.allowance--
	var zero C
	for i, x := range f.scope {
		unary := s.variables[x].unary
		for _, a := range s.axes[i].Values {
			if c := s.cell[unary+a]; i != first && c != zero {
				s.set(f.moved[i]+a, multiword.Sub(s.cell[f.moved[i]+a], c))
				s.set(unary+a, zero)
			}
		}
	}
	return s.projectAxis(id, f, first)
}

// layOut makes an axis for each variable of a function.
func (s *state[C]) layOut(f *function[C]) {
	total := 0
	for _, x := range f.scope {
		total += 2 * int(s.variables[x].size)
	}
	s.axisCosts, s.axes = slices.Grow(s.axisCosts[:0], total), slices.Grow(s.axes[:0], len(f.scope))[:len(f.scope)]
	costs, stride := s.axisCosts[:total], 1
	for i := len(f.scope) - 1; i >= 0; i-- {
		size, axis := int(s.variables[f.scope[i]].size), &s.axes[i]
		axis.Stride, axis.Add, axis.Least = stride, costs[:size], costs[size:2*size]
		costs, stride = costs[2*size:], stride*size
	}
}

// minima finds the least that each value costs in a table. Unless toward is -1,
// the unary costs of the variables at other positions count too.
func (s *state[C]) minima(f *function[C], toward int) {
	var zero C
	for i, x := range f.scope {
		axis, moved, unary := &s.axes[i], s.cell[f.moved[i]:], s.cell[s.variables[x].unary:]
		axis.Values = s.domain(int32(x))
		for _, a := range axis.Values {
			if toward < 0 || i == toward {
				axis.Add[a] = multiword.Sub(zero, moved[a])
			} else {
				axis.Add[a] = multiword.Sub(unary[a], moved[a])
			}
		}
	}
	s.effort += int64(25*len(f.scope) + 3*multiword.Minima(f.values, s.axes))
}

func (s *state[C]) lacksSupport(position int) bool {
	var zero C
	axis := &s.axes[position]
	for _, a := range axis.Values {
		if multiword.Less(zero, axis.Least[a]) {
			return true
		}
	}
	return false
}

// projectAxis moves the minima of one position onto its variable.
func (s *state[C]) projectAxis(id int32, f *function[C], position int) bool {
	var zero C
	x, axis, slack := int32(f.scope[position]), &s.axes[position], s.slack()
	for _, a := range axis.Values {
		if least := axis.Least[a]; multiword.Less(zero, least) {
			s.project(x, a, f.moved[position], least, slack)
		}
	}
	return s.raisedBy(id, x)
}
