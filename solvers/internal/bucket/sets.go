package bucket

import (
	"context"
	"reflect"

	"github.com/monoidgen/monoidgen/runtime/algebra"
)

// Join returns the join of some values: bottom if there are none.
func Join[V comparable](g *algebra.Algebra[V], values []V) V {
	if len(values) == 0 {
		return g.Bottom
	}
	join := values[0]
	for _, v := range values[1:] {
		join = g.Join(join, v)
	}
	return join
}

// Sets builds products of fronts. Once its buffers have grown it allocates
// nothing. It is not safe for concurrent use.
type Sets[V comparable] struct {
	ctx     context.Context
	algebra *algebra.Algebra[V]
	merge   func(dst, a, b []V, c V) []V
	most    int
	// onePass says that merge takes time with the sum of the sizes, not their product.
	onePass bool
	// Capped says that a front has been replaced by joins of its members.
	Capped bool
	// Room, if positive, is the most values that a front has memory for. Full says that
	// one has outgrown it, after which products are replaced by their joins.
	Room int64
	Full bool
	// Merged counts the values that have gone into merges.
	Merged int64

	scalar  V // the product of the factors with one member
	factors [][]V
	buffers [3][]V
	one     [1]V
}

// NewSets returns a builder whose fronts have at most that many values, or any
// number if most is 0. Once ctx ends, it replaces large products by their joins.
func NewSets[V comparable](ctx context.Context, g *algebra.Algebra[V], most int) *Sets[V] {
	onePass := len(g.Sums.Names) == 2 && g.Sums.Shape == algebra.Pareto && g.Kernels.Merge != nil && reflect.TypeFor[V]().Kind() == reflect.Struct
	return &Sets[V]{ctx: ctx, onePass: onePass, algebra: g, merge: g.Loops().Merge, most: most, scalar: g.Identity, one: [1]V{g.Identity}}
}

// Times adds a factor to the product under way, and reports whether the product
// may still hold something. The front must stay unchanged until AddTo.
func (s *Sets[V]) Times(front []V) bool {
	switch len(front) {
	case 0:
		s.scalar = s.algebra.Bottom
	case 1:
		s.scalar = s.algebra.Combine(s.scalar, front[0])
	default:
		s.factors = append(s.factors, front)
	}
	return s.scalar != s.algebra.Bottom
}

// AddTo merges the product under way into a front, whose memory it reuses, and
// starts a new product.
func (s *Sets[V]) AddTo(front []V) []V {
	scalar, factors := s.scalar, s.factors
	s.scalar, s.factors = s.algebra.Identity, s.factors[:0]
	switch {
	case scalar == s.algebra.Bottom:
		return front
	case len(factors) == 0:
		return s.cross(front, s.one[:], s.one[:], scalar)
	case len(factors) == 1:
		return s.cross(front, factors[0], s.one[:], scalar)
	}
	product := factors[0]
	for i, f := range factors[1 : len(factors)-1] {
		s.buffers[i%2] = s.cross(s.buffers[i%2][:0], product, f, s.algebra.Identity)
		product = s.buffers[i%2]
	}
	return s.cross(front, product, factors[len(factors)-1], scalar)
}

// cross merges a ⊗ b ⊗ c into front.
func (s *Sets[V]) cross(front, a, b []V, c V) []V {
	if len(a) < len(b) {
		a, b = b, a
	}
	spare := &s.buffers[2]
	for i, v := range b {
		v = s.algebra.Combine(v, c)
		for rest := a; len(rest) > 0; {
			n, ok := s.nextPiece(len(front), len(rest))
			if !ok {
				s.Capped = true
				all := s.algebra.Combine(s.algebra.Combine(Join(s.algebra, a), Join(s.algebra, b[i:])), c)
				return append(front[:0], s.algebra.Join(Join(s.algebra, front), all))
			}
			s.Merged += int64(len(front) + n)
			*spare = s.merge((*spare)[:0], front, rest[:n], v)
			front, rest = append(front[:0], *spare...), rest[n:]
		}
	}
	if s.most > 0 && len(front) > s.most {
		front = s.shrink(front)
	}
	return front
}

// nextPiece returns how many of the values that are left to merge into a front at
// once, so that a kernel never runs for long. It reports false if ctx has ended, or
// there is no room.
func (s *Sets[V]) nextPiece(front, left int) (n int, ok bool) {
	const worthAsking, mostComparisons = 64, 1 << 21
	if front+left < worthAsking {
		return left, true
	}
	n, effort := left, 4*(front+left)
	if !s.onePass {
		n = min(left, 1+mostComparisons/(front+left))
		effort = n * (front + n)
	}
	if a, limited := s.ctx.(*Allowance); limited {
		a.spent.Add(int64(effort))
	}
	s.Full = s.Full || s.Room > 0 && int64(front+n) > s.Room
	return n, !s.Full && s.ctx.Err() == nil
}

// shrink replaces runs of neighbours by their joins. Each member is no better
// than a join, so a bound stays a bound.
func (s *Sets[V]) shrink(front []V) []V {
	s.Capped = true
	for i := range s.most {
		front[i] = Join(s.algebra, front[i*len(front)/s.most:(i+1)*len(front)/s.most])
	}
	spare, kept := &s.buffers[2], 0
	for i := range s.most {
		*spare = s.merge((*spare)[:0], front[:kept], s.one[:], front[i])
		kept = copy(front, *spare)
	}
	return front[:kept]
}
