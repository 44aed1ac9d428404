package softac

import (
	"math"

	"github.com/monoidgen/monoidgen/solvers/internal/multiword"
)

// A linear function's counters are the room under its cap, and each variable's
// lightest weight, as they were at its last revision. The room is negative if
// the cap is exceeded, and unprimed before the first revision.
const unprimed = math.MaxInt64 / 2

func (s *state[C]) lightestWeight(f *function[C], position int) int64 {
	weights, least := f.linear.Weights[position], int64(math.MaxInt64)
	for _, a := range s.domain(int32(f.scope[position])) {
		least = min(least, weights[a])
	}
	return least
}

// excessOf returns the excess that a value adds by itself.
func excessOf(weight, lightest, room int64) int64 { return max(0, weight-lightest-max(room, 0)) }

// reviseLinear charges the excess that is certain to the lower bound, and to
// each value the excess that it would add alone. The penalty is convex in the
// sum, so together the values add at least that much.
func (s *state[C]) reviseLinear(id int32, f *function[C]) bool {
	l, room, before := f.linear, f.linear.Cap, s.counter[f.counts]
	s.lightest = s.lightest[:0]
	for i := range f.scope {
		s.lightest = append(s.lightest, s.lightestWeight(f, i))
		room -= s.lightest[i]
		s.effort += int64(8 + 3*s.size[f.scope[i]])
	}
	if room == before {
		return true
	}
	if s.culprit = id; -room >= f.fatal {
		return false
	}
	s.setCounter(f.counts, room)
	// A variable whose lightest weight rose may have paid too much. The refund is
	// settled before any value is judged by the lower bound.
	owed := multiword.Mul(l.Penalty, max(-room, 0)-max(-before, 0))
	changed := s.needy[:0]
	for i, x := range f.scope {
		refund, moved := s.recharge(f, i, room, before)
		if owed = multiword.Add(owed, refund); moved {
			changed = append(changed, int32(x))
		}
	}
	s.needy = changed
	if s.set(lowerBound, multiword.Add(s.cell[lowerBound], owed)); !multiword.Less(s.cell[lowerBound], s.ceiling) {
		return false
	}
	for _, x := range changed {
		if s.lift(x); !s.raisedBy(id, x) {
			return false
		}
	}
	return true
}

// recharge brings the unary costs of one variable up to date. If any would fall
// below zero, all are lifted, and it returns the opposite of the lift.
func (s *state[C]) recharge(f *function[C], position int, room, before int64) (refund C, moved bool) {
	x, at := int32(f.scope[position]), f.counts+1+int32(position)
	weights, unary, lightest, was := f.linear.Weights[position], s.variables[x].unary, s.lightest[position], s.counter[at]
	if lightest != was {
		s.setCounter(at, lightest)
	}
	for _, a := range s.domain(x) {
		now, paid, c := excessOf(weights[a], lightest, room), excessOf(weights[a], was, before), s.cell[unary+a]
		switch {
		case now == paid:
			continue
		case now >= f.fatal:
			c = multiword.Inf[C]()
		case now > paid:
			c = multiword.Add(c, multiword.Mul(f.linear.Penalty, now-paid))
		default:
			c = multiword.Sub(c, multiword.Mul(f.linear.Penalty, paid-now))
		}
		s.set(unary+a, c)
		refund, moved = multiword.Min(refund, c), true
	}
	var zero C
	if refund != zero {
		for _, a := range s.domain(x) {
			s.set(unary+a, multiword.Sub(s.cell[unary+a], refund))
		}
	}
	return refund, moved
}
