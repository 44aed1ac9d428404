package state

import "github.com/monoidgen/monoidgen/solvers/internal/engines/local/graph"

// followers keeps each follower at its best choice. Unlike the counters of rules,
// these counts change at once, and Undo changes them back.
type followers struct {
	// blocks counts the defining rules that block each choice.
	blocks []int32
	// chosen has the present choice of each follower.
	chosen  []int32
	demands []demand
	// waking lists the followers that may have to change, and awake marks them.
	waking []int32
	awake  []bool
}

// demand is the changing part of a [graph.Demand].
type demand struct {
	total int64
	// blocked is how many of the follower's first choices it blocks.
	blocked int32
}

func newFollowers(g *graph.Graph) followers {
	f := followers{
		blocks: make([]int32, len(g.Choices)), chosen: make([]int32, len(g.Followers)),
		demands: make([]demand, len(g.Demands)), awake: make([]bool, len(g.Followers)),
	}
	for i := range f.chosen {
		f.chosen[i] = g.Followers[i].First
	}
	return f
}

// link adds the blocks and supplies of a literal, or with sign -1 removes them.
func (s *State) link(literal, sign int32) {
	l := s.g.Literals[literal:][:2]
	blocks, chosen := s.blocks, s.chosen
	for _, b := range s.g.Blocks[l[0].Blocks:l[1].Blocks] {
		blocks[b.Choice] += sign
		if b.Choice <= chosen[b.Follower] {
			s.wake(b.Follower)
		}
	}
	for _, supply := range s.g.Supplies[l[0].Supplies:l[1].Supplies] {
		s.supply(supply.Demand, int64(sign)*supply.Weight)
	}
	s.Effort += effortPerBlock * int64(1+l[1].Blocks-l[0].Blocks+2*(l[1].Supplies-l[0].Supplies))
}

// supply adds to the total of a demand, and moves the end of the choices it blocks.
func (s *State) supply(at int32, weight int64) {
	fixed, d := &s.g.Demands[at], &s.demands[at]
	d.total += weight
	first, before := s.g.Followers[fixed.Follower].First, d.blocked
	for int(d.blocked) < len(fixed.Room) && d.total > fixed.Room[d.blocked] {
		s.blocks[first+d.blocked]++
		d.blocked++
	}
	for d.blocked > 0 && d.total <= fixed.Room[d.blocked-1] {
		d.blocked--
		s.blocks[first+d.blocked]--
	}
	if d.blocked != before {
		s.wake(fixed.Follower)
	}
}

func (f *followers) wake(follower int32) {
	if !f.awake[follower] {
		f.awake[follower] = true
		f.waking = append(f.waking, follower)
	}
}

func (f *followers) forgetWaking() {
	for _, follower := range f.waking {
		f.awake[follower] = false
	}
	f.waking = f.waking[:0]
}

// settle moves each waking follower to its best choice that is not blocked. If all
// are blocked it takes the last, and breaks its rule.
func (s *State) settle() {
	for _, f := range s.waking {
		follower := &s.g.Followers[f]
		best := follower.First
		for best < follower.End-1 && s.blocks[best] > 0 {
			best++
		}
		s.Effort += effortPerTouch + int64(best-follower.First)
		if old := s.chosen[f]; best != old {
			s.chosen[f] = best
			s.change(Step{Variable: follower.Variable, From: s.Values[follower.Variable], To: s.g.Choices[best].Value, choice: old})
		}
		if c := &s.counters[follower.Rule]; c.total+c.delta != int64(s.blocks[best]) {
			s.touch(follower.Rule).delta = int64(s.blocks[best]) - c.total
		}
	}
	s.forgetWaking()
}

// Chosen returns the present choice of a follower.
func (s *State) Chosen(follower int32) int32 { return s.chosen[follower] }

// Blocks returns how many defining rules block a choice.
func (s *State) Blocks(choice int32) int32 { return s.blocks[choice] }

// Blocked returns how many of its follower's first choices a demand blocks.
func (s *State) Blocked(demand int32) int32 { return s.demands[demand].blocked }
