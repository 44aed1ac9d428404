package reduce

import (
	"context"
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/multiword"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// shifter moves cost between tables and their variables to raise the constant,
// by the sweeps of Kolmogorov, "A new look at reweighted message passing"
// (2015). A value that a sweep finds no support for dies, so sweeps also
// propagate hard constraints.
type shifter[C multiword.Int] struct {
	*Reducer[C]
	// axes has, for each table and variable, in Add what has moved into the table.
	axes    [][]multiword.Axis[C]
	domains [][]int32
	share   []C
}

// shift sweeps back and forth, at least once each way, until the effort is
// spent or the constant has all but stopped rising.
func (r *Reducer[C]) shift(ctx context.Context, effort int64) {
	s := newShifter(r)
	stop, start, stalled := r.Effort+effort, multiword.Float(r.net.Constant), 0
	for trip := 0; (trip == 0 || r.Effort < stop) && stalled < tuning.ShiftPatience && !r.refuted() && ctx.Err() == nil; trip++ {
		before := multiword.Float(r.net.Constant)
		s.sweep(ctx, true, trip == 0)
		s.sweep(ctx, false, false)
		now := multiword.Float(r.net.Constant)
		if now-before <= tuning.NegligibleShift*min(multiword.Float(r.ceiling)-now, now-start) {
			stalled++
		}
	}
	r.rising = r.rising || effort > 0 && stalled == 0
	for id := 0; id < len(r.tables) && !r.refuted() && ctx.Err() == nil; id++ {
		if values := r.tables[id].Values; values != nil {
			var zero C
			if r.Effort += int64(2 * len(values)); !s.apply(values, s.axes[id], zero) {
				r.tables[id].Values = nil
			}
		}
	}
}

func newShifter[C multiword.Int](r *Reducer[C]) *shifter[C] {
	sizes := r.net.Sizes
	s := &shifter[C]{Reducer: r, axes: make([][]multiword.Axis[C], len(r.tables)), domains: make([][]int32, len(sizes))}
	least, values := make([][]C, len(sizes)), make([]int32, r.Values()+len(sizes))
	axes, costs := 0, 0
	for x, size := range sizes {
		if r.normalise(x); size > len(s.share) {
			s.share = make([]C, size)
		}
		s.domains[x], values = r.alive(values[:0:size], x), values[size:]
		axes, costs = axes+len(r.tablesOf(x)), costs+size*(len(r.uses[x])+1)
	}
	axisSlab, slab := make([]multiword.Axis[C], axes), make([]C, costs)
	for x, size := range sizes {
		least[x], slab = slab[:size], slab[size:]
	}
	for id, t := range r.tables {
		if t.Values == nil {
			continue
		}
		s.axes[id], axisSlab = axisSlab[:len(t.Scope)], axisSlab[len(t.Scope):]
		stride := len(t.Values)
		for i, x := range t.Scope {
			stride /= sizes[x]
			s.axes[id][i], slab = multiword.Axis[C]{Stride: stride, Add: slab[:sizes[x]], Least: least[x]}, slab[sizes[x]:]
		}
	}
	return s
}

// sweep visits the variables in order. Each collects from the tables that reach
// back to a variable visited earlier, or from all of them, and hands most of its
// cost on to those that reach forward.
func (s *shifter[C]) sweep(ctx context.Context, rising, all bool) {
	for i := 0; i < len(s.unary) && !s.refuted() && ctx.Err() == nil; i++ {
		x := i
		if !rising {
			x = len(s.unary) - 1 - i
		}
		behind, ahead := 0, 0
		for _, id := range s.uses[x] {
			back, forward := reach(s.tables[id].Scope, x, rising)
			if back || all {
				s.collect(id, x)
			}
			behind, ahead = behind+count(back), ahead+count(forward)
		}
		if s.normalise(x); s.refuted() {
			return
		}
		s.domains[x] = s.alive(s.domains[x][:0], x)
		if ahead > 0 {
			s.distribute(x, rising, max(len(s.uses[x])-ahead, ahead, behind))
		}
	}
}

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}

// reach reports whether a scope has variables that a sweep visits before x, and
// after it.
func reach(scope []int, x int, rising bool) (back, forward bool) {
	for _, y := range scope {
		back, forward = back || y != x && y < x == rising, forward || y != x && y > x == rising
	}
	return back, forward
}

func (s *shifter[C]) collect(id int32, x int) {
	t, axes := &s.tables[id], s.axes[id]
	for i, y := range t.Scope {
		axes[i].Values = s.domains[y]
	}
	s.Effort += int64(100 + 2*multiword.Minima(t.Values, axes))
	axis, costs := &axes[slices.Index(t.Scope, x)], s.unary[x]
	for _, v := range axis.Values {
		if least := axis.Least[v]; multiword.Less(least, s.ceiling) {
			axis.Add[v], costs[v] = multiword.Sub(axis.Add[v], least), multiword.Sum(costs[v], least)
		} else {
			costs[v] = multiword.Inf[C]()
		}
	}
}

func (s *shifter[C]) distribute(x int, rising bool, shares int) {
	costs := s.unary[x]
	for _, v := range s.domains[x] {
		s.share[v] = multiword.Div(costs[v], shares)
	}
	for _, id := range s.uses[x] {
		scope := s.tables[id].Scope
		if _, forward := reach(scope, x, rising); !forward {
			continue
		}
		add := s.axes[id][slices.Index(scope, x)].Add
		for _, v := range s.domains[x] {
			add[v], costs[v] = multiword.Add(add[v], s.share[v]), multiword.Sub(costs[v], s.share[v])
		}
	}
}

// apply writes what has moved into a block of a table, and forbids the entries
// that reach the ceiling. It reports whether any entry is above zero. Entries of
// dead values no longer matter, and only must not be negative.
func (s *shifter[C]) apply(block []C, axes []multiword.Axis[C], sum C) (costly bool) {
	if len(axes) > 1 {
		for v, add := range axes[0].Add {
			costly = s.apply(block[v*axes[0].Stride:], axes[1:], multiword.Add(sum, add)) || costly
		}
		return costly
	}
	var zero C
	slack := multiword.Sub(s.ceiling, s.net.Constant)
	for v, add := range axes[0].Add {
		c := multiword.Max(multiword.Add(multiword.Add(block[v], sum), add), zero)
		if !multiword.Less(c, slack) {
			c = multiword.Inf[C]()
		}
		block[v], costly = c, costly || c != zero
	}
	return costly
}
