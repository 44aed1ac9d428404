package softac

import (
	"context"

	"github.com/monoidgen/monoidgen/solvers/internal/multiword"
	"github.com/monoidgen/monoidgen/solvers/internal/work"
)

// wakeAll queues everything, for the first propagation.
func (s *state[C]) wakeAll() bool {
	for x := range int32(len(s.variables)) {
		s.lift(x)
		if s.shrunk.push(x); !s.normalise(x) {
			return false
		}
	}
	for i := range s.functions {
		if !s.functions[i].isBinary() {
			s.stale.push(int32(i))
		}
	}
	return true
}

// decide narrows a domain, and reports whether the bound still holds.
func (s *state[C]) decide(d work.Decision) bool {
	if d.Relation == work.Any {
		return true
	}
	domain := s.domain(d.Variable)
	for i := len(domain) - 1; i >= 0; i-- {
		if !d.Allows(domain[i]) {
			s.remove(d.Variable, domain[i])
		}
	}
	return s.normalise(d.Variable)
}

// propagate moves cost toward the lower bound until nothing more can move. It
// reports false if the bound reaches the ceiling. If ctx ends it returns true
// early, with a sound bound and work still queued.
//
// Where ok is false, it only clears the queues.
func (s *state[C]) propagate(ctx context.Context, ok bool) bool {
	s.allowance = 16 + 2*int(s.open)
	for turn := 1; ok; turn++ {
		if turn%256 == 0 && ctx.Err() != nil {
			return true
		}
		if s.atRoot {
			s.forget(mark{})
		}
		switch {
		case !s.shrunk.empty():
			ok = s.afterRemoval(s.shrunk.pop())
		case s.slack() != s.pruned && s.raised.empty():
			ok = s.pruneAll()
		case !s.raised.empty():
			ok = s.afterRaise(s.raised.pop())
		case !s.stale.empty():
			ok = s.revise(s.stale.pop())
		case !s.disturbed.empty():
			s.queueAround(s.disturbed.pop())
		case !s.existential.empty():
			if x := s.existential.pop(); s.allowance > 0 && s.isFree(x) && !s.isSupported(x) {
				s.allowance--
				ok = s.pullInto(x)
			}
		default:
			s.checkInvariant()
			return true
		}
	}
	s.blame()
	s.clear()
	return false
}

// normalise moves the least unary cost of x to the lower bound, and removes the
// values that reach the ceiling.
func (s *state[C]) normalise(x int32) bool {
	v, domain := &s.variables[x], s.domain(x)
	unary := s.cell[v.unary:]
	var zero, most C
	least := multiword.Inf[C]()
	for _, a := range domain {
		least = multiword.Min(least, unary[a])
	}
	slack := s.slack()
	if !multiword.Less(least, slack) {
		return false
	}
	if least != zero {
		s.set(lowerBound, multiword.Add(s.cell[lowerBound], least))
	}
	for i := len(domain) - 1; i >= 0; i-- {
		a := domain[i]
		if !multiword.Less(unary[a], slack) {
			s.remove(x, a)
			continue
		}
		if least != zero {
			s.set(v.unary+a, multiword.Sub(unary[a], least))
		}
		most = multiword.Max(most, unary[a])
	}
	if most != unary[v.size] {
		s.set(v.unary+v.size, most)
	}
	s.effort += int64(10 + 3*len(domain))
	return true
}

func (s *state[C]) pruneAll() bool {
	var zero C
	slack := s.slack()
	s.pruned = slack
	s.effort += int64(s.open)
	for _, x := range s.free[:s.open] {
		if v := &s.variables[x]; !multiword.Less(s.cell[v.unary+v.size], slack) && !s.normalise(x) {
			return false
		}
	}
	return multiword.Less(zero, slack)
}

// raisedBy follows a move of cost from a function onto x.
func (s *state[C]) raisedBy(function, x int32) bool {
	s.culprit = function
	return s.normalise(x)
}

// lift notes that a value of x that cost nothing now costs something, or is gone.
// Only such values are full supports.
func (s *state[C]) lift(x int32) {
	if s.directional {
		s.raised.push(x)
	}
}

// afterRemoval restores the supports that x gave with the values it has lost.
func (s *state[C]) afterRemoval(x int32) bool {
	v := &s.variables[x]
	for _, u := range v.uses {
		if f := &s.functions[u.function]; f.linear == nil || s.lightestWeight(f, int(u.position)) != s.counter[f.counts+1+u.position] {
			s.stale.push(u.function)
		}
	}
	if !s.isFree(x) {
		return true
	}
	if s.size[x] == 1 {
		return s.fix(x)
	}
	arcs := v.arcs
	if s.directional { // earlier neighbours get full supports, which are supports too
		arcs = arcs[v.earlier:]
	}
	for i := range arcs {
		if s.isFree(arcs[i].other) && !s.supportOther(x, &arcs[i]) {
			return false
		}
	}
	return true
}

// afterRaise restores the full supports that x gives to earlier variables.
func (s *state[C]) afterRaise(x int32) bool {
	if !s.isFree(x) {
		return true
	}
	v := &s.variables[x]
	for i := v.earlier - 1; i >= 0; i-- {
		a := &v.arcs[i]
		if s.isFree(a.other) && !s.supportFully(a.other, x, a.columns, a.rows, a.theirs, a.mine, a) {
			return false
		}
	}
	for _, u := range v.uses {
		if s.functions[u.function].values != nil {
			s.stale.push(u.function)
		}
	}
	s.disturbed.push(x)
	return true
}

func (s *state[C]) queueAround(x int32) {
	v := &s.variables[x]
	s.existential.push(x)
	for i := v.earlier; i < len(v.arcs); i++ {
		s.existential.push(v.arcs[i].other)
	}
	s.effort += int64(len(v.arcs))
}

func (s *state[C]) revise(id int32) bool {
	f := &s.functions[id]
	switch {
	case f.linear != nil:
		return s.reviseLinear(id, f)
	case f.sparse != nil:
		return s.reviseSparse(id, f)
	}
	return s.reviseTable(id, f)
}

// project moves cost from the cell of a function onto value a of x. An amount
// that is fatal anyway stays in the function, whose cells so remain small.
func (s *state[C]) project(x, a, moved int32, amount, slack C) {
	var zero C
	at := s.variables[x].unary + a
	if s.cell[at] == zero {
		s.lift(x)
	}
	if !multiword.Less(multiword.Add(s.cell[at], amount), slack) {
		s.set(at, multiword.Inf[C]())
		return
	}
	s.set(moved+a, multiword.Add(s.cell[moved+a], amount))
	s.set(at, multiword.Add(s.cell[at], amount))
}
