// Package blocks solves problems whose variables fall into blocks that only sums link,
// such as the rows of a roster, by branch and price (Barnhart, Johnson, Nemhauser,
// Savelsbergh and Vance, 1998).
//
// With a multiplier on each link, a block's best assignment is a cheapest path in its
// decision diagram. Frank-Wolfe steps bring the multipliers near their best, and a linear
// program over the paths found so far finishes them. The search then asks whether any
// assignment costs at most a target just above the bound, and raises the target when none
// does. Dives find assignments meanwhile.
//
// Invariant: a literal or an arc is dropped only if no assignment with it meets the
// target.
package blocks

import (
	"github.com/monoidgen/monoidgen/solvers/internal/engines/decomposition/diagram"
	"github.com/monoidgen/monoidgen/solvers/internal/engines/decomposition/form"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// Solve searches until the problem is solved, the host stops it, or it has nothing more
// to try. It returns at once if the problem is not of this kind.
func Solve(p *form.Problem, host form.Host, seed uint64) {
	d := decompose(p, host)
	if d == nil {
		return
	}
	root, nodes, arcs := &node{duals: make([]float64, len(d.links))}, 0, 0
	for _, cost := range d.unary {
		root.allowed = append(root.allowed, cost != form.Forbidden)
	}
	for _, b := range d.blocks {
		root.diagrams = append(root.diagrams, b.diagram)
		nodes, arcs = max(nodes, b.diagram.Nodes()), arcs+b.diagram.Size()
	}
	// Filtered diagrams at least halve, so those on a branch are about as large as the root's.
	if !host.Reserve(diagram.WalkerBytes(nodes) + 4*int64(arcs)) {
		return
	}
	pricer := newPricer(d, host, nodes)
	v, g := &diver{mixture: newMixture(pricer, seed)}, newGenerator(pricer)
	if g == nil {
		v.converge(root, tuning.RootSweeps, func() {})
		for v.fruitless < tuning.FruitlessDives && !host.Stopped() {
			v.dive(root)
		}
		return
	}
	v.converge(root, tuning.RootSweeps, func() { g.addPaths(true) })
	v.dive(root)
	if best, _ := host.Best(); best != nil {
		g.seed(root, best)
	}
	newTree(g, v, root).search()
}
