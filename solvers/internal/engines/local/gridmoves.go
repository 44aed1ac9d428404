package local

import "github.com/monoidgen/monoidgen/solvers/internal/tuning"

// block returns the ends of a random run of at most longest positions that
// includes one position of a line.
func (m *mover) block(at int32, longest, length int) (first, end int) {
	n := 1
	if longest > 1 {
		n = 2 + m.random.below(longest-1)
	}
	first = int(at) - m.random.below(n)
	return max(first, 0), min(first+n, length)
}

// swappable reports whether two cells hold different values, and may trade them.
func (m *mover) swappable(x, y int32) bool {
	if x < 0 || y < 0 {
		return false
	}
	v, w := m.state.Values[x], m.state.Values[y]
	return v != w && m.g.Permits(x, w) && m.g.Permits(y, v)
}

// swapBlocks trades the values of two lines, at the positions of a random block
// where they may and where the move has not been yet.
func (m *mover) swapBlocks(a, b []int32, at int32, longest int) {
	first, end := m.block(at, longest, len(a))
	for j := first; j < end; j++ {
		if x, y := a[j], b[j]; m.swappable(x, y) && m.moved[x] != m.moves {
			v := m.state.Values[x]
			m.set(x, m.state.Values[y])
			m.set(y, v)
		}
	}
}

// grants reports whether trading values with cell y would grant a wish.
func (m *mover) grants(w wish, y int32) bool {
	m.state.Effort += effortPerCell
	return m.swappable(w.variable, y) && (w.value == anyOther || m.state.Values[y] == w.value)
}

// staysNear decides whether a move on a large grid keeps to the part that is in
// the cache.
func (m *mover) staysNear() bool { return m.random.below(tuning.LocalNearMoves) > 0 }

// stretch returns the ends of the positions, in a line of direction d, that are
// near the cell where the move began.
func (m *mover) stretch(d int) (first, end int) {
	at := int(m.origin[1-d])
	return max(at-tuning.LocalBand, 0), min(at+tuning.LocalBand+1, len(m.g.Grid.Lines[1-d]))
}

// partner returns the position of a cell that could grant a wish, in the line of
// direction d through the wish's variable, or -1 if it finds none.
func (m *mover) partner(w wish, d int) int {
	place := m.g.Grid.Places[w.variable]
	line := m.g.Grid.Lines[d][place[d]]
	first, end := 0, len(line)
	if m.g.Grid.Large && m.staysNear() {
		first, end = m.stretch(d)
	}
	for range min(end-first, tuning.LocalPartnerTries) {
		if at := first + m.random.below(end-first); m.grants(w, line[at]) {
			return at
		}
	}
	return -1
}

// trade swaps a block between two parallel lines, and then further blocks between
// the same lines where that mends the rule that is harmed most. Between two people
// it trades shifts. Between two periods of a timetable it is a Kempe chain.
func (m *mover) trade(o *operator, first wish) {
	grid, d := m.g.Grid, o.direction
	place := grid.Places[first.variable]
	line, at := place[d], place[1-d]
	partner := m.partner(first, 1-d)
	if partner < 0 {
		return
	}
	a, b := grid.Lines[d][line], grid.Lines[d][partner]
	m.swapBlocks(a, b, at, o.span)
	for links := o.links - 1; !m.finished() && links > 0; links-- {
		s := m.scanRule(m.cost.Worst, nil)
		for {
			w, found := m.nextWish(&s)
			if !found {
				return
			}
			place = grid.Places[w.variable]
			if at = place[1-d]; (place[d] == line || int(place[d]) == partner) && m.grants(w, a[at]+b[at]-w.variable) {
				m.swapBlocks(a, b, at, 1+m.random.below(o.span))
				break
			}
		}
	}
}

// fill gives one value to a block of a line, and goes on as an ejection chain.
func (m *mover) fill(o *operator, first wish) {
	place := m.g.Grid.Places[first.variable]
	line := m.g.Grid.Lines[o.direction][place[o.direction]]
	left, v := m.state.Values[first.variable], m.grant(first, nil)
	from, end := m.block(place[1-o.direction], o.span, len(line))
	for _, x := range line[from:end] {
		if x >= 0 && m.g.Permits(x, v) {
			m.set(x, v)
		}
	}
	m.extend(o, left)
}

// rotate moves the values of a block of a line along it, and brings those that
// fall off one end in at the other. It keeps every count over the line.
func (m *mover) rotate(o *operator, first wish) {
	place := m.g.Grid.Places[first.variable]
	line := m.g.Grid.Lines[o.direction][place[o.direction]]
	from, end := m.block(place[1-o.direction], o.span, len(line))
	var cells, values [tuning.LocalLongestBlock]int32
	n := 0
	for _, x := range line[from:end] {
		if x >= 0 && m.g.Variables[x].Movable {
			cells[n], values[n] = x, m.state.Values[x]
			n++
		}
	}
	if n < 2 {
		return
	}
	by := 1
	if m.random.below(2) == 0 {
		by += m.random.below(n - 1)
	}
	if m.random.below(2) == 0 {
		by = n - by
	}
	for i, x := range cells[:n] {
		if v := values[(i+by)%n]; m.g.Permits(x, v) {
			m.set(x, v)
		}
	}
	m.finished()
}

// relocate swaps two blocks of one line. It keeps every count over the line.
func (m *mover) relocate(o *operator, first wish) {
	place := m.g.Grid.Places[first.variable]
	line, at := m.g.Grid.Lines[o.direction][place[o.direction]], place[1-o.direction]
	partner := m.partner(first, o.direction)
	if partner < 0 {
		return
	}
	from, end := m.block(at, o.span, len(line))
	shift := partner - int(at)
	for j := max(from, -shift); j < min(end, len(line)-shift); j++ {
		if x, y := line[j], line[j+shift]; m.swappable(x, y) {
			v := m.state.Values[x]
			m.set(x, m.state.Values[y])
			m.set(y, v)
		}
	}
	m.finished()
}
