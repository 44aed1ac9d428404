package blocks

import (
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/engines/decomposition/form"
	"github.com/monoidgen/monoidgen/solvers/internal/engines/decomposition/master"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

type column = master.Column[path]

// generator finds the best duals by column generation. Its program mixes paths: it has a
// row for each link, and then one for each block, whose paths add up to 1.
type generator struct {
	*pricer
	program *master.Program[path]
	rows    int
	trial   []float64
	totals  []float64 // by link, and zero between uses
}

// newGenerator returns nil if the program would be too large.
func newGenerator(p *pricer) *generator {
	rows, layers := len(p.links)+len(p.blocks), p.Variables()/len(p.blocks)
	if rows > tuning.MasterRows || !p.host.Reserve(int64(rows*(8*rows+(tuning.ColumnsPerRow+3)*(128+16*layers)))) {
		return nil
	}
	sides := slices.Repeat([]float64{1}, rows)
	for i := range p.links {
		sides[i] = p.links[i].goal()
	}
	return &generator{pricer: p, program: master.New[path](sides), rows: rows, trial: make([]float64, len(p.links)), totals: make([]float64, len(p.links))}
}

// bar bars the paths that a node rules out, and the slacks of the blocks. Those in the basis
// stay, at a surcharge, until the program finds something cheaper.
func (g *generator) bar(n *node, surcharge float64) {
	for _, c := range g.program.Columns[2*len(g.links):] {
		p := &c.Payload
		c.Cost, c.Barred = float64(p.cost), p.literals == nil || slices.ContainsFunc(p.literals, func(l int32) bool { return !n.allowed[l] })
		switch {
		case p.literals == nil:
			c.Cost = surcharge * tuning.Steepening
		case c.Barred:
			c.Cost += surcharge
		}
	}
	g.spend(40 * len(g.program.Columns))
}

// confine keeps the program's duals within a radius of a node's, by making the slacks of
// the links cheaper (Marsten, Hogan and Blankenship, 1975).
func (g *generator) confine(n *node, radius float64) {
	for i, dual := range n.duals {
		low, high := g.links[i].limits()
		g.program.Columns[2*i].Cost, g.program.Columns[2*i+1].Cost = min(high, dual+radius), -max(low, dual-radius)
	}
}

// cheats reports whether the program's point uses a slack that confine has made cheaper,
// and whether it uses a barred column.
func (g *generator) cheats() (cheap, barred bool) {
	for c, value := range g.program.Basis {
		switch {
		case value < tuning.Fraction:
		case c.Barred:
			barred = true
		case c.Payload.literals == nil:
			low, high := g.links[c.Entries[0].Row].limits()
			if c.Entries[0].Value < 0 {
				high = -low
			}
			cheap = cheap || c.Cost < high
		}
	}
	return cheap, barred
}

// addPaths adds the pricer's paths to the program: all, or those that improve it. It
// returns their number.
func (g *generator) addPaths(all bool) (added int) {
	var entries []master.Entry
	for _, p := range g.paths {
		for _, literal := range p.literals {
			for _, t := range g.terms[literal] {
				g.totals[t.link] += float64(t.weight)
			}
		}
		entries = entries[:0]
		for _, i := range g.blocks[p.block].links {
			if g.totals[i] != 0 {
				entries = append(entries, master.Entry{Row: i, Value: float32(g.totals[i] / g.links[i].heaviest)})
				g.totals[i] = 0
			}
		}
		entries = append(entries, master.Entry{Row: int32(len(g.links) + p.block), Value: 1})
		if c := (column{Entries: entries, Cost: float64(p.cost)}); all || g.program.Improves(&c) {
			p.literals = slices.Clone(p.literals)
			g.program.Add(&column{Entries: slices.Clone(entries), Cost: c.Cost, Payload: p})
			added++
		}
		g.spend(100 + 10*len(p.literals) + len(g.blocks[p.block].links))
	}
	return added
}

// seed adds the paths of an assignment to the program.
func (g *generator) seed(root *node, assignment []int) {
	n := root.clone()
	for x, v := range assignment {
		g.fix(n, g.first[x]+v)
	}
	if g.bound(n, n.duals) != form.Forbidden {
		g.addPaths(true)
	}
}

// reoptimise solves the program, and returns its scaled cost.
func (g *generator) reoptimise() float64 {
	if len(g.program.Columns) > (2+tuning.ColumnsPerRow)*g.rows {
		g.program.Trim(tuning.ColumnsPerRow * g.rows / 2)
	}
	g.program.Solve(tuning.PivotsPerRow*g.rows, func() bool {
		g.spend(g.program.Steps / 2)
		g.program.Steps = 0
		return !g.host.Stopped()
	})
	return g.program.Objective() * float64(g.scale)
}

// relax improves the duals of a node, and returns its scaled bound at them. It ends once
// that is above a target, or near the most that it can be. If the bound is not above the
// target, the pricer's paths are paths of the node.
func (g *generator) relax(n *node, target func() int64, improved func(bound int64)) int64 {
	best := g.bound(n, n.duals)
	over := func() bool { return best > target()*g.scale || g.host.Stopped() }
	if over() {
		return best
	}
	surcharge, radius := tuning.FirstSurcharge*g.coarse, tuning.FirstRadius*g.coarse
	g.bar(n, surcharge)
	g.addPaths(true)
	for round := 0; round < tuning.PricingRounds && !over() && max(surcharge, radius) < tuning.MostSteepness*float64(g.Span+1); round++ {
		g.confine(n, radius)
		cost, before, added := g.reoptimise(), best, 0
		// Duals halfway to the best so far give better paths than the program's own
		// (Wentges, 1997), but only its own show that no path improves it.
		for _, own := range [...]float64{0.5, 1} {
			if added > 0 || over() || cost-float64(best) < tuning.Convergence*float64(g.scale) {
				break
			}
			for i, dual := range n.duals {
				g.trial[i] = dual + own*(g.program.Duals[i]-dual)
			}
			if bound := g.bound(n, g.trial); bound > best {
				best = bound
				copy(n.duals, g.trial)
				improved(best)
			}
			added = g.addPaths(false)
		}
		switch cheap, barred := g.cheats(); {
		case added > 0:
			if cheap && float64(best-before) > tuning.GoodStep*(cost-float64(before)) {
				radius *= tuning.Widening
			}
		case barred:
			surcharge *= tuning.Steepening
			g.bar(n, surcharge)
		case cheap:
			radius *= tuning.Steepening
		default:
			return best
		}
	}
	return best
}
