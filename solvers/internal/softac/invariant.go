//go:build invariants

package softac

import (
	"fmt"
	"math/rand/v2"

	"github.com/monoidgen/monoidgen/solvers/internal/multiword"
)

// checkInvariant panics unless every complete assignment of the domains has the
// total that it had before any cost moved, made of terms that are not negative.
// Where there are too many assignments, it takes a sample.
func (s *state[C]) checkInvariant() {
	const most = 256
	combinations := 1
	for _, size := range s.size {
		combinations = min(combinations*int(size), most+1)
	}
	rng, assignment := rand.New(rand.NewPCG(uint64(s.effort), 0)), make([]int32, len(s.size))
	for i := range min(combinations, most) {
		for x, size := range s.size {
			at := i % int(size)
			if i /= int(size); combinations > most {
				at = rng.IntN(int(size))
			}
			assignment[x] = s.domain(int32(x))[at]
		}
		if before, now := s.totals(assignment); multiword.Min(before, s.ceiling) != multiword.Min(now, s.ceiling) {
			panic(fmt.Sprintf("softac: assignment %v cost %v, and now costs %v", assignment, before, now))
		}
	}
}

func (s *state[C]) totals(assignment []int32) (before, now C) {
	add := func(original, current C) {
		var zero C
		if multiword.Less(current, zero) {
			panic(fmt.Sprintf("softac: assignment %v has a negative term %v", assignment, current))
		}
		before, now = multiword.Sum(before, original), multiword.Sum(now, current)
	}
	add(s.initial[lowerBound], s.cell[lowerBound])
	for x, v := range s.variables {
		a := assignment[x]
		add(s.initial[v.unary+a], s.cell[v.unary+a])
		for _, arc := range v.arcs[:v.earlier] {
			b := assignment[arc.other]
			original := arc.rows[a*s.variables[arc.other].size+b]
			var current C
			if s.isFree(int32(x)) && s.isFree(arc.other) {
				current = multiword.Sub(multiword.Sub(original, s.cell[arc.mine+a]), s.cell[arc.theirs+b])
			}
			add(original, current)
		}
	}
	for i := range s.functions {
		if f := &s.functions[i]; f.linear != nil {
			add(s.linearTerms(f, assignment))
		} else if !f.isBinary() {
			add(s.tableTerms(f, assignment))
		}
	}
	return before, now
}

func (s *state[C]) linearTerms(f *function[C], assignment []int32) (original, current C) {
	room, excess := s.counter[f.counts], -f.linear.Cap
	paid := max(-room, 0)
	for i, x := range f.scope {
		weight := f.linear.Weights[i][assignment[x]]
		excess, paid = excess+weight, paid+excessOf(weight, s.counter[int(f.counts)+1+i], room)
	}
	if excess = max(excess, 0); excess >= f.fatal {
		return multiword.Inf[C](), multiword.Inf[C]()
	}
	original = multiword.Mul(f.linear.Penalty, excess)
	return original, multiword.Sub(original, multiword.Mul(f.linear.Penalty, paid))
}

func (s *state[C]) tableTerms(f *function[C], assignment []int32) (original, current C) {
	var moved C
	entry := 0
	for i, x := range f.scope {
		entry, moved = entry*int(s.variables[x].size)+int(assignment[x]), multiword.Add(moved, s.cell[f.moved[i]+assignment[x]])
	}
	if f.sparse == nil {
		return f.values[entry], multiword.Sub(f.values[entry], moved)
	}
	original = f.sparse.Default
	for t, value := range f.sparse.Values {
		matches := true
		for i, a := range f.sparse.Tuple(t) {
			matches = matches && a == assignment[f.scope[i]]
		}
		if matches {
			original = value
		}
	}
	return original, multiword.Sub(original, moved)
}
