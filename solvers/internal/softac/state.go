package softac

import (
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/multiword"
)

// state is one thread's view of the problem: the domains, and where cost has
// moved to. Trails undo every change but those to supports and weights, which
// stay useful.
type state[C multiword.Int] struct {
	*graph[C]
	directional bool
	vectors     bool // sweeps run on vector instructions
	ceiling     C

	cell    []C
	counter []int64
	// A domain is a sparse set: the first size of its values are in it, and
	// place says where each value stands.
	values, place, size []int32
	// mask has a bit for each of the first maskValues values that is in the domain.
	mask []uint64
	// free is a sparse set of the variables, of which the first open are not
	// fixed. A variable is fixed once its binary tables have been emptied.
	free, freePlace []int32
	open            int32
	tuples          [][]int32 // for each sparse function, the valid ones first

	// The cell at each place of trailAt held the cost at that place of trailOld.
	trailAt      []int32
	trailOld     []C
	counterTrail []change
	// atRoot says that nothing will be undone, so that the trails need not be kept.
	atRoot   bool
	removals []int32

	// support has, at each cell of a binary table, the value of the other
	// variable that last cost nothing with it. At a variable's first unary cell it
	// has its own value that last had a full support everywhere.
	support []int32
	// weight counts each function's failures. degree adds it up for a variable,
	// over the functions that still bind it.
	weight, degree []int64
	culprit        int32

	queues
	// allowance is how many more optional moves this propagation may make. They
	// may each gain very little, and exactness does not need them.
	allowance int
	pruned    C // the slack when all domains were last checked against it
	scratch[C]
	effort int64
}

type change struct {
	at  int32
	old int64
}

// mark is a point that a state can return to.
type mark struct {
	cells, counters, removals int
	open                      int32
}

type scratch[C multiword.Int] struct {
	adds, needs []C
	needy       []int32
	axes        []multiword.Axis[C]
	axisCosts   []C
	listed      []int
	lightest    []int64
	sweep       sweep
}

func newState[C multiword.Int](g *graph[C], ceiling C, directional bool) *state[C] {
	n := len(g.variables)
	s := &state[C]{
		graph: g, directional: directional, ceiling: ceiling, culprit: -1, vectors: hasVectors(), mask: make([]uint64, n),
		cell: make([]C, g.cells), counter: make([]int64, g.counts), support: make([]int32, g.cells),
		values: make([]int32, len(g.initial)), size: make([]int32, n), free: make([]int32, n), open: int32(n),
		weight: slices.Repeat([]int64{1}, len(g.functions)), degree: make([]int64, n), queues: newQueues(n, len(g.functions)),
		scratch: scratch[C]{adds: make([]C, g.widest), needs: make([]C, g.widest)},
	}
	copy(s.cell, g.initial)
	for x, v := range g.variables {
		s.size[x], s.free[x], s.degree[x] = v.size, int32(x), int64(len(v.arcs)+len(v.uses))
		for a := range v.size {
			s.values[v.unary+a] = a
			s.mask[x] |= 1 << uint32(a)
		}
	}
	s.place, s.freePlace = slices.Clone(s.values), slices.Clone(s.free)
	for i := range g.functions {
		switch f := &g.functions[i]; {
		case f.sparse != nil:
			if s.tuples == nil {
				s.tuples = make([][]int32, len(g.functions))
			}
			for t := range f.sparse.Values {
				s.tuples[i] = append(s.tuples[i], int32(t))
			}
			s.counter[f.counts] = int64(len(f.sparse.Values))
		case f.linear != nil:
			s.counter[f.counts] = unprimed
		}
	}
	return s
}

func (s *state[C]) domain(x int32) []int32 { return s.values[s.variables[x].unary:][:s.size[x]] }

func (s *state[C]) has(x, a int32) bool { return s.place[s.variables[x].unary+a] < s.size[x] }

func (s *state[C]) isFree(x int32) bool { return s.freePlace[x] < s.open }

func (s *state[C]) slack() C { return multiword.Sub(s.ceiling, s.cell[lowerBound]) }

func (s *state[C]) set(at int32, c C) {
	s.trailAt, s.trailOld = append(s.trailAt, at), append(s.trailOld, s.cell[at])
	s.cell[at] = c
}

func (s *state[C]) setCounter(at int32, n int64) {
	s.counterTrail = append(s.counterTrail, change{at, s.counter[at]})
	s.counter[at] = n
}

// remove takes a value out of a domain, whose last value takes its place.
func (s *state[C]) remove(x, a int32) {
	base := s.variables[x].unary
	s.size[x]--
	at, last := s.place[base+a], s.values[base+s.size[x]]
	s.values[base+at], s.place[base+last] = last, at
	s.values[base+s.size[x]], s.place[base+a] = a, s.size[x]
	s.removals = append(s.removals, x)
	s.mask[x] &^= 1 << uint32(a)
	s.shrunk.push(x)
	var zero C
	if s.cell[base+a] == zero {
		s.lift(x)
	}
}

// retire takes a variable out of the free ones.
func (s *state[C]) retire(x int32) {
	s.open--
	at, last := s.freePlace[x], s.free[s.open]
	s.free[at], s.freePlace[last] = last, at
	s.free[s.open], s.freePlace[x] = x, s.open
	arcs := s.variables[x].arcs
	for i := range arcs {
		s.degree[arcs[i].other] -= s.weight[arcs[i].function]
	}
}

func (s *state[C]) mark() mark {
	return mark{len(s.trailAt), len(s.counterTrail), len(s.removals), s.open}
}

func (s *state[C]) undo(m mark) {
	s.effort += int64(len(s.trailAt) - m.cells)
	cell, at := s.cell, s.trailAt[m.cells:]
	for i, old := len(at)-1, s.trailOld[m.cells:][:len(at)]; i >= 0; i-- {
		cell[at[i]] = old[i]
	}
	for _, c := range slices.Backward(s.counterTrail[m.counters:]) {
		s.counter[c.at] = c.old
	}
	for _, x := range s.removals[m.removals:] {
		s.mask[x] |= 1 << uint32(s.values[s.variables[x].unary+s.size[x]])
		s.size[x]++
	}
	for ; s.open < m.open; s.open++ {
		arcs := s.variables[s.free[s.open]].arcs
		for i := range arcs {
			s.degree[arcs[i].other] += s.weight[arcs[i].function]
		}
	}
	s.forget(m)
	s.pruned, s.culprit = multiword.Inf[C](), -1
}

// forget cuts the trails back to a mark.
func (s *state[C]) forget(m mark) {
	s.trailAt, s.trailOld = s.trailAt[:m.cells], s.trailOld[:m.cells]
	s.counterTrail, s.removals = s.counterTrail[:m.counters], s.removals[:m.removals]
}

// blame adds to the weight of the function that moved cost last.
func (s *state[C]) blame() {
	if s.culprit < 0 {
		return
	}
	f := &s.functions[s.culprit]
	s.weight[s.culprit]++
	for i, x := range f.scope {
		if !f.isBinary() || s.isFree(int32(f.scope[1-i])) {
			s.degree[x]++
		}
	}
}
