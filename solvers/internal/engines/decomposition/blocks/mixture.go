package blocks

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/engines/decomposition/form"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// mixture is a fractional assignment: in each block, a weighted mean of paths. It moves by
// block-coordinate Frank-Wolfe steps on an augmented Lagrangian (Swoboda and Kolmogorov,
// "MAP inference via block-coordinate Frank-Wolfe algorithm", 2019). The duals answer each
// block's step before the next block takes its own, so blocks do not all rush to one link.
type mixture struct {
	*pricer
	rng *rand.Rand
	// shares has the weight of each literal, and costs the mean cost of each block.
	shares, costs []float64
	// By link: how far its total is below its side, its dual when the sweep began and now,
	// and a scratch value that is zero between steps.
	shortfall, centre, duals, change []float64
	order                            []int
	// stiffness is by how much a dual rises for each unit of shortfall.
	stiffness float64
	// pull is a reward for a literal with a whole share. It drives shares to 0 or 1.
	pull float64
}

func newMixture(p *pricer, seed uint64) *mixture {
	byLink := func() []float64 { return make([]float64, len(p.links)) }
	m := &mixture{
		pricer: p, rng: rand.New(rand.NewPCG(seed, 1)), shares: make([]float64, len(p.unary)), costs: make([]float64, len(p.blocks)),
		shortfall: byLink(), centre: byLink(), duals: byLink(), change: byLink(),
	}
	m.order = m.rng.Perm(len(p.blocks))
	return m
}

// start takes the duals of a node, and one path in each block. It reports false if some
// block has none.
func (m *mixture) start(n *node, stiffness float64) bool {
	clear(m.shares)
	clear(m.costs)
	copy(m.centre, n.duals)
	for i := range m.links {
		m.shortfall[i] = m.links[i].goal()
	}
	m.stiffness, m.pull = stiffness, 0
	return m.sweep(n, 1)
}

// respond sets the dual of a link from its shortfall.
func (m *mixture) respond(link int) {
	low, high := m.links[link].limits()
	m.duals[link] = max(low, min(m.centre[link]+m.stiffness*m.shortfall[link], high))
	m.round(link, m.duals[link])
}

// sweep moves each block toward its cheapest path, by at least that part of the way. It
// reports false if some block has no path.
func (m *mixture) sweep(n *node, leastStep float64) bool {
	for i := range m.links {
		m.respond(i)
	}
	m.rng.Shuffle(len(m.order), func(i, j int) { m.order[i], m.order[j] = m.order[j], m.order[i] })
	for _, b := range m.order {
		if !m.cheapest(n, b) {
			return false
		}
		m.step(&m.blocks[b], m.trace(b), leastStep)
	}
	copy(m.centre, m.duals)
	// Where the duals of a sum's two sides cancel, they only lower the bound.
	for i := 1; i < len(m.links); i++ {
		if both := min(m.centre[i-1], -m.centre[i]); both > 0 && m.links[i].sum == m.links[i-1].sum {
			m.centre[i-1], m.centre[i] = m.centre[i-1]-both, m.centre[i]+both
		}
	}
	m.spend(20 * len(m.links))
	return true
}

// cheapest prices a block with the pull, and reports whether it has a path.
func (m *mixture) cheapest(n *node, b int) bool {
	block, most := &m.blocks[b], form.MostPrices/float64(len(m.shares))
	m.price(n, b)
	for literal := block.first; literal < block.end; literal++ {
		if n.allowed[literal] {
			m.prices[literal] -= int64(min(m.pull*m.shares[literal]*float64(m.scale), most))
		}
	}
	return m.least(n, b) != form.Forbidden
}

// step moves a block toward a path, for as long as that lowers its cost at the duals.
func (m *mixture) step(block *block, to *path, least float64) {
	shares, gain, steps := m.shares[block.first:block.end], m.costs[to.block]-float64(to.cost), 0
	for i, share := range shares {
		if share > 0 {
			gain -= m.pull * share * share
			for _, t := range m.terms[block.first+i] {
				m.change[t.link] -= share * float64(t.weight)
			}
			steps += 4 + 2*len(m.terms[block.first+i])
		}
	}
	for _, literal := range to.literals {
		gain += m.pull * m.shares[literal]
		for _, t := range m.terms[literal] {
			m.change[t.link] += float64(t.weight)
		}
	}
	norm := math.SmallestNonzeroFloat32
	for _, i := range block.links {
		m.change[i] /= m.links[i].heaviest
		gain, norm = gain+m.duals[i]*m.change[i], norm+m.change[i]*m.change[i]
	}
	step := max(least, min(tuning.Overstep*gain/(m.stiffness*norm), 1))
	m.costs[to.block] += step * (float64(to.cost) - m.costs[to.block])
	for i, share := range shares {
		if shares[i] = share * (1 - step); shares[i] < tuning.LeastShare {
			shares[i] = 0
		}
	}
	for _, literal := range to.literals {
		m.shares[literal] += step
	}
	for _, i := range block.links {
		if change := step * m.change[i]; change != 0 {
			m.shortfall[i] -= change
			m.respond(int(i))
			steps += 15
		}
		m.change[i] = 0
	}
	m.spend(steps + 4*len(shares) + 6*len(block.links))
}

// converge improves the duals of a node in that many sweeps, and proves their bounds. It
// calls late after each of the last sweeps, whose paths are good ones.
func (m *mixture) converge(n *node, sweeps int, late func()) {
	best := m.bound(n, n.duals)
	m.prove(best)
	if !m.start(n, tuning.FirstStiffness*m.coarse) {
		return
	}
	softening := math.Pow(tuning.LastStiffness/tuning.FirstStiffness, 1/float64(sweeps))
	for left := sweeps - 1; left >= 0 && !m.host.Stopped(); left-- {
		m.stiffness *= softening
		m.sweep(n, 0)
		if left < tuning.LateSweeps {
			late()
		}
		if left%tuning.SweepsPerBound != 0 {
			continue
		}
		if bound := m.bound(n, m.centre); bound > best {
			best, n.duals = bound, slices.Clone(m.centre)
			m.prove(best)
		}
	}
}
