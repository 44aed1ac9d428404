package order

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// Tree is an elimination order with its pseudo-tree: every scope lies on one
// branch, and a variable is eliminated before its ancestors. A variable's
// context is the ancestors that its subtree shares a scope with.
type Tree struct {
	// Order lists the variables, the first to be eliminated first, and Rank
	// gives each variable's place in it.
	Order, Rank []int
	// Parent is the parent of each variable. That of a root is len(Order), which
	// stands for the whole problem.
	Parent []int
	// Width is the induced width: the size of the largest context.
	Width int
	// Entries is the total size of the buckets' products. It may be +Inf.
	Entries float64

	graph       *Graph
	bits        float64   // log2 of Entries
	contextBits []float64 // log2 of the number of assignments of each context
}

// Tree returns the pseudo-tree of an order, or nil if ctx ends first.
func (g *Graph) Tree(ctx context.Context, order []int) *Tree {
	t, _ := g.analyse(ctx, order, math.MaxInt64)
	return t
}

func (g *Graph) analyse(ctx context.Context, order []int, patience int64) (t *Tree, steps int64) {
	n := len(order)
	t = &Tree{graph: g, Order: order, Rank: make([]int, n), Parent: make([]int, n), contextBits: make([]float64, n)}
	for i, x := range order {
		t.Rank[x], t.Parent[x] = i, n
	}
	width := make([]int32, n)
	going := func() bool { return steps <= patience && ctx.Err() == nil }
	if !t.climb(going, func(x, ancestor int) {
		if t.Parent[x] == n {
			t.Parent[x] = ancestor
		}
		width[x]++
		t.contextBits[x] += g.bits[ancestor]
		steps++
	}) {
		return nil, steps
	}
	var largest, scaled float64
	for x := range n {
		t.Width = max(t.Width, int(width[x]))
		largest = max(largest, t.contextBits[x]+g.bits[x])
	}
	for x := range n {
		scaled += math.Exp2(t.contextBits[x] + g.bits[x] - largest)
	}
	t.bits = largest + math.Log2(scaled)
	t.Entries = math.Exp2(t.bits)
	return t, steps + 8*int64(n)
}

// climb visits every pair of a variable and a member of its context, by rising
// rank of the member. It reads Parent[x] only after visiting x.
func (t *Tree) climb(going func() bool, visit func(x, ancestor int)) bool {
	seen := make([]int32, len(t.Order))
	for i, ancestor := range t.Order {
		if !going() {
			return false
		}
		for _, y := range t.graph.adjacent[ancestor] {
			for x := int(y); t.Rank[x] < i && seen[x] != int32(i+1); x = t.Parent[x] {
				seen[x] = int32(i + 1)
				visit(x, ancestor)
			}
		}
	}
	return true
}

// Contexts returns the context of each variable, nearest ancestor first, or
// nil for a context with more than 2^maxBits assignments.
func (t *Tree) Contexts(ctx context.Context, maxBits float64) [][]int32 {
	contexts := make([][]int32, len(t.Order))
	t.climb(func() bool { return ctx.Err() == nil }, func(x, ancestor int) {
		if t.contextBits[x] <= maxBits {
			contexts[x] = append(contexts[x], int32(ancestor))
		}
	})
	return contexts
}

// Children returns the children of each variable, and last the roots. The
// child with the most work below it comes last.
func (t *Tree) Children() [][]int32 {
	n := len(t.Order)
	count, work := make([]int, n+1), make([]float64, n+1)
	for _, x := range t.Order {
		count[t.Parent[x]]++
		work[x] += math.Exp2(min(t.contextBits[x], 900))
		work[t.Parent[x]] += work[x]
	}
	children, slab := make([][]int32, n+1), make([]int32, n)
	for x := range children {
		children[x], slab = slab[:0:count[x]], slab[count[x]:]
	}
	for _, x := range t.Order {
		children[t.Parent[x]] = append(children[t.Parent[x]], int32(x))
	}
	for _, list := range children {
		slices.SortStableFunc(list, func(x, y int32) int { return cmp.Compare(work[x], work[y]) })
	}
	return children
}

// ContextSize returns the number of assignments of the context of x: the size
// of its exact message. It may be +Inf.
func (t *Tree) ContextSize(x int) float64 { return math.Round(math.Exp2(t.contextBits[x])) }
