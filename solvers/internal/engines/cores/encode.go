package cores

import (
	"context"
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
	"github.com/monoidgen/monoidgen/solvers/internal/multiword"
	"github.com/monoidgen/monoidgen/solvers/internal/sat"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// Size returns about how many literals the clauses of a net have, or -1 if its
// costs are so varied that each core would gain almost nothing.
func Size[C multiword.Int](net *costnet.Net[C]) int {
	var zero C
	var distinct []C
	literals := 0
	count := func(arity int, values ...C) bool {
		last := zero
		for _, c := range values {
			if c == zero {
				continue
			}
			if literals += arity + 1; c != last && !slices.Contains(distinct, c) {
				if distinct = append(distinct, c); len(distinct) > tuning.DistinctCosts {
					return false
				}
			}
			last = c
		}
		return true
	}
	for _, t := range net.Tables {
		if !count(len(t.Scope), t.Values...) {
			return -1
		}
	}
	for _, s := range net.Sparse {
		if literals += 2 * len(s.Tuples); !count(0, s.Values...) {
			return -1
		}
	}
	for _, l := range net.Linear {
		for _, weights := range l.Weights {
			for _, w := range weights {
				literals += 2 * int(min(w, 1))
			}
		}
	}
	for _, size := range net.Sizes {
		literals += 8 * size
	}
	return literals
}

func (s *Search[C]) encode(ctx context.Context, net *costnet.Net[C]) {
	s.values = make([][]sat.Literal, len(net.Sizes))
	for x, size := range net.Sizes {
		s.values[x] = s.encodeVariable(size)
	}
	point := make([]int, len(net.Sizes))
	for _, t := range net.Tables {
		if ctx.Err() != nil {
			return
		}
		s.encodeTable(net.Sizes, t, point)
	}
	for i := 0; i < len(net.Sparse) && ctx.Err() == nil; i++ {
		s.encodeSparse(&net.Sparse[i])
	}
	for i := 0; i < len(net.Linear) && ctx.Err() == nil; i++ {
		s.encodeLinear(&net.Linear[i])
	}
}

// encodeVariable returns a literal for each value, of which exactly one is true.
func (s *Search[C]) encodeVariable(size int) []sat.Literal {
	switch size {
	case 1:
		return []sat.Literal{sat.True}
	case 2:
		l := s.solver.NewLiteral()
		return []sat.Literal{l.Not(), l}
	}
	literals := make([]sat.Literal, size)
	for v := range literals {
		literals[v] = s.solver.NewLiteral()
		for _, other := range literals[:v] {
			if size > tuning.PairwiseValues {
				break
			}
			s.solver.AddClause(other.Not(), literals[v].Not())
		}
	}
	if s.solver.AddClause(literals...); size > tuning.PairwiseValues {
		s.solver.AddSum(ones(literals), 1)
	}
	return literals
}

func ones(literals []sat.Literal) []sat.Term {
	terms := make([]sat.Term, len(literals), len(literals)+1)
	for i, l := range literals {
		terms[i] = sat.Term{Literal: l, Weight: 1}
	}
	return terms
}

// scale has a literal for each cost of a function, which says that the function
// costs at least that. Each pays the step from the cost below.
type scale[C multiword.Int] struct {
	costs   []C
	atLeast []sat.Literal
}

func (s *Search[C]) newScale(values []C, more ...C) scale[C] {
	var below C
	var sc scale[C]
	for _, list := range [2][]C{values, more} {
		for _, c := range list {
			if c != below && multiword.Less(c, s.ceiling) && !slices.Contains(sc.costs, c) {
				sc.costs = append(sc.costs, c)
			}
		}
	}
	slices.SortFunc(sc.costs, multiword.Compare)
	for i, c := range sc.costs {
		sc.atLeast = append(sc.atLeast, s.solver.NewLiteral())
		if s.charge(sc.atLeast[i], multiword.Sub(c, below), nil); i > 0 {
			s.solver.AddClause(sc.atLeast[i].Not(), sc.atLeast[i-1])
		}
		below = c
	}
	return sc
}

// pay returns the literal that pays a positive cost: false, if that forbids.
func (sc scale[C]) pay(cost C) sat.Literal {
	if i := slices.Index(sc.costs, cost); i >= 0 {
		return sc.atLeast[i]
	}
	return sat.True.Not()
}

func (s *Search[C]) encodeTable(sizes []int, t costnet.Table[C], point []int) {
	var zero C
	costly := func(c C) bool { return c != zero }
	if v := slices.IndexFunc(t.Values, costly); len(t.Scope) == 1 && v >= 0 && !slices.ContainsFunc(t.Values[v+1:], costly) {
		s.charge(s.values[t.Scope[0]][v], t.Values[v], nil)
		return
	}
	sc := s.newScale(t.Values)
	clause := make([]sat.Literal, len(t.Scope)+1)
	for _, c := range t.Values {
		if c != zero {
			for i, x := range t.Scope {
				clause[i] = s.values[x][point[x]].Not()
			}
			clause[len(t.Scope)] = sc.pay(c)
			s.solver.AddClause(clause...)
		}
		costnet.Next(sizes, t.Scope, point)
	}
}

// encodeSparse pays the default unless a listed tuple that costs less is chosen.
func (s *Search[C]) encodeSparse(f *costnet.Sparse[C]) {
	var zero C
	sc := s.newScale(f.Values, f.Default)
	excuses, clause := []sat.Literal{sc.pay(f.Default)}, make([]sat.Literal, len(f.Scope)+1)
	for t, c := range f.Values {
		for i, v := range f.Tuple(t) {
			clause[i] = s.values[f.Scope[i]][v].Not()
		}
		if clause[len(f.Scope)] = sc.pay(c); c != zero {
			s.solver.AddClause(clause...)
		}
		if multiword.Less(c, f.Default) {
			chosen := s.solver.NewLiteral()
			for _, l := range clause[:len(f.Scope)] {
				s.solver.AddClause(chosen.Not(), l.Not())
			}
			excuses = append(excuses, chosen)
		}
	}
	if f.Default != zero {
		s.solver.AddClause(excuses...)
	}
}

// encodeLinear raises the cap by literals that pay for it: first by single
// units, in order, and then by powers of two.
func (s *Search[C]) encodeLinear(l *costnet.Linear[C]) {
	var terms []sat.Term
	for i, x := range l.Scope {
		for v, w := range l.Weights[i] {
			if w > 0 {
				terms = append(terms, sat.Term{Literal: s.values[x][v], Weight: w})
			}
		}
	}
	limit, most := l.Cap, min(l.MaxExcess(), multiword.Fits(l.Penalty, s.ceiling))
	for count, units, previous := 0, int64(1), sat.True; limit-l.Cap < most; count++ {
		paid := s.solver.NewLiteral()
		if count < tuning.SingleUnits {
			s.solver.AddClause(paid.Not(), previous)
		} else {
			units *= 2
		}
		s.charge(paid, multiword.Mul(l.Penalty, units), nil)
		terms, limit, previous = append(terms, sat.Term{Literal: paid.Not(), Weight: units}), limit+units, paid
	}
	s.solver.AddSum(terms, limit)
}
