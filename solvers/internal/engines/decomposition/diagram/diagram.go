// Package diagram compiles the rules on a sequence of variables into a layered
// decision diagram, and finds its cheapest paths under prices on the values.
//
// Each rule is an automaton. The diagram is multiplied by one after the other, and
// reduced after each (Bergman, Cire, van Hoeve and Hooker, "Decision Diagrams for
// Optimization", 2016).
//
// Invariant: the paths are the assignments that the rules allow, and the costs along
// a path add up to what the rules charge for it.
package diagram

import (
	"cmp"
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/engines/decomposition/form"
)

// Diagram has a layer for each variable. Its literals are numbered layer by layer.
// Nothing changes it, so blocks with the same rules share one.
type Diagram struct {
	layers      []layer
	nodes, arcs int
}

// layer has the nodes from first on, of which it has at least one, and their arcs.
type layer struct {
	first, width int
	groups       []group
}

// group holds the arcs that have one cost, and that each of some literals can take.
// They are sorted by the node that they leave.
type group struct {
	literals []int32
	cost     int64
	arcs     []arc
}

type arc struct{ from, to uint16 }

const (
	// widest is the most nodes in a layer.
	widest = 1 << 16
	// groupArcs is the number of arcs that take as much time and memory as a group.
	groupArcs = 20
	// unreached is below Forbidden by more than negative prices can take off it.
	unreached = form.Forbidden / 2
)

// Size returns about how many arcs a pass over the diagram is worth. Each takes four
// bytes.
func (d *Diagram) Size() int { return d.arcs + d.nodes/2 }

// Nodes returns the number of nodes.
func (d *Diagram) Nodes() int { return d.nodes }

// cheapest returns the group's best literal, and the cost of an arc with it.
func (g *group) cheapest(prices []int64) (literal int32, cost int64) {
	literal = g.literals[0]
	for _, other := range g.literals[1:] {
		if prices[other] < prices[literal] {
			literal = other
		}
	}
	return literal, prices[literal] + g.cost
}

// follow returns where the group's arc from a node leads, if it has one.
func (g *group) follow(node uint16) (to uint16, ok bool) {
	at, found := slices.BinarySearchFunc(g.arcs, node, func(a arc, from uint16) int { return cmp.Compare(a.from, from) })
	if !found {
		return 0, false
	}
	return g.arcs[at].to, true
}
