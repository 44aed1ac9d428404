package spec

import (
	"math/bits"

	"github.com/monoidgen/monoidgen/runtime/algebra"
)

// slot is a base part, or an omega, at its place in the whole value.
type slot struct {
	*node
	algebra.Part
}

// appendSlots appends the parts of n in the order of the literal, starting on
// the given level. It also returns the first level after theirs.
func (n *node) appendSlots(dst []slot, level int) (_ []slot, end int) {
	if n.kind == Single || n.kind == Omega {
		return append(dst, slot{n, algebra.Part{Kind: n.partKind(), Level: level}}), level + 1
	}
	for _, part := range n.parts {
		var after int
		dst, after = part.appendSlots(dst, level)
		end = max(end, after)
		if n.kind != Product {
			level = end
		}
	}
	return dst, end
}

func (n *node) partKind() algebra.PartKind {
	switch b := n.base; {
	case b == nil:
		return algebra.OtherPart
	case n.sum:
		return algebra.SumPart
	case b.Carrier == Set:
		return algebra.SetPart
	case n.total && b.isIdempotent() && equal(n.identity, n.top):
		return algebra.BottleneckPart
	}
	return algebra.OtherPart
}

// isIdempotent reports whether a ⊗ a = a for every a.
func (b *Base) isIdempotent() bool {
	if b.Carrier != Enum {
		return !b.IsSum() && (!b.isCapped() || b.Max-b.Min == 1)
	}
	for a, row := range b.Table.Combine {
		if row[a] != a {
			return false
		}
	}
	return true
}

func structureOf(slots []slot) (s algebra.Structure[Value]) {
	for _, each := range slots {
		s.Parts = append(s.Parts, each.Part)
	}
	s.Grade = func(dst []int64, v Value) {
		rest := v.unpack(&scratch{})
		for i := range slots {
			dst[i] = slots[i].grade(rest)
			rest = rest[slots[i].size(rest):]
		}
	}
	return s
}

// grade returns the grade of the value that a starts with.
func (s *slot) grade(a words) (grade int64) {
	switch b := s.base; {
	case s.Kind == algebra.SumPart:
		return b.cost(a[0])
	case s.Kind == algebra.SetPart:
		for i, word := range s.identity {
			grade += int64(bits.OnesCount64(uint64(word ^ a[i])))
		}
	case b != nil && b.Carrier != Enum:
		return b.numberGrade(a[0])
	case s.Kind == algebra.BottleneckPart:
		for other, noBetter := range b.Table.Leq[a[0]] {
			if noBetter && int64(other) != a[0] {
				grade++
			}
		}
	case !s.leq(s.identity, a):
		return 1
	}
	return grade
}

// numberGrade returns a number's distance from the best. The integers have twice
// as many distances as there are grades, and keep those around 0 apart.
func (b *Base) numberGrade(v int64) int64 {
	const zero = 1 << 62 // the grade of the integer 0
	best, _ := b.costs()
	switch cost := b.cost(v); {
	case b.Carrier != Int || cost == best:
		return cost - best
	case cost == inf:
		return inf
	default:
		return zero + min(max(cost, 1-zero), zero-2)
	}
}
