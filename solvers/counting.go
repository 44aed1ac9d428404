package solvers

import (
	"errors"
	"fmt"
	"slices"

	"github.com/monoidgen/monoidgen/internal/rule"
)

// Term is what one variable adds to a sum that [AtMost], [AtLeast], [Exactly]
// or [Between] keeps in range. [Count] and [Var.Weigh] make terms.
type Term struct {
	ref
	weights []rule.Term // those that are not 0, with no position
	// untaken has the printed form of each counted value that none of the
	// variables counted with this one can take.
	untaken []string
	err     error
}

// Weigh returns the term that adds weight(v) when x takes the value v.
// Weights may be negative.
func (x Var[T]) Weigh(weight func(T) int) Term {
	return x.ref.weigh(weight == nil, func(v int) int { return weight(x.at(v)) })
}

func (r ref) weigh(missing bool, weight func(v int) int) Term {
	t := Term{ref: r, err: r.usable()}
	if t.err == nil && missing {
		t.err = fmt.Errorf("the weight function of variable %q is nil", r.name())
	}
	for v := 0; t.err == nil && v < r.size(); v++ {
		if w := weight(v); w != 0 {
			t.weights = append(t.weights, rule.Term{Value: int32(v), Weight: int64(w)})
		}
	}
	return t
}

// Count returns terms that add up to the number of vars that take one of the
// given values. A variable that can take none of them never counts. A value that
// no variable of the whole problem can take is a fault, as it is likely a typo.
func Count[T comparable](vars []Var[T], values ...T) []Term {
	terms, unseen := make([]Term, len(vars)), slices.Clone(values)
	for i, x := range vars {
		terms[i] = x.Weigh(func(v T) int {
			if !slices.Contains(values, v) {
				return 0
			}
			unseen = slices.DeleteFunc(unseen, func(u T) bool { return u == v })
			return 1
		})
	}
	var untaken []string
	for _, v := range unseen {
		untaken = append(untaken, fmt.Sprint(v))
	}
	for i := range terms {
		if terms[i].untaken = untaken; len(values) == 0 {
			terms[i].err = errors.New("no value to count was given to Count")
		}
	}
	return terms
}

// AtMost asks that terms add up to n or less. The penalty is combined once for
// each unit over; bottom makes the constraint hard.
func AtMost[V comparable](name string, n int, terms []Term, penalty V) Constraint[V] {
	return withValues(newSum(name, terms, rule.NoMin, int64(n), n), penalty)
}

// AtLeast asks that terms add up to n or more. The penalty is combined once
// for each unit short; bottom makes the constraint hard.
func AtLeast[V comparable](name string, n int, terms []Term, penalty V) Constraint[V] {
	return withValues(newSum(name, terms, int64(n), rule.NoMax, n), penalty)
}

// Exactly asks that terms add up to n. The penalty is combined once for each
// unit over or short; bottom makes the constraint hard.
func Exactly[V comparable](name string, n int, terms []Term, penalty V) Constraint[V] {
	return Between(name, n, n, terms, penalty)
}

// Between asks that terms add up to at least lo and at most hi. The penalty is
// combined once for each unit out of range; bottom makes the constraint hard.
func Between[V comparable](name string, lo, hi int, terms []Term, penalty V) Constraint[V] {
	return withValues(newSum(name, terms, int64(lo), int64(hi), lo, hi), penalty)
}

// Capacity asks that the items which take the value bin fit in it: that their
// sizes add up to capacity or less, where items[i] has the size sizes[i]. The
// penalty is combined once for each unit over; bottom makes the constraint hard.
func Capacity[V, T comparable](name string, bin T, capacity int, items []Var[T], sizes []int, penalty V) Constraint[V] {
	return withValues(newCapacity(name, Count(items, bin), sizes, capacity), penalty)
}

func newCapacity(name string, counts []Term, sizes []int, capacity int) draft {
	if len(sizes) != len(counts) {
		return newDraft(name, nil).failed(fmt.Errorf("it has %d sizes for %d items", len(sizes), len(counts)))
	}
	for k, t := range counts {
		for i := range t.weights {
			t.weights[i].Weight = int64(sizes[k])
		}
		if sizes[k] == 0 {
			counts[k].weights = nil
		}
	}
	return newSum(name, counts, rule.NoMin, int64(capacity), capacity)
}

// newSum keeps terms between least and most. Its closed sides are given again as bounds.
func newSum(name string, terms []Term, least, most int64, bounds ...int) draft {
	scope := make([]ref, len(terms))
	for i, t := range terms {
		if t.err != nil {
			return newDraft(name, nil).failed(t.err)
		}
		scope[i] = t.ref
	}
	d := newDraft(name, scope)
	if d.err != nil {
		return d
	}
	for _, n := range bounds {
		if n := int64(n); n < -rule.MaxWeight || n > rule.MaxWeight {
			return d.failed(fmt.Errorf("its bound %d is beyond ±2^60", n))
		}
	}
	sum := &rule.Sum{Min: least, Max: most}
	d.stated.Scope, d.stated.Rule = d.stated.Scope[:0], sum
	for _, t := range terms {
		for _, label := range t.untaken {
			if !slices.Contains(d.untaken, label) {
				d.untaken = append(d.untaken, label)
			}
		}
		for _, w := range t.weights {
			w.Position = int32(len(d.stated.Scope))
			sum.Terms = append(sum.Terms, w)
		}
		if len(t.weights) > 0 { // A variable that never counts would only widen the scope.
			d.stated.Scope = append(d.stated.Scope, t.index)
		}
	}
	switch {
	case !sum.InRange():
		return d.failed(errors.New("its weights can add up to more than 2^60"))
	case least > most:
		return d.failed(fmt.Errorf("no sum is between %d and %d", least, most))
	}
	return d
}
