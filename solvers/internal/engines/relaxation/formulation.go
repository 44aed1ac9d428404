package relaxation

import (
	"context"
	"math"
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
	"github.com/monoidgen/monoidgen/solvers/internal/multiword"
)

// formulation is the linear program of a net. Each value and each table entry below
// the ceiling has a column. Rows say that a variable's values add up to one,
// that a table's entries add up to its variables' values, and that each linear
// function keeps to its cap or pays. Sparse functions are left out.
type formulation struct {
	program
	net     *costnet.Net[cost] // with no unary table; its constant is ignored
	ceiling int64
	unary   [][]int64
	// agreements has each table's first row: it has one for each value of each
	// variable. limits has each linear function's row, which is divided by its
	// heaviest weight.
	agreements, limits []int32
}

// applies reports whether a net has any function that a linear program bounds
// better than soft arc consistency does.
func applies[C multiword.Int](net *costnet.Net[C]) bool {
	return len(net.Linear) > 0 || slices.ContainsFunc(net.Sparse, isClause)
}

func isClause[C multiword.Int](s costnet.Sparse[C]) bool {
	var zero C
	return len(s.Values) == 1 && s.Default == zero
}

// asLinear says of a clause that all but one of its values may be taken.
func asLinear(sizes []int, clause *costnet.Sparse[cost]) costnet.Linear[cost] {
	l := costnet.Linear[cost]{Scope: clause.Scope, Cap: int64(len(clause.Scope) - 1), Penalty: clause.Values[0]}
	for i, x := range clause.Scope {
		l.Weights = append(l.Weights, make([]int64, sizes[x]))
		l.Weights[i][clause.Tuples[i]] = 1
	}
	return l
}

// formulate takes over a net. If ctx ends, the formulation is incomplete.
func formulate(ctx context.Context, net *costnet.Net[cost], ceiling int64) *formulation {
	m := &formulation{net: net, ceiling: ceiling, unary: make([][]int64, len(net.Sizes))}
	for x, size := range net.Sizes {
		m.unary[x] = make([]int64, size)
	}
	net.Tables = slices.DeleteFunc(net.Tables, func(t costnet.Table[cost]) bool {
		for v := 0; len(t.Scope) == 1 && v < len(t.Values); v++ {
			m.unary[t.Scope[0]][v] = min(m.unary[t.Scope[0]][v]+t.Values[v][0], ceiling)
		}
		return len(t.Scope) == 1
	})
	net.Sparse = slices.DeleteFunc(net.Sparse, func(s costnet.Sparse[cost]) bool {
		if isClause(s) && s.Values[0][0] > 0 {
			net.Linear = append(net.Linear, asLinear(net.Sizes, &s))
		}
		return isClause(s)
	})
	// uses has the terms of each value.
	uses := make([][][]term, len(net.Sizes))
	for x, size := range net.Sizes {
		uses[x] = make([][]term, size)
	}
	for i := 0; i < len(net.Linear) && ctx.Err() == nil; i++ {
		m.addLimit(&net.Linear[i], uses)
	}
	for _, t := range net.Tables {
		m.agreements = append(m.agreements, int32(len(m.rows)))
		for _, x := range t.Scope {
			for v := range uses[x] {
				uses[x][v] = append(uses[x][v], term{m.addEquation(0), 1})
			}
		}
	}
	for x := range uses {
		m.addVariable(m.unary[x], uses[x])
	}
	for i, point := 0, make([]int, len(net.Sizes)); i < len(net.Tables) && ctx.Err() == nil; i++ {
		m.addTable(i, point)
	}
	m.prepare()
	return m
}

func (m *formulation) addEquation(rhs float64) int32 { return m.addRow(rhs, math.Inf(-1), math.Inf(1)) }

func heaviest(l *costnet.Linear[cost]) (most int64) {
	for _, weights := range l.Weights {
		most = max(most, slices.Max(weights))
	}
	return most
}

func (m *formulation) addLimit(l *costnet.Linear[cost], uses [][][]term) {
	unit, most := float64(heaviest(l)), math.Inf(1)
	if l.Penalty[0] < m.ceiling {
		most = float64(l.Penalty[0]) * unit
	}
	id, room := m.addRow(0, 0, most), l.Cap
	for i, x := range l.Scope {
		// A variable takes one value, so its usual weight can come off the cap.
		usual, count := slices.Max(l.Weights[i]), 0
		for _, w := range l.Weights[i] {
			if w == usual {
				count++
			}
		}
		if 2*count <= len(l.Weights[i]) {
			usual = 0
		}
		for v, w := range l.Weights[i] {
			if w != usual {
				uses[x][v] = append(uses[x][v], term{id, float32(float64(w-usual) / unit)})
			}
		}
		room -= usual
	}
	m.rows[id].rhs, m.limits = float64(room)/unit, append(m.limits, id)
}

func (m *formulation) addVariable(costs []int64, uses [][]term) {
	one := term{m.addEquation(1), 1}
	for v, c := range costs {
		if c < m.ceiling {
			m.terms = append(append(m.terms, uses[v]...), one)
			m.addColumn(float64(c))
		}
	}
	m.endBlock()
}

func (m *formulation) addTable(id int, point []int) {
	t := &m.net.Tables[id]
	for _, c := range t.Values {
		if c[0] < m.ceiling {
			first := m.agreements[id]
			for _, x := range t.Scope {
				m.terms, first = append(m.terms, term{first + int32(point[x]), -1}), first+int32(m.net.Sizes[x])
			}
			m.addColumn(float64(c[0]))
		}
		costnet.Next(m.net.Sizes, t.Scope, point)
	}
	m.endBlock()
}

// rounded gives each variable the value that the program has most of.
func (m *formulation) rounded() []int {
	assignment, j := make([]int, len(m.unary)), 0
	for x, costs := range m.unary {
		most := -1.0
		for v, c := range costs {
			if c >= m.ceiling {
				continue
			}
			if share := m.columns[j].next; share > most {
				assignment[x], most = v, share
			}
			j++
		}
	}
	return assignment
}
