package symmetry

import (
	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
)

// numbers gives equal values of an algebra the same number.
type numbers struct {
	algebra *seam.Algebra
	known   map[seam.Value]int32
	// The last row that was read, which neighbouring constraints often share.
	row  seam.Row
	last []int32
}

// identity is the number of the identity.
const identity = 0

func newNumbers(g *seam.Algebra) *numbers {
	return &numbers{algebra: g, known: map[seam.Value]int32{g.Bottom: identity + 1, g.Identity: identity}}
}

func (n *numbers) read(r seam.Row) []int32 {
	if r == n.row {
		return n.last
	}
	n.row, n.last = r, make([]int32, r.Len())
	g, v, number := n.algebra, n.algebra.Bottom, n.known[n.algebra.Bottom]
	for i := range n.last {
		if g.Holds(r, i, g.Identity) {
			continue
		}
		if !g.Holds(r, i, v) {
			v = g.At(r, i)
			if _, seen := n.known[v]; !seen {
				n.known[v] = int32(len(n.known)) + 1
			}
			number = n.known[v]
		}
		n.last[i] = number
	}
	return n.last
}

const multiplier = 0x9e3779b97f4a7c15

// hasher adds to the hash of each value what the rules say of it, whatever it and its kin are called.
type hasher struct {
	*finder
	charges []int32
	// scope is the hash of the constraint's scope, which its image must share.
	scope  uint64
	effort int64
}

// hash reports whether it was left to finish.
func (f *finder) hash() bool {
	h := &hasher{finder: f}
	for _, c := range f.problem.Constraints {
		h.charges, h.effort = f.values.read(c.Values), int64(60+10*len(c.Scope)+8*c.Values.Len())
		h.scope = 0
		for _, x := range c.Scope {
			h.scope = (h.scope ^ h.scope>>29 + uint64(x+1)) * multiplier
		}
		c.Rule.Lower(c.Scope, h)
		if !f.spend(h.effort) {
			return false
		}
	}
	return true
}

func (h *hasher) add(x, v int, facts ...int64) {
	hash := (h.scope + uint64(x)) * multiplier
	for _, fact := range facts {
		hash = (hash ^ hash>>29 ^ uint64(fact)) * multiplier
	}
	h.of[x].hashes[v] += hash ^ hash>>32
	h.effort += 4
}

func (h *hasher) Table(scope []int) {
	alone, tuple := rule.Scope{Variables: scope, All: h.problem.Variables}.Alone(), make([]int, len(scope))
	for _, c := range h.charges {
		for k := 0; c != identity && k < len(tuple); k++ {
			h.add(scope[k], tuple[k], int64(c))
		}
		alone.Next(tuple)
	}
}

func (h *hasher) Listing(scope []int, l *rule.Listing) {
	for i, v := range l.Tuples {
		h.add(scope[i%len(scope)], int(v), int64(h.charges[i/len(scope)]))
	}
}

func (h *hasher) Sum(scope []int, s *rule.Sum) {
	for _, t := range s.Terms {
		h.add(scope[t.Position], int(t.Value), t.Weight, s.Min, s.Max, int64(h.charges[0]))
	}
}

func (h *hasher) Distinct(scope []int, d *rule.Distinct) {
	uses := make(map[int32]int64)
	for _, counting := range [2]bool{true, false} {
		for k, x := range scope {
			for v := range h.problem.Variables[x].Size {
				if h.effort += 20; counting {
					uses[d.Key(k, v)]++
				} else {
					h.add(x, v, uses[d.Key(k, v)])
				}
			}
		}
	}
}
