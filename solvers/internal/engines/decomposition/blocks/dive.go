package blocks

import (
	"math"
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/engines/decomposition/diagram"
	"github.com/monoidgen/monoidgen/solvers/internal/engines/decomposition/form"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// diver finds assignments. It rewards each literal by its share in the mixture, more with
// every sweep, until each block has settled on one path.
type diver struct {
	*mixture
	// dives counts its dives, and fruitless those since one improved on the best known.
	dives, fruitless int
}

// dive looks for a good assignment in a node. After the first, dives vary their settings.
func (v *diver) dive(n *node) {
	stiffness, growth := tuning.DiveStiffness*v.coarse, tuning.PullGrowth
	if v.dives > 0 {
		least := min(v.fine, stiffness) / 2
		stiffness = least * math.Pow(2*stiffness/least, v.rng.Float64())
		growth /= math.Pow(tuning.DiveSlowness, v.rng.Float64())
	}
	v.dives++
	v.fruitless++
	if !v.start(n, stiffness) {
		return
	}
	v.pull = tuning.FirstPull * stiffness
	// A block that holds a resource at its limit may never settle, so a stalled spread ends it too.
	for sweeps, earlier := 1, math.Inf(1); v.pull < tuning.MostPull*v.coarse && !v.host.Stopped(); sweeps++ {
		v.stiffness = max(stiffness, tuning.PullStiffness*v.pull)
		v.sweep(n, 0)
		v.pull *= 1 + growth
		spread := v.spread()
		if spread < tuning.SettledSpread {
			break
		}
		if sweeps%tuning.StallSweeps == 0 && v.pull > stiffness {
			if spread > tuning.StalledSpread*earlier && spread < float64(2*len(v.blocks)) {
				break
			}
			earlier = spread
		}
	}
	v.polish(n, growth)
}

// polish goes on from a settled mixture, and offers its paths while they get better.
func (v *diver) polish(n *node, growth float64) {
	best, patience := int64(form.Forbidden), tuning.SettledPlans
	for sweeps := 1; sweeps <= tuning.SettledSweeps && patience > 0 && !v.host.Stopped(); sweeps++ {
		v.sweep(n, 0)
		v.pull *= 1 + growth
		for b := 0; b < len(v.blocks) && sweeps%tuning.SweepsPerMending == 0; b++ {
			v.mend(n, b)
		}
		target, cost := v.target(), v.offer(v.paths)
		switch {
		case cost < best:
			best, patience = cost, tuning.SettledPlans
		case cost != form.Forbidden:
			patience--
		}
		if cost <= target {
			v.fruitless = 0
		}
	}
}

// mend moves a block whose path breaks a resource to a path that keeps to them all, if it
// finds one.
func (v *diver) mend(n *node, b int) {
	block, literals := &v.blocks[b], v.paths[b].literals
	if !slices.ContainsFunc(block.resources, func(r diagram.Resource) bool { return !r.Admits(literals, block.first) }) {
		return
	}
	v.cheapest(n, b)
	if charged, found := v.walker.Beam(block.resources, tuning.BeamWidth, literals); found {
		v.step(block, v.adopt(b, charged), 1)
	}
}

// spread measures how far the shares are from whole numbers.
func (v *diver) spread() (total float64) {
	for _, share := range v.shares {
		total += share * (1 - share)
	}
	return total
}
