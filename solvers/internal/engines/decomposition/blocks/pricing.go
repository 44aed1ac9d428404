package blocks

import (
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/engines/decomposition/diagram"
	"github.com/monoidgen/monoidgen/solvers/internal/engines/decomposition/form"
)

// node is what is left of the problem at one point of a search.
type node struct {
	// allowed says which literals are left. diagrams has, for each block, at least the
	// paths that are still of interest.
	allowed  []bool
	diagrams []*diagram.Diagram
	// duals are the best multipliers known, in cost per heaviest weight of each link.
	duals []float64
}

func (n *node) clone() *node {
	return &node{slices.Clone(n.allowed), slices.Clone(n.diagrams), slices.Clone(n.duals)}
}

// fix leaves one literal to its variable, unless that is ruled out too.
func (d *decomposition) fix(n *node, literal int) {
	x, allowed := d.variable[literal], n.allowed[literal]
	clear(n.allowed[d.first[x]:][:d.Size(x)])
	n.allowed[literal] = allowed
}

// path is an assignment of one block: the literal of each layer, and their cost with what
// the block's own rules charge.
type path struct {
	block    int
	literals []int32
	cost     int64
}

// pricer computes Lagrangian bounds in exact integers. Its costs are scaled.
type pricer struct {
	*decomposition
	host   form.Host
	walker *diagram.Walker
	// spent counts all effort so far.
	spent int

	multipliers, prices, through []int64
	// paths has the cheapest of each block at the last bound.
	paths      []path
	assignment []int
	// checking is the effort of pricing an assignment.
	checking int
}

func newPricer(d *decomposition, host form.Host, nodes int) *pricer {
	p := &pricer{decomposition: d, host: host, walker: diagram.NewWalker(nodes), multipliers: make([]int64, len(d.links))}
	p.prices, p.through = make([]int64, len(d.unary)), make([]int64, len(d.unary))
	p.assignment, p.checking = make([]int, d.Variables()), d.Variables()
	for _, t := range d.Tables {
		p.checking += 10 + len(t.Tuples)/2
	}
	for _, s := range d.Sums {
		p.checking += 10 + len(s.Terms)
	}
	for b, block := range d.blocks {
		p.paths = append(p.paths, path{block: b, literals: make([]int32, len(block.variables))})
	}
	return p
}

func (p *pricer) spend(steps int) {
	steps += p.walker.Steps
	p.spent, p.walker.Steps = p.spent+steps, 0
	p.host.Spend(steps)
}

// round sets the multiplier of a link from a dual, within what keeps a bound valid and
// free of overflow.
func (p *pricer) round(link int, dual float64) {
	l := &p.links[link]
	most := form.MostPrices / float64(len(p.links)) / l.extent
	switch wanted := dual / l.heaviest * float64(p.scale); {
	case wanted > 0:
		p.multipliers[link] = min(int64(min(wanted, most)), p.scaled(l.under))
	case wanted < 0:
		p.multipliers[link] = -min(int64(min(-wanted, most)), p.scaled(l.over))
	default:
		p.multipliers[link] = 0
	}
}

// roundAll sets every multiplier, and returns what the links' sides add to the bound.
func (p *pricer) roundAll(duals []float64) (sides int64) {
	for i, dual := range duals {
		p.round(i, dual)
		sides += p.multipliers[i] * p.links[i].side
	}
	p.spend(20 * len(duals))
	return sides
}

// price sets the prices of a block's literals from the multipliers.
func (p *pricer) price(n *node, b int) {
	block, steps := &p.blocks[b], 0
	for literal := block.first; literal < block.end; literal++ {
		price := int64(form.Forbidden)
		if n.allowed[literal] {
			price = p.unary[literal] * p.scale
			for _, t := range p.terms[literal] {
				price -= p.multipliers[t.link] * t.weight
			}
			steps += len(p.terms[literal])
		}
		p.prices[literal] = price
	}
	p.spend(2*steps + 3*(block.end-block.first))
}

// least returns the cost of a block's cheapest path at its prices, or Forbidden.
func (p *pricer) least(n *node, b int) int64 {
	return p.walker.Least(n.diagrams[b], p.prices[p.blocks[b].first:p.blocks[b].end])
}

// trace sets the path of the block whose least cost was found last.
func (p *pricer) trace(b int) *path {
	return p.adopt(b, p.walker.Path(p.paths[b].literals))
}

// adopt completes a block's path, whose literals the walker has just stored.
func (p *pricer) adopt(b int, charged int64) *path {
	path := &p.paths[b]
	path.cost = charged / p.scale
	for i := range path.literals {
		path.literals[i] += int32(p.blocks[b].first)
		path.cost += p.unary[path.literals[i]]
	}
	return path
}

func (p *pricer) scaled(cost int64) int64 {
	if cost == form.Forbidden {
		return cost
	}
	return cost * p.scale
}

// bound returns the bound of a node at some duals, and sets the paths. It returns
// Forbidden if a block has none.
func (p *pricer) bound(n *node, duals []float64) int64 {
	bound := p.roundAll(duals)
	for b := range p.blocks {
		p.price(n, b)
		least := p.least(n, b)
		if least == form.Forbidden {
			return least
		}
		p.trace(b)
		bound += least
	}
	return bound
}

// filter drops the literals and arcs that would raise a node's bound at its own duals by
// more than slack. Each block of the node has a path.
func (p *pricer) filter(n *node, slack int64) {
	p.roundAll(n.duals)
	for b, block := range p.blocks {
		p.price(n, b)
		limit := p.least(n, b) + slack
		p.walker.Through(p.through[block.first:block.end])
		for literal := block.first; literal < block.end; literal++ {
			n.allowed[literal] = p.through[literal] <= limit
		}
		n.diagrams[b] = p.walker.Within(limit)
	}
}

// target returns the most that an assignment may cost to beat the best known.
func (p *pricer) target() int64 {
	_, best := p.host.Best()
	return best - 1
}

// offer offers the assignment that has those paths, if it is the best so far. It returns
// its cost.
func (p *pricer) offer(paths []path) int64 {
	for _, path := range paths {
		for _, literal := range path.literals {
			x := p.variable[literal]
			p.assignment[x] = int(literal) - p.first[x]
		}
	}
	cost := p.Cost(p.assignment)
	if cost <= p.target() {
		p.host.Offer(p.assignment)
	}
	p.spend(p.checking)
	return cost
}

// prove claims a scaled bound of the root.
func (p *pricer) prove(bound int64) { p.host.Prove(form.Ceil(bound, p.scale)) }
