package cplex

import (
	"fmt"
	"slices"

	"github.com/monoidgen/monoidgen/internal/content"
	"github.com/monoidgen/monoidgen/internal/rule"
)

// entry is a tuple of values with its cost.
type entry struct {
	tuple []int32
	cost  int64
}

// Table implements [rule.Basics].
func (m *Program) Table(scope []int) { m.full(scope, m.costs) }

// Listing implements [rule.Basics]. One that lists much of its table is stated as
// that table, which is tighter.
func (m *Program) Listing(scope []int, l *rule.Listing) {
	const tuplesPerListed = 8
	size, otherwise := 1, m.costs[l.Count]
	for _, x := range scope {
		size = min(size*m.File.Variables[x].Size, tuplesPerListed*l.Count+1)
	}
	if len(scope) > 1 && (l.Count <= 1 || size > tuplesPerListed*l.Count) {
		entries := make([]entry, l.Count)
		for i := range entries {
			entries[i] = entry{l.Tuple(i, len(scope)), m.costs[i]}
		}
		m.listed(scope, entries, otherwise)
		return
	}
	if len(scope) == 1 {
		size = m.File.Variables[scope[0]].Size
	}
	costs := slices.Repeat([]int64{otherwise}, size)
	for i := range l.Count {
		at := 0
		for k, v := range l.Tuple(i, len(scope)) {
			at = at*m.File.Variables[scope[k]].Size + int(v)
		}
		costs[at] = m.costs[i]
	}
	m.full(scope, costs)
}

// full states a table that has a cost for every tuple.
func (m *Program) full(scope []int, costs []int64) {
	if len(scope) == 1 {
		m.unary(scope[0], costs)
		return
	}
	var allowed, forbidden []entry
	for at, cost := range costs {
		tuple := make([]int32, len(scope))
		for k, x := range slices.Backward(scope) {
			size := m.File.Variables[x].Size
			tuple[k], at = int32(at%size), at/size
		}
		if cost == content.Forbidden {
			forbidden = append(forbidden, entry{tuple, cost})
		} else {
			allowed = append(allowed, entry{tuple, cost})
		}
	}
	switch {
	case len(allowed) == 0:
		m.require(nil, ">=", 1)
	case slices.ContainsFunc(allowed, func(e entry) bool { return e.cost != allowed[0].cost }), len(scope) > 2 && len(allowed) < len(forbidden):
		m.listed(scope, allowed, content.Forbidden)
	default:
		m.listed(scope, forbidden, allowed[0].cost)
	}
}

func (m *Program) unary(x int, costs []int64) {
	var forbidden []term
	for v, cost := range costs {
		if cost == content.Forbidden {
			forbidden = append(forbidden, term{m.first[x] + v, 1})
		} else {
			m.charge(m.first[x]+v, cost)
		}
	}
	if forbidden != nil {
		m.require(forbidden, "=", 0)
	}
}

// listed states some tuples, and a cost for all others. Each listed tuple that is
// allowed gets a column, which is 1 exactly when the tuple is chosen.
func (m *Program) listed(scope []int, entries []entry, otherwise int64) {
	entries = slices.DeleteFunc(entries, func(e entry) bool { return e.cost == otherwise })
	closed, base := otherwise == content.Forbidden, otherwise
	if closed {
		base = 0
	}
	m.charge(m.one, base)
	columns := make([]int, len(entries))
	for i, e := range entries {
		if columns[i] = -1; e.cost != content.Forbidden {
			columns[i] = m.helper(e.cost - base)
		}
	}
	switch {
	case closed:
		m.marginals(scope, entries, columns, "=")
		return
	case len(entries) == 0:
		return
	case slices.ContainsFunc(entries, func(e entry) bool { return e.cost < base || e.cost != entries[0].cost }):
		// Otherwise nothing is gained by raising a column.
		m.marginals(scope, entries, columns, "<=")
	}
	widest := 0
	for k, x := range scope {
		if m.File.Variables[x].Size > m.File.Variables[scope[widest]].Size {
			widest = k
		}
	}
	m.detect(scope, entries, columns, widest)
	if len(scope) == 2 && len(entries) > 1 {
		m.detect(scope, entries, columns, 1-widest)
	}
}

// marginals relates the column of each value to the sum of the columns of the tuples
// that have it. A tuple with the column -1 has none.
func (m *Program) marginals(scope []int, entries []entry, columns []int, relation string) {
	for k, x := range scope {
		having := make([][]term, m.File.Variables[x].Size)
		for i, e := range entries {
			if columns[i] >= 0 {
				having[e.tuple[k]] = append(having[e.tuple[k]], term{columns[i], 1})
			}
		}
		for v, terms := range having {
			if len(terms) > 0 || relation == "=" {
				m.require(append(terms, term{m.first[x] + v, -1}), relation, 0)
			}
		}
	}
}

// detect adds a row for each group of tuples that differ only at one position. If
// one of them is chosen, the group's columns must add up to 1. A forbidden tuple has
// no column, so it cannot be chosen.
func (m *Program) detect(scope []int, entries []entry, columns []int, free int) {
	var groups [][]term
	numbers := map[string]int{}
	for i, e := range entries {
		key := fmt.Sprint(e.tuple[:free], e.tuple[free+1:])
		g, known := numbers[key]
		if !known {
			g, groups = len(groups), append(groups, nil)
			numbers[key] = g
		}
		for k, v := range e.tuple {
			if k == free || !known {
				groups[g] = append(groups[g], term{m.first[scope[k]] + int(v), 1})
			}
		}
		if columns[i] >= 0 {
			groups[g] = append(groups[g], term{columns[i], -1})
		}
	}
	for _, terms := range groups {
		m.require(terms, "<=", int64(len(scope)-1))
	}
}
