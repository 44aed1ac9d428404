package lower

import (
	"context"
	"slices"

	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/solvers/internal/budget"
	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
)

// side asks that a sum of weights be at most a cap, which may be negative. Each
// variable's least weight is 0, and most is the greatest sum.
type side struct {
	scope     []int
	weights   [][]int64
	cap, most int64
}

// sides restates the rules that have a penalty as sides. A rule is broken by as
// many units as its sides are together.
type sides struct {
	ctx       context.Context
	numbering *Numbering
	memory    *budget.Memory
	err       error

	rows    costnet.Rows
	charged int64 // for the rows
	row     []int64
}

// bytesPerRow is the memory of one variable in a side.
const bytesPerRow = 32

// going reports whether there is still time and memory.
func (s *sides) going() bool {
	if s.err == nil {
		s.err = s.ctx.Err()
	}
	return s.err == nil
}

// charge takes memory for what is about to be made, and for the rows so far.
func (s *sides) charge(bytes int64) bool {
	if s.err == nil && !s.memory.Insist(bytes+s.rows.Bytes-s.charged) {
		s.err = budget.ErrFull
	}
	s.charged = s.rows.Bytes
	return s.err == nil
}

// width returns the number of values that a scope has in the net.
func (s *sides) width(scope []int) (values int) {
	for _, x := range scope {
		values += s.numbering.size(x)
	}
	return values
}

func (s *sides) sum(scope []int, sum *rule.Sum) (list []side) {
	if sum.Max != rule.NoMax {
		list = append(list, s.side(scope, sum, 1, sum.Max))
	}
	if sum.Min != rule.NoMin {
		list = append(list, s.side(scope, sum, -1, -sum.Min))
	}
	return list
}

// side returns the side that keeps sign times a sum to a cap.
func (s *sides) side(scope []int, sum *rule.Sum, sign, limit int64) side {
	most := min(len(scope), len(sum.Terms))
	if !s.charge(bytesPerRow * int64(most)) {
		return side{}
	}
	out := side{scope: make([]int, 0, most), weights: make([][]int64, 0, most), cap: limit}
	for k, terms := range sum.Rows() {
		least, greatest := rule.Extremes(terms, s.numbering.size(scope[k]))
		if sign < 0 {
			least, greatest = -greatest, -least
		}
		if out.cap -= least; least < greatest {
			out.scope, out.weights = append(out.scope, s.numbering.variable(scope[k])), append(out.weights, s.weights(scope[k], terms, sign, least))
			out.most += greatest - least
		}
		if s.rows.Bytes > s.charged && !s.charge(0) {
			return side{}
		}
	}
	if slices.Equal(out.scope, scope) {
		out.scope = scope
	}
	return out
}

// weights returns the row of a variable of the problem: sign times its terms, less least.
func (s *sides) weights(x int, terms []rule.Term, sign, least int64) []int64 {
	size := s.numbering.size(x)
	if len(terms) == 1 {
		return s.rows.Odd(size, int(s.numbering.value(x, terms[0].Value)), sign*terms[0].Weight-least, -least)
	}
	s.row = s.row[:0]
	for range size {
		s.row = append(s.row, -least)
	}
	for _, t := range terms {
		s.row[s.numbering.value(x, t.Value)] += sign * t.Weight
	}
	return s.rows.Share(s.row)
}

// clause allows all but one of the values of a tuple.
func (s *sides) clause(scope []int, tuple []int32) []side {
	sum := rule.Sum{Min: rule.NoMin, Max: int64(len(scope) - 1)}
	for k, v := range tuple {
		sum.Terms = append(sum.Terms, rule.Term{Position: int32(k), Value: v, Weight: 1})
	}
	return s.sum(scope, &sum)
}

// distinct allows each key once: the number of variables that must change is the
// sum over the keys of the users of a key beyond its first.
func (s *sides) distinct(scope []int, d *rule.Distinct, hard bool) (list []side) {
	const bytesPerTerm, bytesPerKey = 24, 256
	values := int64(s.width(scope))
	// The terms are gone once their sides are made, so it is enough that they would fit.
	if s.memory.Free() < (bytesPerTerm+bytesPerRow)*values && !s.charge((bytesPerTerm+bytesPerRow)*values) {
		return nil
	}
	var counts []rule.Sum
	for k, x := range scope {
		for v := range s.numbering.size(x) {
			key := int(d.Key(k, v))
			if more := key + 1 - len(counts); more > 0 && s.charge(bytesPerKey*int64(more)) {
				counts = append(counts, make([]rule.Sum, more)...)
			}
			if s.err != nil {
				return nil
			}
			counts[key].Terms = append(counts[key].Terms, rule.Term{Position: int32(k), Value: int32(v), Weight: 1})
		}
		if !s.going() {
			return nil
		}
	}
	counts = slices.DeleteFunc(counts, func(c rule.Sum) bool { return c.Terms == nil })
	if hard && len(counts) < len(scope) {
		return []side{{cap: -1}}
	}
	for i := 0; i < len(counts) && s.going(); i++ {
		counts[i].Min, counts[i].Max = rule.NoMin, 1
		if hard && len(counts) == len(scope) { // a permutation uses every key, and saying so propagates more
			counts[i].Min = 1
		}
		list = append(list, s.sum(scope, &counts[i])...)
		counts[i].Terms = nil
	}
	return list
}
