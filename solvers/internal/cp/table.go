package cp

import "slices"

// table keeps the values of its columns to those of some tuple. Each value remembers the tuple
// that last supported it, which needs no undoing (Lecoutre and Hemery, 2007).
type table struct {
	solver *Solver
	guard  Literal
	arity  int
	// literals has those of every column's values. tuples and columnEnds hold positions in it.
	literals   []Literal
	columnEnds []int32
	tuples     []int32
	// Value i is in the tuples that start at supports[starts[i]:starts[i+1]]. The first
	// of them is the one to try first.
	supports, starts []int32
	// blamed is scratch space for explanations.
	blamed []bool
}

// AddTable requires, whenever guard is true, that some columns take the values of one of
// some tuples. A column has a literal for each value, of which the caller keeps exactly one
// true. The tuples stand one after the other, and the solver takes them over.
func (s *Solver) AddTable(columns [][]Literal, tuples []int32, guard Literal) {
	t := &table{solver: s, guard: guard, arity: len(columns), literals: slices.Concat(columns...), tuples: tuples}
	offsets, end := make([]int32, len(columns)), int32(0)
	for k, column := range columns {
		offsets[k], end = end, end+int32(len(column))
		t.columnEnds = append(t.columnEnds, end)
	}
	t.starts, t.supports, t.blamed = make([]int32, end+1), make([]int32, len(tuples)), make([]bool, end)
	for tuple := range slices.Chunk(tuples, t.arity) {
		for k := range tuple {
			tuple[k] += offsets[k]
			t.starts[tuple[k]]++
		}
	}
	for i := range t.literals {
		t.starts[i+1] += t.starts[i]
	}
	for at := len(tuples) - t.arity; at >= 0; at -= t.arity {
		for _, i := range tuples[at : at+t.arity] {
			t.starts[i]--
			t.supports[t.starts[i]] = int32(at)
		}
	}
	s.held += int64(200 + 8*len(tuples) + 13*len(t.literals))
	s.Effort += int64(6 * len(tuples))
	s.add(t, watching(guard, t.literals))
}

// watching returns a guard, and then the negations of some literals.
func watching(guard Literal, literals []Literal) []Literal {
	watched := append(make([]Literal, 0, len(literals)+1), guard)
	for _, l := range literals {
		watched = append(watched, l.Not())
	}
	return watched
}

func (t *table) supportsOf(i int32) []int32 { return t.supports[t.starts[i]:t.starts[i+1]] }

func (t *table) tuple(at int32) []int32 { return t.tuples[at:][:t.arity] }

func (t *table) Propagate(int) bool {
	s := t.solver
	if !s.Holds(t.guard) {
		return true
	}
	s.Effort += int64(20 + 2*len(t.literals))
	for i, l := range t.literals {
		if s.values[l] >= 0 && !t.supported(int32(i)) && !s.Imply(l.Not(), int32(i)) {
			return false
		}
	}
	return true
}

func (t *table) supported(i int32) bool {
	supports, values := t.supportsOf(i), t.solver.values
candidates:
	for n, at := range supports {
		for _, j := range t.tuple(at) {
			if values[t.literals[j]] < 0 {
				continue candidates
			}
		}
		supports[0], supports[n] = at, supports[0]
		t.solver.Effort += int64(6 + 4*n)
		return true
	}
	t.solver.Effort += int64(4 * len(supports))
	return false
}

// Explain names for each tuple of the value a value that was gone: one that it has named
// already if there is one, and otherwise the earliest.
func (t *table) Explain(dst []Literal, _ Literal, value int32, before int) []Literal {
	s := t.solver
	clear(t.blamed)
	s.Effort += int64(3 * t.arity * len(t.supportsOf(value)))
	for _, at := range t.supportsOf(value) {
		tuple, earliest, place := t.tuple(at), int32(-1), before
		if slices.ContainsFunc(tuple, func(j int32) bool { return t.blamed[j] }) {
			continue
		}
		for _, j := range tuple {
			if gone := t.literals[j].Not(); s.HeldBefore(gone, place) {
				earliest, place = j, int(s.variables[gone.Variable()].place)
			}
		}
		t.blamed[earliest], dst = true, append(dst, t.literals[earliest].Not())
	}
	return append(dst, t.guard)
}

func (t *table) Refutes(holds func(Literal) bool) bool {
	possible, start := make([]bool, 0, len(t.literals)), int32(0)
	for _, end := range t.columnEnds {
		possible, start = append(possible, plainDomain(t.literals[start:end], holds)...), end
	}
	for tuple := range slices.Chunk(t.tuples, t.arity) {
		if !slices.ContainsFunc(tuple, func(j int32) bool { return !possible[j] }) {
			return false
		}
	}
	return holds(t.guard)
}

// plainDomain says of each value of a column whether it is possible: it is not false, and
// no other is true.
func plainDomain(column []Literal, holds func(Literal) bool) []bool {
	possible := make([]bool, len(column))
	for v, l := range column {
		possible[v] = !holds(l.Not()) && !slices.ContainsFunc(column[:v], holds) && !slices.ContainsFunc(column[v+1:], holds)
	}
	return possible
}
