package front

import (
	"slices"

	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
)

// untabled keeps the best value that the sparse and linear functions can still
// reach under a partial assignment. It is exact under a complete one.
type untabled[V comparable] struct {
	algebra *algebra.Algebra[V]
	uses    [][]use // for each variable
	states  []state[V]
	// tree holds the functions' values in its second half, and in each earlier
	// cell the product of its two children. Undoing so needs no division.
	tree []V
	// steps counts the functions visited, and a part of their tuples.
	steps int64
}

type use struct{ function, position int }

type state[V comparable] struct {
	linear *costnet.Linear[V]
	sum    int64

	sparse *costnet.Sparse[V]
	tuples []int32 // those that match the assignment come first
	alive  []int   // how many do, before and after each assigned variable
}

func newUntabled[V comparable](net *costnet.Net[V]) *untabled[V] {
	w := &untabled[V]{algebra: net.Algebra, uses: make([][]use, len(net.Sizes)+1)}
	add := func(scope []int, s state[V]) {
		for position, x := range scope {
			w.uses[x] = append(w.uses[x], use{len(w.states), position})
		}
		w.states = append(w.states, s)
	}
	for i := range net.Linear {
		add(net.Linear[i].Scope, state[V]{linear: &net.Linear[i]})
	}
	for i := range net.Sparse {
		tuples := make([]int32, len(net.Sparse[i].Values))
		for t := range tuples {
			tuples[t] = int32(t)
		}
		add(net.Sparse[i].Scope, state[V]{sparse: &net.Sparse[i], tuples: tuples, alive: []int{len(tuples)}})
	}
	w.tree = slices.Repeat([]V{w.algebra.Identity}, 2*max(len(w.states), 1))
	for i := range w.states {
		w.refresh(i)
	}
	return w
}

// probe returns the best value that is left if x takes v.
func (w *untabled[V]) probe(x, v int) V {
	w.assign(x, v)
	value := w.tree[1]
	w.unassign(x, v)
	return value
}

func (w *untabled[V]) assign(x, v int) {
	w.steps += int64(len(w.uses[x]))
	for _, u := range w.uses[x] {
		s := &w.states[u.function]
		if s.linear != nil {
			if s.sum += s.linear.Weights[u.position][v]; s.sum > s.linear.Cap {
				w.refresh(u.function)
			}
			continue
		}
		kept := 0
		w.steps += int64(4 + s.alive[len(s.alive)-1]/4)
		for i, t := range s.tuples[:s.alive[len(s.alive)-1]] {
			if int(s.sparse.Tuple(int(t))[u.position]) == v {
				s.tuples[kept], s.tuples[i] = t, s.tuples[kept]
				kept++
			}
		}
		s.alive = append(s.alive, kept)
		w.refresh(u.function)
	}
}

func (w *untabled[V]) unassign(x, v int) {
	for _, u := range w.uses[x] {
		s := &w.states[u.function]
		if s.linear == nil {
			s.alive = s.alive[:len(s.alive)-1]
			w.refresh(u.function)
			continue
		}
		over := s.sum > s.linear.Cap
		if s.sum -= s.linear.Weights[u.position][v]; over {
			w.refresh(u.function)
		}
	}
}

func (w *untabled[V]) refresh(function int) {
	at, value := len(w.tree)/2+function, w.states[function].best(w.algebra)
	for w.tree[at] != value {
		if w.tree[at] = value; at > 1 {
			at, value = at/2, w.algebra.Combine(value, w.tree[at^1])
		}
	}
}

func (s *state[V]) best(g *algebra.Algebra[V]) V {
	if s.linear != nil {
		return g.Power(s.linear.Penalty, s.sum-s.linear.Cap)
	}
	alive := s.tuples[:s.alive[len(s.alive)-1]]
	if len(alive) == 1 && len(s.alive) > len(s.sparse.Scope) {
		return s.sparse.Values[alive[0]]
	}
	best := s.sparse.Default
	for _, t := range alive {
		best = g.Join(best, s.sparse.Values[t])
	}
	return best
}
