// Package cplex writes a problem over one sum as a mixed-integer program in the
// CPLEX LP format.
//
// The program has a binary column for each value of each variable, and exactly one
// of a variable's is 1. All other columns are continuous. Once the binaries are
// fixed, the best objective is the value of that assignment, and there is none if
// the assignment is forbidden.
//
// It shares no code with the solver's own relaxations, so that one can check the other.
package cplex

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/monoidgen/monoidgen/internal/content"
)

// exact is the largest magnitude up to which a float64 holds every integer.
const exact = 1 << 53

var errInexact = errors.New("it has a number beyond 2^53, which a mixed-integer solver would round")

// Problem is a cost file's content, in which entry e stands for the cost Costs[e].
// Its Scale is that of the objective, and its Bound forbids every total as high.
type Problem struct {
	File  *content.File
	Costs []int64
}

// term is a multiple of a column.
type term struct {
	column int
	times  int64
}

// row says that a sum of terms is "=", "<=" or ">=" a number.
type row struct {
	name     string
	terms    []term
	relation string
	number   int64
}

// Program is a mixed-integer program that minimises a cost.
type Program struct {
	Problem
	// columns has the names of the columns: the binaries, then one, and then the rest.
	columns   []string
	objective []int64
	rows      []row
	// first has the column of value 0 of each variable. The column one is fixed at 1,
	// and carries constants.
	first []int
	one   int
	// most is at least as high as any total that is not forbidden.
	most int64
	err  error

	// label names the constraint that is being stated, and costs are its values.
	// It has added that many rows and columns so far.
	label string
	costs []int64
	added int
}

// State returns the program of a problem, or says why there is none.
func State(p Problem) (*Program, error) {
	m, n := &Program{Problem: p}, p.File
	m.addVariables()
	for i, pin := range n.Pins {
		m.rows = append(m.rows, row{"pin" + strconv.Itoa(i+1), []term{{m.first[pin.Variable] + pin.Value, 1}}, "=", 1})
	}
	for i, f := range n.Functions {
		t := &n.Tables[f.Table]
		m.begin(i, t)
		if t.Rule.Lower(f.Scope, m); m.err != nil {
			return nil, fmt.Errorf("%s: %w", n.Label(i), m.err)
		}
	}
	m.addLimit()
	return m, m.err
}

func (m *Program) addVariables() {
	stems := names{}
	for _, v := range m.File.Variables {
		stem, labels := "x_"+stems.take(v.Name), names{}
		m.first = append(m.first, len(m.columns))
		choice := row{name: "choose_" + stem, relation: "=", number: 1}
		for value := range v.Size {
			choice.terms = append(choice.terms, term{m.column(stem + "." + labels.take(v.Label(value))), 1})
		}
		m.rows = append(m.rows, choice)
	}
	m.one = m.column("one")
	m.rows = append(m.rows, row{"constant", []term{{m.one, 1}}, "=", 1})
}

// begin starts on constraint i.
func (m *Program) begin(i int, t *content.Table) {
	m.label, m.costs, m.added = "c"+strconv.Itoa(i+1), m.costs[:0], 0
	if name := m.File.Functions[i].Name; name != "" {
		m.label += "_" + plain(name)
	}
	var dearest int64
	for _, entry := range t.Values {
		cost := int64(content.Forbidden)
		if entry != content.Forbidden {
			cost = m.checked(m.Costs[entry])
			dearest = max(dearest, cost)
		}
		m.costs = append(m.costs, cost)
	}
	most, fits := content.Multiply(dearest, t.Rule.MostTimes(m.File.Over(m.File.Functions[i].Scope)))
	if total, ok := content.Add(m.most, most); fits && ok {
		m.most = total
	} else {
		m.most = content.Forbidden
	}
}

// addLimit bounds the objective, unless no total can reach the bound.
func (m *Program) addLimit() {
	if bound := m.File.Bound; bound != content.Forbidden && bound <= m.most {
		m.rows = append(m.rows, row{"limit", m.objectiveTerms(), "<=", m.checked(bound) - 1})
	}
}

func (m *Program) objectiveTerms() (terms []term) {
	for column, cost := range m.objective {
		if cost != 0 {
			terms = append(terms, term{column, cost})
		}
	}
	return terms
}

// checked returns a number, or notes an error and returns 0 if it is too large.
func (m *Program) checked(n int64) int64 {
	if n < -exact || n > exact {
		m.err = errInexact
		return 0
	}
	return n
}

func (m *Program) column(name string) int {
	m.columns, m.objective = append(m.columns, name), append(m.objective, 0)
	return len(m.columns) - 1
}

// nextName returns a new name for a row or column of the present constraint.
func (m *Program) nextName() string {
	m.added++
	return m.label + "." + strconv.Itoa(m.added)
}

// helper adds a continuous column that is at least 0, and has a cost.
func (m *Program) helper(cost int64) int {
	column := m.column("y_" + m.nextName())
	m.charge(column, cost)
	return column
}

func (m *Program) charge(column int, cost int64) {
	m.objective[column] = m.checked(m.objective[column] + cost)
}

func (m *Program) require(terms []term, relation string, number int64) {
	m.rows = append(m.rows, row{m.nextName(), terms, relation, m.checked(number)})
}
