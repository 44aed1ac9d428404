package softac

import "github.com/monoidgen/monoidgen/solvers/internal/multiword"

// fix empties the binary tables of x, which has one value, onto its neighbours.
func (s *state[C]) fix(x int32) bool {
	s.retire(x)
	var zero C
	arcs, a := s.variables[x].arcs, s.domain(x)[0]
	for i := range arcs {
		arc := &arcs[i]
		y := arc.other
		if !s.isFree(y) {
			continue
		}
		if arc.swept {
			if !s.supportOther(x, arc) {
				return false
			}
			continue
		}
		other, domain := &s.variables[y], s.domain(y)
		row, mine, theirs := arc.rows[int(a)*int(other.size):], s.cell[arc.mine+a], s.cell[arc.theirs:]
		moved := false
		for _, b := range domain {
			if c := multiword.Sub(multiword.Sub(row[b], mine), theirs[b]); c != zero {
				if s.cell[other.unary+b] == zero {
					s.lift(y)
				}
				s.set(other.unary+b, multiword.Add(s.cell[other.unary+b], c))
				moved = true
			}
		}
		if s.effort += int64(8 + 2*len(domain)); moved && !s.raisedBy(arc.function, y) {
			return false
		}
	}
	return true
}

// supportOther gives each value of the arc's other variable a value of x with
// which it costs nothing, by projecting the least that it costs.
func (s *state[C]) supportOther(x int32, arc *arc[C]) bool {
	if arc.swept {
		return s.sweepBetween(arc.other, x, arc.rows, arc.columns, arc.theirs, arc.mine, arc.function, false)
	}
	var zero C
	y, v := arc.other, &s.variables[x]
	mine, theirs, support := s.cell[arc.mine:], s.cell[arc.theirs:], s.support[arc.theirs:]
	place, size, width := s.place[v.unary:], s.size[x], int(v.size)
	var domain []int32
	moved := false
	for _, b := range s.domain(y) {
		column := arc.columns[int(b)*width:]
		if a := support[b]; place[a] < size && multiword.Sub(column[a], mine[a]) == theirs[b] {
			continue
		}
		if domain == nil {
			domain = s.domain(x)
			for _, a := range domain {
				s.adds[a] = multiword.Sub(zero, mine[a])
			}
		}
		var least C
		least, support[b] = multiword.RowMin(column, s.adds, domain)
		if s.effort += int64(8 + size); least != theirs[b] {
			s.project(y, b, arc.theirs, multiword.Sub(least, theirs[b]), s.slack())
			moved = true
		}
	}
	s.effort += int64(8 + 2*s.size[y])
	return !moved || s.raisedBy(arc.function, y)
}

// supportFully gives each value of x a value of y with which it costs nothing,
// the unary cost of that value included. It extends from y no more than that
// takes. The table of the arc has rows for the values of x and columns for those
// of y, and toX and toY are the cells of what has moved.
func (s *state[C]) supportFully(x, y int32, rows, columns []C, toX, toY int32, arc *arc[C]) bool {
	if arc.swept {
		return s.sweepBetween(x, y, columns, rows, toX, toY, arc.function, true)
	}
	var zero C
	other := &s.variables[y]
	mine, theirs, unary, support := s.cell[toX:], s.cell[toY:], s.cell[other.unary:], s.support[toX:]
	place, size, width := s.place[other.unary:], s.size[y], int(other.size)
	var domain []int32
	needy := s.needy[:0]
	for _, a := range s.domain(x) {
		row := rows[int(a)*width:]
		if b := support[a]; place[b] < size && unary[b] == zero && multiword.Sub(row[b], theirs[b]) == mine[a] {
			continue
		}
		if domain == nil {
			domain = s.domain(y)
			for _, b := range domain {
				s.adds[b] = multiword.Sub(unary[b], theirs[b])
			}
		}
		s.needs[a], support[a] = multiword.RowMin(row, s.adds, domain)
		if s.effort += int64(8 + size); s.needs[a] != mine[a] {
			needy = append(needy, a)
		}
	}
	if s.needy, s.effort = needy, s.effort+int64(8+2*s.size[x]); len(needy) == 0 {
		return true
	}
	for _, b := range domain {
		s.adds[b] = multiword.Sub(zero, theirs[b])
	}
	slack, own := s.slack(), s.cell[s.variables[x].unary:]
	for _, a := range needy {
		if s.project(x, a, toX, multiword.Sub(s.needs[a], mine[a]), slack); multiword.IsInf(own[a]) {
			continue
		}
		// No entry of this row may fall below zero.
		row, moved := rows[int(a)*width:], mine[a]
		for _, b := range domain {
			s.adds[b] = multiword.Max(s.adds[b], multiword.Sub(moved, row[b]))
		}
		s.effort += int64(8 + size)
	}
	for _, b := range domain {
		if extended := multiword.Add(s.adds[b], theirs[b]); extended != zero {
			s.set(toY+b, multiword.Sub(theirs[b], extended))
			s.set(other.unary+b, multiword.Sub(unary[b], extended))
		}
	}
	return s.raisedBy(arc.function, x)
}

// isSupported reports whether some value of x costs nothing and has a full
// support in every neighbour: existential arc consistency, from de Givry,
// Heras, Zytnicki and Larrosa (2005). Later neighbours give them already.
func (s *state[C]) isSupported(x int32) bool {
	var zero C
	v := &s.variables[x]
	last := s.support[v.unary]
	if s.has(x, last) && s.cell[v.unary+last] == zero && s.hasFullSupports(v, last) {
		return true
	}
	for _, a := range s.domain(x) {
		if a != last && s.cell[v.unary+a] == zero && s.hasFullSupports(v, a) {
			s.support[v.unary] = a
			return true
		}
	}
	return false
}

func (s *state[C]) hasFullSupports(v *variable[C], a int32) bool {
	var zero C
arcs:
	for i := range v.arcs[:v.earlier] {
		arc := &v.arcs[i]
		y := arc.other
		if s.effort += 4; !s.isFree(y) {
			continue
		}
		other := &s.variables[y]
		row, mine, theirs, unary := arc.rows[int(a)*int(other.size):], s.cell[arc.mine+a], s.cell[arc.theirs:], s.cell[other.unary:]
		if b := s.support[arc.mine+a]; unary[b] == zero && multiword.Sub(row[b], theirs[b]) == mine && s.has(y, b) {
			continue
		}
		s.effort += int64(8 + s.size[y])
		for _, b := range s.domain(y) {
			if unary[b] == zero && multiword.Sub(row[b], theirs[b]) == mine {
				s.support[arc.mine+a] = b
				continue arcs
			}
		}
		return false
	}
	return true
}

// pullInto gives x full supports in all its neighbours. If it had no supported
// value, that raises the lower bound.
func (s *state[C]) pullInto(x int32) bool {
	v := &s.variables[x]
	for i := range v.arcs[:v.earlier] {
		arc := &v.arcs[i]
		if s.isFree(arc.other) && !s.supportFully(x, arc.other, arc.rows, arc.columns, arc.mine, arc.theirs, arc) {
			return false
		}
	}
	return true
}
