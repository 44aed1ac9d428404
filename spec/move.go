package spec

import (
	"math"
	"math/bits"

	"github.com/monoidgen/monoidgen/runtime/algebra"
)

// partMove applies the changes of a move to one part of a total, and reports
// whether that is still known. It gives up on the same moves as generated code.
type partMove struct {
	*slot
	method  moveMethod
	offset  int // of the part's words in a value
	values  []Value
	changes []algebra.Change
}

type moveMethod uint8

const (
	bySum        moveMethod = iota
	byUncapped              // ties is the sum without its cap
	byWorst                 // ties counts the charges at the worst grade
	byMembers               // ties has a count for each member of a small set
	byIdempotent            // ties counts the charges that equal the total
	byInverse               // ties counts the charges that are bottom
)

func (s *slot) moveMethod() moveMethod {
	switch b := s.base; {
	case s.sum:
		return bySum
	case s.Kind == algebra.BottleneckPart, b.Carrier == Set && s.total:
		return byWorst
	case b.isCapped():
		return byUncapped
	case b.Carrier == Set && len(b.Names) < 32:
		return byMembers
	case b.isIdempotent():
		return byIdempotent
	}
	return byInverse
}

// moveKernel returns [algebra.Kernels.Move] for an algebra without an omega.
func moveKernel(slots []slot) func(*Value, []int64, []Value, []algebra.Change) bool {
	methods := make([]moveMethod, len(slots))
	for i := range slots {
		methods[i] = slots[i].moveMethod()
	}
	return func(total *Value, ties []int64, values []Value, changes []algebra.Change) bool {
		all := total.unpack(&scratch{})
		m := partMove{values: values, changes: changes}
		for i := range slots {
			m.slot, m.method = &slots[i], methods[i]
			if !m.apply(all[m.offset:][:m.fixed], &ties[i]) {
				return false
			}
			m.offset += m.fixed
		}
		*total = pack(all)
		return true
	}
}

func (m *partMove) apply(total words, ties *int64) bool {
	switch m.method {
	case bySum:
		return m.moveSum(&total[0], ties)
	case byUncapped:
		return m.moveCapped(&total[0], ties)
	case byWorst:
		return m.moveWorst(total, ties)
	}
	var room scratch
	for _, c := range m.changes {
		charge := m.values[c.Value].unpack(&room)[m.offset:][:m.fixed]
		if c.Times != 0 && !equal(charge, m.identity) && !m.step(total, ties, charge, c.Times) {
			return false
		}
	}
	return true
}

// charge returns the first word of the part in a change's value.
func (m *partMove) charge(c algebra.Change) int64 { return m.values[c.Value].word(m.offset) }

// moveSum counts in ties the charges that are the infinity at which the total stands.
func (m *partMove) moveSum(total, ties *int64) bool {
	sum := *total // It may wrap round, and is right in the end.
	for _, c := range m.changes {
		switch v := m.charge(c); {
		case v != inf && v != -inf:
			sum += v * c.Times
		case v == *total:
			*ties += c.Times
		case c.Times > 0 && *total != m.bottom[0]:
			*total, *ties = v, c.Times
		}
	}
	if *total == inf || *total == -inf {
		return *ties > 0
	}
	*total = sum
	return true
}

func (m *partMove) moveWorst(total words, ties *int64) bool {
	for _, c := range m.changes {
		switch v := m.charge(c); {
		case v == m.identity[0]:
		case v == total[0]:
			*ties += c.Times
		case c.Times > 0 && m.base.leq(words{v}, total):
			total[0], *ties = v, c.Times
		}
	}
	if *ties == 0 && m.hasTwoValues() {
		total[0] = m.identity[0]
	}
	return *ties > 0 || total[0] == m.identity[0]
}

func (m *partMove) hasTwoValues() bool {
	b := m.base
	return b.Carrier == Set || len(b.Names) == 2 || b.Max-b.Min == 1
}

// moveCapped leaves a sum that is too large to hold at inf, and takes nothing out of that.
func (m *partMove) moveCapped(total, sum *int64) bool {
	b := m.base
	for _, c := range m.changes {
		distance := b.numberGrade(m.charge(c))
		switch high, low := bits.Mul64(uint64(distance), uint64(c.Times)); {
		case c.Times < 0 && distance > 0 && *sum == inf:
			return false
		case c.Times > 0 && (high > 0 || low > uint64(inf-*sum)):
			*sum = inf
		default:
			*sum += distance * c.Times
		}
	}
	best, worst := b.costs()
	*total = b.cost(best + min(*sum, worst-best))
	return true
}

// step applies one change, of a charge that is not the identity.
func (m *partMove) step(total words, ties *int64, charge words, times int64) bool {
	switch m.method {
	case byMembers:
		return m.stepMembers(&total[0], ties, charge[0], times)
	case byInverse:
		return m.stepTable(&total[0], ties, int(charge[0]), times)
	}
	var room scratch
	if both := m.base.combine(room[:0], total, charge); !equal(both, total) {
		copy(total, both)
		*ties = 0
	}
	if equal(charge, total) {
		*ties += times
	}
	return times > 0 || *ties > 0
}

// stepMembers makes ties negative once a count has not fitted. From then on the
// counts may be too low, so none may reach 0.
func (m *partMove) stepMembers(total, ties *int64, charge, times int64) bool {
	width := 63 / len(m.names)
	most := int64(1)<<width - 1
	for rest := uint64(charge ^ m.identity[0]); rest != 0; rest &= rest - 1 {
		member := bits.TrailingZeros64(rest)
		before := *ties >> (member * width) & most
		after := before + min(times, most-before)
		if after-before < times {
			*ties |= math.MinInt64
		}
		if after <= 0 && *ties < 0 {
			return false
		}
		if before == 0 || after == 0 {
			*total ^= 1 << member
		}
		*ties += (after - before) << (member * width)
	}
	return true
}

func (m *partMove) stepTable(total, ties *int64, charge int, times int64) bool {
	t := m.base.Table
	if charge == t.Bottom {
		*ties += times
	}
	if times < 0 && *ties == 0 {
		if t.Collapsing[charge] {
			return false
		}
		charge, times = t.Residual[t.Identity][charge], -times
	}
	for ; times > 0; times, charge = times/2, t.Combine[charge][charge] {
		if times%2 == 1 {
			*total = int64(t.Combine[*total][charge])
		}
	}
	return true
}
