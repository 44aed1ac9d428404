package diagram

import (
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/engines/decomposition/form"
)

// Walker finds paths. A price is given for each literal, and Forbidden rules it out.
type Walker struct {
	// Steps counts the arcs and nodes that it has visited.
	Steps int

	diagram *Diagram
	prices  []int64
	// The least cost from each node to the end, and from the start to each node.
	below, above []int64
}

// NewWalker returns a walker for diagrams of up to that many nodes.
func NewWalker(nodes int) *Walker {
	return &Walker{below: make([]int64, nodes+widest), above: make([]int64, nodes+widest)}
}

// WalkerBytes returns the size of such a walker.
func WalkerBytes(nodes int) int64 { return 16 * int64(nodes+widest) }

// window returns the costs from a node on, as an array that any arc can index.
func window(costs []int64, first int) *[widest]int64 { return (*[widest]int64)(costs[first:]) }

func fill(costs []int64) {
	for i := range costs {
		costs[i] = form.Forbidden
	}
}

// Least returns the least cost of a path with its prices, or Forbidden if there is
// none. The other methods go on from a call that found one.
func (w *Walker) Least(d *Diagram, prices []int64) int64 {
	w.diagram, w.prices = d, prices
	w.below[d.nodes-1] = 0
	for i := len(d.layers) - 1; i >= 0; i-- {
		l := &d.layers[i]
		here, next := window(w.below, l.first), window(w.below, l.first+l.width)
		fill(here[:l.width])
		for k := range l.groups {
			g := &l.groups[k]
			if _, cost := g.cheapest(prices); cost < unreached {
				pull(here, next, g.arcs, cost)
				w.Steps += len(g.arcs)
			}
		}
		w.Steps += l.width/2 + groupArcs*len(l.groups)
	}
	if w.below[0] >= unreached {
		return form.Forbidden
	}
	return w.below[0]
}

// pull is the inner loop of pricing. Inlined, it would not keep its values in registers.
//
//go:noinline
func pull(here, next *[widest]int64, arcs []arc, cost int64) {
	for _, a := range arcs {
		here[a.from] = min(here[a.from], next[a.to]+cost)
	}
}

// Path stores the literal of each layer on a cheapest path, and returns what the rules
// charge for it.
func (w *Walker) Path(literals []int32) (charged int64) {
	node := uint16(0)
	for i, l := range w.diagram.layers {
		for k := range l.groups {
			g := &l.groups[k]
			literal, cost := g.cheapest(w.prices)
			if to, ok := g.follow(node); ok && cost+w.below[l.first+l.width+int(to)] == w.below[l.first+int(node)] {
				literals[i], node, charged = literal, to, charged+g.cost
				break
			}
		}
		w.Steps += 2 * groupArcs * len(l.groups)
	}
	return charged
}

// Through stores for each literal the least cost of a path that takes it, or Forbidden.
func (w *Walker) Through(costs []int64) {
	fill(costs)
	fill(w.above[:w.diagram.nodes])
	w.above[0] = 0
	for _, l := range w.diagram.layers {
		here, next, rest := window(w.above, l.first), window(w.above, l.first+l.width), window(w.below, l.first+l.width)
		for k := range l.groups {
			g := &l.groups[k]
			_, cost := g.cheapest(w.prices)
			if cost >= unreached {
				continue
			}
			least := int64(form.Forbidden)
			for _, a := range g.arcs {
				next[a.to] = min(next[a.to], here[a.from]+cost)
				least = min(least, here[a.from]+rest[a.to])
			}
			for _, literal := range g.literals {
				if through := least + g.cost + w.prices[literal]; through < unreached {
					costs[literal] = min(costs[literal], through)
				}
			}
			w.Steps += 2*len(g.arcs) + groupArcs
		}
	}
}

// Within returns a diagram that has every path whose cost with its prices is at most a
// limit. It has only arcs of such paths, or is the same diagram if that would keep more
// than half of the nodes. It follows a call of Through, and the limit is at least the
// least cost.
func (w *Walker) Within(limit int64) *Diagram {
	old := w.diagram
	d, names := &Diagram{layers: make([]layer, len(old.layers)), nodes: 1}, make([]uint16, old.nodes)
	for i, l := range old.layers {
		kept := &d.layers[i]
		for node := l.first; node < l.first+l.width; node++ {
			if w.above[node]+w.below[node] <= limit {
				names[node] = uint16(kept.width)
				kept.width++
			}
		}
		kept.first, d.nodes = d.nodes-1, d.nodes+kept.width
	}
	w.Steps += 2 * old.nodes
	if 2*d.nodes > old.nodes {
		return old
	}
	var arcs []arc
	for i, l := range old.layers {
		for k := range l.groups {
			g := &l.groups[k]
			_, cost := g.cheapest(w.prices)
			arcs = arcs[:0]
			for _, a := range g.arcs {
				if from, to := l.first+int(a.from), l.first+l.width+int(a.to); w.above[from]+cost+w.below[to] <= limit {
					arcs = append(arcs, arc{names[from], names[to]})
				}
			}
			if len(arcs) > 0 {
				d.layers[i].groups = append(d.layers[i].groups, group{g.literals, g.cost, slices.Clone(arcs)})
				d.arcs += len(arcs) + groupArcs
			}
		}
	}
	w.Steps += 3*old.Size() + 4*d.Size()
	return d
}
