package costnet

import (
	"context"
	"slices"
)

// Unfold returns an equivalent net of tables alone, or nil if that takes more
// than limit new entries or ctx ends. Each sparse or linear function becomes a
// chain: new variables, numbered after the old ones, hold the state of an
// automaton that reads the scope. An assignment of the old variables extends
// in only one way that is not bottom.
func Unfold[V comparable](ctx context.Context, n *Net[V], limit int) *Net[V] {
	if n.IsDense() {
		return n
	}
	out := &Net[V]{Algebra: n.Algebra, Sizes: slices.Clip(n.Sizes), Constant: n.Constant, Tables: slices.Clip(n.Tables)}
	for i := range n.Sparse {
		// The trie has an edge for each listed value, and its tables more entries.
		if len(n.Sparse[i].Tuples) > limit || !addChain(ctx, out, n.Sparse[i].Scope, trie(ctx, n, &n.Sparse[i]), &limit) {
			return nil
		}
	}
	for i := range n.Linear {
		if !addChain(ctx, out, n.Linear[i].Scope, counter(n, &n.Linear[i]), &limit) {
			return nil
		}
	}
	if out = Restrict(ctx, out, make([][]int32, len(out.Sizes))); ctx.Err() != nil {
		return nil
	}
	return out
}

// An automaton starts in state 0, and gives the next state and a value for
// reading value v at position i of its scope.
type automaton[V comparable] func(i int, state int64, v int) (int64, V)

// trie follows the listed tuples, and is in state -1 once it has left them. It
// lacks some if ctx ends.
func trie[V comparable](ctx context.Context, n *Net[V], s *Sparse[V]) automaton[V] {
	type edge struct {
		from  int64
		value int
	}
	next, leaves := make(map[edge]int64), make(map[int64]V)
	for t := 0; t < len(s.Values) && ctx.Err() == nil; t++ {
		var state int64
		for _, v := range s.Tuple(t) {
			e := edge{state, int(v)}
			if next[e] == 0 {
				next[e] = int64(len(next) + 1)
			}
			state = next[e]
		}
		leaves[state] = s.Values[t]
	}
	return func(i int, state int64, v int) (int64, V) {
		to, listed := next[edge{state, v}]
		switch {
		case state < 0:
			return -1, n.Algebra.Identity
		case !listed:
			return -1, s.Default
		case i == len(s.Scope)-1:
			return to, leaves[to]
		}
		return to, n.Algebra.Identity
	}
}

// counter keeps the sum so far. It pays for excess as it arises, and merges
// the sums that are too small ever to exceed the cap.
func counter[V comparable](n *Net[V], l *Linear[V]) automaton[V] {
	rest := make([]int64, len(l.Scope)+1)
	for i := len(l.Scope) - 1; i >= 0; i-- {
		rest[i] = rest[i+1] + slices.Max(l.Weights[i])
	}
	return func(i int, sum int64, v int) (int64, V) {
		sum += l.Weights[i][v]
		return max(min(sum, l.Cap), l.Cap-rest[i+1]), n.Algebra.Power(l.Penalty, sum-l.Cap)
	}
}

func addChain[V comparable](ctx context.Context, n *Net[V], scope []int, step automaton[V], limit *int) bool {
	type move struct {
		to    int
		value V
	}
	states := []int64{0}
	var previous []int // the variable that holds the state, except at the start
	for i, x := range scope {
		if ctx.Err() != nil || len(states) > *limit/n.Sizes[x] {
			return false
		}
		var moves []move
		var reached []int64
		number := make(map[int64]int)
		for _, state := range states {
			for v := range n.Sizes[x] {
				to, value := step(i, state, v)
				if _, known := number[to]; !known && value != n.Algebra.Bottom && i < len(scope)-1 {
					number[to], reached = len(reached), append(reached, to)
				}
				moves = append(moves, move{number[to], value})
			}
		}
		if len(reached) == 0 {
			reached = states[:1]
		}
		if len(moves) > *limit/len(reached) {
			return false
		}
		*limit -= len(moves) * len(reached)
		values := slices.Repeat([]V{n.Algebra.Bottom}, len(moves)*len(reached))
		for k, m := range moves {
			values[k*len(reached)+m.to] = m.value
		}
		n.Tables = append(n.Tables, Table[V]{append(previous, x, len(n.Sizes)), values})
		previous, states = []int{len(n.Sizes)}, reached
		n.Sizes = append(n.Sizes, len(reached))
	}
	return true
}
