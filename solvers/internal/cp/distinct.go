package cp

import "slices"

// distinct gives each of its columns a different key. It keeps a matching of columns to keys,
// and removes the values that are in none (Régin, 1994). The reason is a set of columns that
// need all the keys which they have left (Downing, Feydy and Stuckey, 2012).
type distinct struct {
	solver  *Solver
	guard   Literal
	columns [][]Literal
	keys    [][]int32
	// chosen has the value that each column is matched to, and owner the column of each key.
	// Both have -1 for none. Backtracking leaves a matching valid.
	chosen, owner []int32
	// A column has been visited if its stamp is the latest. visited lists those.
	stamps  []int64
	stamp   int64
	visited []int32
	// component numbers the strongly connected columns, with escapes for those that can reach
	// a free key. low and stack are as in Tarjan's algorithm.
	component, low, stack []int32
	width                 int // the number of values
}

const (
	escapes    = -1
	unfinished = -2
	// unmatched is the detail of a conflict, which the visited columns explain. That of a
	// removal is its key.
	unmatched = -1
)

// AddDistinct requires, whenever guard is true, that no two columns take values with the same
// key. A column has a literal for each value, of which the caller keeps exactly one true. Keys
// are numbered from 0.
func (s *Solver) AddDistinct(columns [][]Literal, keys [][]int32, guard Literal) {
	n := len(columns)
	d := &distinct{solver: s, guard: guard, columns: columns, keys: keys, chosen: slices.Repeat([]int32{-1}, n)}
	d.stamps, d.component, d.low = make([]int64, n), make([]int32, n), make([]int32, n)
	most := int32(0)
	for _, row := range keys {
		d.width, most = d.width+len(row), max(most, slices.Max(row))
	}
	d.owner = slices.Repeat([]int32{-1}, int(most)+1)
	s.held += int64(300 + 12*d.width)
	s.add(d, watching(guard, slices.Concat(columns...)))
}

func (d *distinct) Propagate(int) bool {
	if !d.solver.Holds(d.guard) {
		return true
	}
	if !d.match() {
		return d.solver.Imply(False, unmatched)
	}
	d.beginVisit()
	for k := range d.columns {
		if d.stamps[k] != d.stamp {
			d.connect(int32(k))
		}
	}
	d.solver.Effort += int64(50 + 8*d.width)
	for k, column := range d.columns {
		for v, l := range column {
			other := d.owner[d.keys[k][v]]
			if d.solver.values[l] < 0 || other < 0 || d.component[other] == escapes || d.component[other] == d.component[k] {
				continue
			}
			if !d.solver.Imply(l.Not(), d.keys[k][v]) {
				return false
			}
		}
	}
	return true
}

func (d *distinct) beginVisit() { d.stamp, d.visited = d.stamp+1, d.visited[:0] }

func (d *distinct) visit(k int32) { d.stamps[k], d.visited = d.stamp, append(d.visited, k) }

// match mends the matching. If it cannot, each column still has a value that it had at the
// last success, or has now.
func (d *distinct) match() bool {
	for k, v := range d.chosen {
		if v >= 0 && d.solver.values[d.columns[k][v]] >= 0 {
			continue
		}
		if v >= 0 {
			d.owner[d.keys[k][v]] = -1
		}
		d.beginVisit()
		if !d.augment(int32(k)) {
			if v >= 0 {
				d.owner[d.keys[k][v]] = int32(k)
			}
			return false
		}
	}
	return true
}

// augment finds a key for a column, by moving others to free keys if it must.
func (d *distinct) augment(k int32) bool {
	d.visit(k)
	d.solver.Effort += int64(5 * len(d.columns[k]))
	for _, move := range [2]bool{false, true} {
		for v, key := range d.keys[k] {
			if d.solver.values[d.columns[k][v]] < 0 {
				continue
			}
			if other := d.owner[key]; other < 0 || move && d.stamps[other] != d.stamp && d.augment(other) {
				d.chosen[k], d.owner[key] = int32(v), k
				return true
			}
		}
	}
	return false
}

// connect finds the components of the graph in which a column leads to the owners of its keys.
func (d *distinct) connect(k int32) {
	number, base, free := int32(len(d.visited)), len(d.stack), false
	d.visit(k)
	d.low[k], d.component[k], d.stack = number, unfinished, append(d.stack, k)
	for v, key := range d.keys[k] {
		other := d.owner[key]
		switch {
		case d.solver.values[d.columns[k][v]] < 0:
			continue
		case other < 0:
			free = true
			continue
		case d.stamps[other] != d.stamp:
			d.connect(other)
		}
		if d.component[other] == unfinished {
			d.low[k] = min(d.low[k], d.low[other])
		}
		free = free || d.component[other] == escapes
	}
	// Every column above k on the stack leads to k or to a column below it, which leads to k.
	if free {
		number = escapes
	}
	if free || d.low[k] == number {
		for _, j := range d.stack[base:] {
			d.component[j] = number
		}
		d.stack = d.stack[:base]
	}
}

// Explain names the values that the needy columns had lost outside the keys that they own.
func (d *distinct) Explain(dst []Literal, _ Literal, detail int32, before int) []Literal {
	s := d.solver
	if detail != unmatched {
		return d.explainRemoval(dst, detail, before)
	}
	for _, k := range d.visited {
		s.Effort += int64(4 * len(d.columns[k]))
		for v, key := range d.keys[k] {
			if other := d.owner[key]; other < 0 || other == d.visited[0] || d.stamps[other] != d.stamp {
				dst = append(dst, d.columns[k][v].Not())
			}
		}
	}
	return append(dst, d.guard)
}

// explainRemoval finds the columns that the owner of a key led to at the time. The matching was
// valid then, so they owned every key that they had.
func (d *distinct) explainRemoval(dst []Literal, key int32, before int) []Literal {
	s := d.solver
	d.beginVisit()
	d.visit(d.owner[key])
	for i := 0; i < len(d.visited); i++ {
		k := d.visited[i]
		s.Effort += int64(8 * len(d.columns[k]))
		for v, key := range d.keys[k] {
			if !s.HeldBefore(d.columns[k][v].Not(), before) && d.stamps[d.owner[key]] != d.stamp {
				d.visit(d.owner[key])
			}
		}
	}
	for _, k := range d.visited {
		for v, key := range d.keys[k] {
			if other := d.owner[key]; other < 0 || d.stamps[other] != d.stamp {
				dst = append(dst, d.columns[k][v].Not())
			}
		}
	}
	return append(dst, d.guard)
}

func (d *distinct) Refutes(holds func(Literal) bool) bool {
	owners, tried := map[int32]int{}, map[int32]bool{}
	var place func(k int) bool
	place = func(k int) bool {
		for v, possible := range plainDomain(d.columns[k], holds) {
			if key := d.keys[k][v]; possible && !tried[key] {
				tried[key] = true
				if other, taken := owners[key]; !taken || place(other) {
					owners[key] = k
					return true
				}
			}
		}
		return false
	}
	for k := range d.columns {
		clear(tried)
		if !place(k) {
			return holds(d.guard)
		}
	}
	return false
}
