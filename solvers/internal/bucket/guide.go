package bucket

import (
	"github.com/monoidgen/monoidgen/solvers/internal/budget"
	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
)

// Guide arranges an elimination for a search down its pseudo-tree, after Kask
// and Dechter, "A general scheme for automatic generation of search heuristics"
// (2001). The messages that leave a subtree bound what it can add.
type Guide[V comparable] struct {
	*Elimination[V]
	// Nodes has one node for each variable, and last one for the whole problem.
	Nodes []Node[V]
}

// Node is a variable as a search sees it.
type Node[V comparable] struct {
	Bucket[V]
	Size     int
	Children []int32
	// Access has an entry for each function of the bucket.
	Access []Access
	// Leaving lists the messages that are made in this subtree and received
	// above it. The first Passing of them are made below this variable.
	Leaving []int32
	Passing int
	// Effort is about how many nanoseconds it takes to look all this up.
	Effort int
}

// Access finds a function's entries for the values of its bucket's variable.
type Access struct {
	terms []term
	// Step is the distance between the entries of consecutive values.
	Step int
}

type term struct{ variable, stride int }

// Base returns the entry for value 0, given the ancestors' values.
func (a *Access) Base(assignment []int) int {
	at := 0
	for _, t := range a.terms {
		at += assignment[t.variable] * t.stride
	}
	return at
}

// Guide returns the guide, or nil if the budget has no room for it. Releasing
// the elimination releases it.
func (e *Elimination[V]) Guide() *Guide[V] {
	n, sizes := len(e.Net.Sizes), e.Net.Sizes
	g := &Guide[V]{e, make([]Node[V], n+1)}
	made := make([][]int32, n+1)
	homes := make([]int, len(e.Messages))
	for _, m := range e.Messages {
		made[m.From], homes[m.ID] = append(made[m.From], m.ID), home(e.Tree, m.Scope)
	}
	children := e.Tree.Children()
	for i := range n + 1 {
		x, size := n, 1
		if i < n {
			x = e.Tree.Order[i]
			size = sizes[x]
		}
		node := &g.Nodes[x]
		*node = Node[V]{Bucket: e.Buckets[x], Size: size, Children: children[x], Access: make([]Access, len(e.Buckets[x].Functions))}
		for k, f := range node.Functions {
			node.Access[k] = newAccess(sizes, f.Scope, x)
			node.Effort += 5 + len(f.Scope) + size*(3+min(len(f.Values)>>12, 40))
		}
		for _, child := range node.Children {
			for _, id := range g.Nodes[child].Leaving {
				if homes[id] != x {
					node.Leaving = append(node.Leaving, id)
				}
			}
		}
		node.Passing, node.Leaving = len(node.Leaving), append(node.Leaving, made[x]...)
		node.Effort += 15*size + 3*len(node.Leaving)
		if !e.store.reserve(budget.Bytes[int32](cap(node.Leaving)) + int64(len(node.Functions)+2)*bytesPerFunction) {
			return nil
		}
	}
	return g
}

func newAccess(sizes, scope []int, x int) Access {
	a := Access{terms: make([]term, 0, max(0, len(scope)-1)), Step: costnet.Stride(sizes, scope, x)}
	stride := 1
	for i := len(scope) - 1; i >= 0; i-- {
		if scope[i] != x {
			a.terms = append(a.terms, term{scope[i], stride})
		}
		stride *= sizes[scope[i]]
	}
	return a
}
