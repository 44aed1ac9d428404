package symmetry

import (
	"encoding/binary"
	"slices"

	"github.com/monoidgen/monoidgen/internal/rule"
)

// permutes reports whether a family's constraints are the same after each of some values has taken the
// place of the next.
func (f *finder) permutes(family *family, cycle []int) bool {
	image := make([]int, len(family.hashes))
	for v := range image {
		image[v] = v
	}
	for i, v := range cycle {
		image[v] = cycle[(i+1)%len(cycle)]
	}
	// surplus counts how much more often a constraint occurs before than after.
	surplus := make(map[string]int)
	for _, i := range family.constraints {
		c := &f.problem.Constraints[i]
		charges := f.values.read(c.Values)
		moved := slices.Clone(charges)
		renumbered := c.Rule.Renumber(f.problem.Scope(i), func(k, v int) int {
			if f.of[c.Scope[k]] == family {
				return image[v]
			}
			return v
		}, func(from, to int) { moved[to] = charges[from] })
		before, after := f.spell(c.Scope, c.Rule, charges), f.spell(c.Scope, renumbered, moved)
		if before != after {
			surplus[before]++
			surplus[after]--
		}
		if !f.spend(int64(300 + 20*len(before))) {
			return false
		}
	}
	for _, count := range surplus {
		if count != 0 {
			return false
		}
	}
	return true
}

// spell returns a text that two constraints have in common only if they charge the same.
func (f *finder) spell(scope []int, r rule.Rule, charges []int32) string {
	s := &speller{variables: f.problem.Variables, charges: charges}
	r.Lower(scope, s)
	return string(s.text)
}

type speller struct {
	variables []rule.Variable
	charges   []int32
	text      []byte
}

func (s *speller) put(numbers ...int64) {
	for _, n := range numbers {
		s.text = binary.AppendVarint(s.text, n)
	}
}

func (s *speller) begin(kind byte, scope []int) {
	s.put(int64(kind), int64(len(scope)))
	for _, x := range scope {
		s.put(int64(x))
	}
}

func (s *speller) Table(scope []int) {
	s.begin('t', scope)
	for _, c := range s.charges {
		s.put(int64(c))
	}
}

func (s *speller) Listing(scope []int, l *rule.Listing) {
	s.begin('l', scope)
	s.put(int64(l.Count), int64(s.charges[l.Count]))
	order := make([]int, l.Count)
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return slices.Compare(l.Tuple(i, len(scope)), l.Tuple(j, len(scope))) })
	for _, i := range order {
		s.put(int64(s.charges[i]))
		for _, v := range l.Tuple(i, len(scope)) {
			s.put(int64(v))
		}
	}
}

func (s *speller) Sum(scope []int, sum *rule.Sum) {
	s.begin('s', scope)
	s.put(int64(s.charges[0]), sum.Min, sum.Max, int64(len(sum.Terms)))
	for _, t := range sum.Terms {
		s.put(int64(t.Position), int64(t.Value), t.Weight)
	}
}

func (s *speller) Distinct(scope []int, d *rule.Distinct) {
	s.begin('d', scope)
	s.put(int64(s.charges[0]))
	for _, keys := range rule.NumberKeys(rule.Scope{Variables: scope, All: s.variables}, d.Key) {
		for _, key := range keys {
			s.put(int64(key))
		}
	}
}
