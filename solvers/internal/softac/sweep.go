package softac

import (
	"math"
	"math/bits"
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/multiword"
)

// maskValues is the most values that a variable may have for its domain to be
// kept as a mask too.
const maskValues = 64

// sweepRoom is what a sweep needs on the trail. The vector routine writes whole registers.
const sweepRoom = 2*maskValues + 8

// sweep moves cost between a binary table and one of its variables, the target,
// for all values at once. That is faster than looking for each value's support
// where domains fill several vector registers.
//
// For each value in lanes, it takes the least over rows of the entry, plus the
// row's cell from plus on, minus its cell from minus on. What that exceeds the
// value's cell from moved on is added there and to its unary cost, but never more
// than atMost. Costs have one word.
type sweep struct {
	rows, lanes               uint64 // neither is empty
	width                     int64  // of a row
	plus, minus, moved, unary int64
	atMost, slack             int64

	// trailed counts the cells that changed. The other results are set only if any did.
	trailed int64
	// shifted has the lanes whose unary cost changed, and is below the slack.
	shifted uint64
	// most is the highest unary cost in lanes.
	most int64
	// lifted says that a unary cost was zero and is no longer, and grounded that
	// not all are above zero.
	lifted, grounded bool
}

// run makes a sweep of a table, and trails what it changes.
func (s *state[C]) run(p *sweep, table []C) {
	n := len(s.trailAt)
	if min(cap(s.trailAt), cap(s.trailOld)) < n+sweepRoom {
		s.trailAt, s.trailOld = slices.Grow(s.trailAt, sweepRoom), slices.Grow(s.trailOld, sweepRoom)
	}
	if at, old := s.trailAt[n:n+sweepRoom], s.trailOld[n:n+sweepRoom]; s.vectors {
		sweepVectors(p, table, s.cell, at, old)
	} else {
		sweepPlain(p, table, s.cell, at, old)
	}
	s.trailAt, s.trailOld = s.trailAt[:n+int(p.trailed)], s.trailOld[:n+int(p.trailed)]
	s.effort += 45 + 3*int64(bits.OnesCount64(p.rows)) + p.trailed/2
}

// sweepPlain is the twin of sweepVectors. It writes the trail to at and old.
func sweepPlain[C multiword.Int](p *sweep, table, cell []C, at []int32, old []C) {
	var starts, adds [maskValues]int64
	count := 0
	for rows := p.rows; rows != 0; rows &= rows - 1 {
		b := int64(bits.TrailingZeros64(rows))
		starts[count], adds[count] = b*p.width, cell[p.plus+b][0]-cell[p.minus+b][0]
		count++
	}
	p.trailed, p.shifted, p.most, p.lifted = 0, 0, 0, false
	lowest := int64(math.MaxInt64)
	for lanes := p.lanes; lanes != 0; lanes &= lanes - 1 {
		a, least := int64(bits.TrailingZeros64(lanes)), int64(math.MaxInt64)
		for i, start := range starts[:count] {
			least = min(least, table[start+a][0]+adds[i])
		}
		moved, unary := &cell[p.moved+a], &cell[p.unary+a]
		if amount := min(least-(*moved)[0], p.atMost); amount != 0 {
			at[p.trailed], old[p.trailed] = int32(p.moved+a), *moved
			at[p.trailed+1], old[p.trailed+1] = int32(p.unary+a), *unary
			p.trailed, p.lifted = p.trailed+2, p.lifted || (*unary)[0] == 0
			(*moved)[0] += amount
			(*unary)[0] += amount
			if (*unary)[0] < p.slack {
				p.shifted |= 1 << a
			}
		}
		p.most, lowest = max(p.most, (*unary)[0]), min(lowest, (*unary)[0])
	}
	p.grounded = lowest <= 0
}

// sweepBetween gives each value of x a support in y, and if full is set a full one.
// The table byY has a row for each value of y, and byX for each value of x.
func (s *state[C]) sweepBetween(x, y int32, byY, byX []C, toX, toY, function int32, full bool) bool {
	target, source := &s.variables[x], &s.variables[y]
	p := &s.sweep
	p.rows, p.lanes, p.width = s.mask[y], s.mask[x], int64(target.size)
	p.plus, p.minus, p.moved, p.unary = int64(s.zeros), int64(toY), int64(toX), int64(target.unary)
	p.atMost, p.slack = math.MaxInt64, s.slack()[0]
	if full {
		p.plus = int64(source.unary)
	}
	if s.run(p, byY); p.trailed == 0 {
		return true
	}
	var most C
	most[0] = p.most
	lifted, normal := p.lifted, p.grounded && p.most < p.slack
	if full && p.shifted != 0 { // y makes up for the entries that fell below zero
		p.rows, p.lanes, p.width = p.shifted, s.mask[y], int64(source.size)
		p.plus, p.minus, p.moved, p.unary = int64(s.zeros), int64(toX), int64(toY), int64(source.unary)
		p.atMost = 0
		s.run(p, byX)
	}
	if lifted {
		s.lift(x)
	}
	if s.culprit = function; !normal {
		return s.normalise(x)
	}
	s.set(target.unary+target.size, most)
	return true
}
