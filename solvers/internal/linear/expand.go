package linear

import (
	"github.com/monoidgen/monoidgen/solvers/internal/cp"
	"github.com/monoidgen/monoidgen/solvers/internal/cuts"
	"github.com/monoidgen/monoidgen/solvers/internal/heap"
)

// expansion replaces the variables that are sums of others. They get no column.
type expansion struct {
	definitions []cp.Definition
	definedBy   []int32 // by variable: 1 + the number of its definition, or 0
	// valued lists the definitions whose values at the point the graph needs, rising.
	valued []int32

	weights []int64 // by variable, and zero between calls
	touched []int32
	pending heap.Min
}

func (e *expansion) define(definitions []cp.Definition, variables int) {
	e.definitions, e.definedBy, e.weights = definitions, make([]int32, variables), make([]int64, variables)
	for k, d := range definitions {
		e.definedBy[d.Literal.Variable()] = int32(k + 1)
	}
}

func (e *expansion) defined(l cp.Literal) bool {
	return int(l.Variable()) < len(e.definedBy) && e.definedBy[l.Variable()] > 0
}

// findValued lists the definitions that are marked, and those that they rest on.
func (e *expansion) findValued(marked []bool) {
	for k := len(marked) - 1; k >= 0; k-- {
		for _, l := range e.definitions[k].Parts {
			if marked[k] && e.defined(l) {
				marked[e.definedBy[l.Variable()]-1] = true
			}
		}
	}
	for k, needed := range marked {
		if needed {
			e.valued = append(e.valued, int32(k))
		}
	}
}

// valueDefined extends the point to the defined variables that the graph has.
func (g *Guide) valueDefined() {
	for _, k := range g.valued {
		d, sum := g.definitions[k], 0.0
		for _, l := range d.Parts {
			sum += 1 - g.away(l)
		}
		if d.Literal&1 == 1 {
			sum = 1 - sum
		}
		g.point[d.Literal.Variable()] = sum
		if sum > integral {
			g.support = append(g.support, d.Literal.Variable())
		}
		g.effort += int64(10 + 3*len(d.Parts))
	}
}

// expand states some terms as a constant, and terms whose variables are neither defined nor
// fixed at the root.
func (g *Guide) expand(terms []cp.Term) (linear []cuts.Term, constant int64) {
	if n := g.solver.Variables(); len(g.weights) < n {
		g.weights = make([]int64, n+n/4)
	}
	g.touched = g.touched[:0]
	add := func(l cp.Literal, w int64) {
		x := l.Variable()
		if l&1 == 1 {
			w, constant = -w, constant+w
		}
		switch {
		case g.defined(l):
			g.pending.Set(g.definedBy[x]-1, -float64(g.definedBy[x]))
			g.weights[x] += w
			g.effort += 100
		case g.solver.Fixed(positive(x)):
			constant += w
		case !g.solver.Fixed(positive(x).Not()):
			g.touched, g.weights[x] = append(g.touched, x), g.weights[x]+w
		}
	}
	for _, t := range terms {
		add(t.Literal, t.Weight)
	}
	for g.pending.Len() > 0 {
		d := g.definitions[g.pending.Pop()]
		w := g.weights[d.Literal.Variable()]
		g.weights[d.Literal.Variable()] = 0
		if d.Literal&1 == 1 {
			w, constant = -w, constant+w
		}
		for k := 0; k < len(d.Parts) && w != 0; k++ {
			add(d.Parts[k], w)
		}
	}
	linear = make([]cuts.Term, 0, len(g.touched))
	for _, x := range g.touched {
		if g.weights[x] != 0 {
			linear, g.weights[x] = append(linear, cuts.Term{Variable: x, Weight: g.weights[x]}), 0
		}
	}
	g.effort += int64(50 + 15*len(g.touched))
	return linear, constant
}

// expanded returns a row of the graph without its defined variables.
func (g *Guide) expanded(r cuts.Row) cuts.Row {
	if len(g.valued) == 0 {
		return r
	}
	terms := make([]cp.Term, len(r.Terms))
	for k, t := range r.Terms {
		terms[k] = cp.Term{Literal: positive(t.Variable), Weight: t.Weight}
	}
	linear, constant := g.expand(terms)
	return cuts.AtMost(linear, r.High-constant)
}
