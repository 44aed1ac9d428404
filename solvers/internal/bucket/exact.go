package bucket

import (
	"context"
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/budget"
	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
	"github.com/monoidgen/monoidgen/solvers/internal/order"
)

// bytesPerFunction covers a function's scope and its place in a bucket.
const bytesPerFunction = 160

// ExactBytes returns the memory that Exact needs at most. It may be +Inf.
func ExactBytes[V comparable](sizes []int, tree *order.Tree) float64 {
	var live, peak float64
	received := make([]float64, len(sizes)+1)
	for _, x := range tree.Order {
		entries := tree.ContextSize(x)
		message := entries * float64(budget.Bytes[V](1))
		live += message + entries*float64(bitsFor(sizes[x]))/8 + bytesPerFunction
		if peak = max(peak, live); peak > 1e300 {
			break
		}
		live -= received[x]
		received[tree.Parent[x]] += message
	}
	return peak
}

// Exact runs bucket elimination on the tables of a net under a total order. It
// returns the best value and an assignment that has it, and the number of
// entries computed. It fails with budget.ErrFull, or the error of ctx.
func Exact[V comparable](ctx context.Context, net *costnet.Net[V], tree *order.Tree, c Config) (best V, assignment []int, entries int64, err error) {
	c.Limit, c.Sets = Limit{}, false
	e := newElimination(net, tree, c)
	defer e.Release()
	choices, scopes := make([]Choices, len(net.Sizes)), make([][]int, len(net.Sizes))
	for _, x := range tree.Order {
		parts := e.partition(ctx, x)
		if len(parts) == 0 {
			continue
		}
		if !e.store.reserve(int64(tree.ContextSize(x)) * int64(bitsFor(net.Sizes[x])) / 8) {
			return best, nil, e.Entries, budget.ErrFull
		}
		message, err := e.eliminate(ctx, x, &parts[0], &choices[x])
		if err != nil {
			return best, nil, e.Entries, err
		}
		scopes[x] = message.Scope
		for _, consumed := range e.Buckets[x].Functions[e.Buckets[x].Own:] {
			e.store.put(consumed.Values)
			consumed.Values = nil
		}
		e.mergeWithTwin(message)
	}
	assignment = make([]int, len(net.Sizes))
	for i := len(tree.Order) - 1; i >= 0; i-- {
		if x := tree.Order[i]; scopes[x] != nil {
			assignment[x] = choices[x].At(costnet.Index(net.Sizes, scopes[x], assignment))
		}
	}
	e.combineConstants(ctx) // under a total order there is always room
	return Join(e.algebra, e.bound), assignment, e.Entries, nil
}

// mergeWithTwin adds a large new message to one of the last that its bucket
// received, if that has the same layout, so that only one of them is held.
func (e *Elimination[V]) mergeWithTwin(message *Function[V]) {
	const recent = 8
	b := &e.Buckets[home(e.Tree, message.Scope)]
	last := len(b.Functions) - 1
	for _, twin := range b.Functions[max(b.Own, last-recent):last] {
		if len(message.Values) >= smallTable && slices.Equal(twin.Scope, message.Scope) {
			e.kernels.Combine(twin.Values, twin.Values, message.Values)
			e.store.put(message.Values)
			message.Values, b.Functions = nil, b.Functions[:last]
			return
		}
	}
}
