package cplex

import (
	"slices"

	"github.com/monoidgen/monoidgen/internal/content"
	"github.com/monoidgen/monoidgen/internal/rule"
)

// Sum implements [rule.Basics], with a row for each side that can be broken.
func (m *Program) Sum(scope []int, s *rule.Sum) {
	terms := make([]term, len(s.Terms))
	for i, t := range s.Terms {
		terms[i] = term{m.first[scope[t.Position]] + int(t.Value), m.checked(t.Weight)}
	}
	least, most := s.Reach(m.File.Over(scope))
	if s.Min == s.Max && m.costs[0] == content.Forbidden {
		m.require(terms, "=", s.Max)
		return
	}
	if s.Max < most {
		m.wish(terms, "<=", s.Max)
	}
	if s.Min > least {
		m.wish(terms, ">=", s.Min)
	}
}

// Distinct implements [rule.Basics]. Each key may be taken once for nothing.
func (m *Program) Distinct(scope []int, d *rule.Distinct) {
	var takers [][]term
	for k, x := range scope {
		for v := range m.File.Variables[x].Size {
			key := int(d.Key(k, v))
			for key >= len(takers) {
				takers = append(takers, nil)
			}
			takers[key] = append(takers[key], term{m.first[x] + v, 1})
		}
	}
	for _, terms := range takers {
		if len(terms) > 1 {
			m.wish(terms, "<=", 1)
		}
	}
}

// wish adds an inequality that costs the constraint's penalty for each unit by which
// it is broken. A penalty is never negative, so the excess is no more than it has to be.
func (m *Program) wish(terms []term, relation string, number int64) {
	switch penalty := m.costs[0]; {
	case penalty == content.Forbidden:
		m.require(terms, relation, number)
	case penalty == 0:
	case relation == "<=":
		m.require(append(slices.Clip(terms), term{m.helper(penalty), -1}), relation, number)
	default:
		m.require(append(slices.Clip(terms), term{m.helper(penalty), 1}), relation, number)
	}
}
