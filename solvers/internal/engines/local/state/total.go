package state

import (
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/engines/local/graph"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
)

// account keeps the combination of all charges but bottom. Committed moves only
// count their charges. The algebra's Move kernel applies the net counts when the
// total is asked for, dividing out what has left and combining what has entered.
type account struct {
	algebra *seam.Algebra
	palette seam.Row
	// total includes each value of the palette applied times, and owes it owed more.
	total, trial    seam.Row
	ties, trialTies []int64
	applied, owed   []int64
	// owing lists the values that have been booked since the last Move, and listed
	// marks them.
	owing  []int32
	listed []bool
	// pending and batch are buffers.
	pending, batch []algebra.Change
}

func newAccount(g *graph.Graph) account {
	a, values := g.Problem.Algebra, g.Palette.Values.Len()
	return account{
		algebra: a, palette: g.Palette.Values, total: a.NewRow(a.Identity), trial: a.NewRow(a.Identity),
		ties: make([]int64, len(a.Structure.Parts)), trialTies: make([]int64, len(a.Structure.Parts)),
		applied: make([]int64, values), owed: make([]int64, values), listed: make([]bool, values),
	}
}

func (a *account) book(value int32, times int64) {
	if value <= graph.Forbidden {
		return
	}
	a.owed[value] += times
	if !a.listed[value] {
		a.listed[value] = true
		a.owing = append(a.owing, value)
	}
}

// Held returns how many times the assignment is charged a value of the palette,
// other than the identity and bottom.
func (a *account) Held(value int) int64 { return a.applied[value] + a.owed[value] }

// changes returns the charges that the move in progress adds and takes away,
// other than the identity and bottom. The next call overwrites them.
func (s *State) changes() []algebra.Change {
	list := s.pending[:0]
	add := func(value int32, times int64) {
		if value > graph.Forbidden && times != 0 {
			list = append(list, algebra.Change{Value: value, Times: times})
		}
	}
	for _, step := range s.Steps {
		first := s.g.Variables[step.Variable].First
		add(s.g.Literals[first+step.From].Charge, -1)
		add(s.g.Literals[first+step.To].Charge, 1)
	}
	for _, r := range s.touched[:s.touches] {
		switch c := &s.counters[r]; {
		case c.kind < graph.TableRule:
			add(c.charge, c.excess(c.total+c.delta)-c.excess(c.total))
		case c.next != c.charge:
			add(c.charge, -1)
			add(c.next, 1)
		}
	}
	s.pending = list
	return list
}

// Total returns a row of one value: the combination of all charges but bottom,
// without the move in progress. The next call overwrites it.
func (s *State) Total() seam.Row {
	s.apply(s.total, s.ties)
	for _, value := range s.owing {
		s.applied[value] += s.owed[value]
	}
	s.forgetOwing()
	return s.total
}

// Trial is like Total, with the move in progress, which must not have changed
// since Weigh.
func (s *State) Trial() seam.Row {
	s.algebra.Copy(s.trial, 0, s.Total(), 0)
	copy(s.trialTies, s.ties)
	for _, change := range s.changes() {
		s.book(change.Value, change.Times)
	}
	s.apply(s.trial, s.trialTies)
	s.forgetOwing()
	return s.trial
}

func (a *account) forgetOwing() {
	for _, value := range a.owing {
		a.owed[value], a.listed[value] = 0, false
	}
	a.owing = a.owing[:0]
}

// apply adds what is owed to a total. If a charge collapses and cannot be divided
// out, it combines all the charges again.
func (s *State) apply(total seam.Row, ties []int64) {
	const effortPerChange = 12
	s.batch = s.batch[:0]
	for _, value := range s.owing {
		if s.owed[value] != 0 {
			s.batch = append(s.batch, algebra.Change{Value: value, Times: s.owed[value]})
		}
	}
	s.Effort += effortPerChange * int64(len(s.owing))
	if len(s.batch) == 0 || s.algebra.Move(total, ties, s.palette, s.batch) {
		return
	}
	s.batch = s.batch[:0]
	for value := range s.applied {
		if times := s.Held(value); times > 0 {
			s.batch = append(s.batch, algebra.Change{Value: int32(value), Times: times})
		}
	}
	s.Effort += int64(len(s.applied) + effortPerChange*len(s.batch))
	s.algebra.Copy(total, 0, s.palette, graph.Free)
	clear(ties)
	s.algebra.Move(total, ties, s.palette, s.batch)
}

// openLimits gives the rule of each limit its first total.
func (s *State) openLimits() {
	for _, limit := range s.g.Limits {
		for value, cost := range limit.Costs {
			s.counters[limit.Rule].total += cost * s.Held(value)
		}
	}
}

// weighLimits passes the charges of the move in progress on to the rules of limits.
func (s *State) weighLimits() {
	for _, r := range s.touched[:s.touches] {
		if c := &s.counters[r]; c.kind >= graph.TableRule {
			c.next = s.entry(c)
		}
	}
	changes := s.changes()
	for _, limit := range s.g.Limits {
		c := s.touch(limit.Rule)
		c.delta = 0
		for _, change := range changes {
			c.delta += limit.Costs[change.Value] * change.Times
		}
	}
	s.Effort += effortPerCommit * int64(s.touches)
}
