package blocks

import (
	"math"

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
	for sweeps, plans := 0, 0; sweeps < tuning.SettledSweeps && plans < tuning.SettledPlans && !v.host.Stopped(); {
		v.stiffness = max(stiffness, tuning.PullStiffness*v.pull)
		v.sweep(n, 0)
		if v.spread() > tuning.SettledSpread && v.pull < tuning.MostPull*v.coarse {
			v.pull *= 1 + growth
			continue
		}
		sweeps++
		before := v.target()
		if v.offer(v.paths) {
			plans++
		}
		if v.target() < before {
			v.fruitless = 0
		}
	}
}

// spread measures how far the shares are from whole numbers.
func (v *diver) spread() (total float64) {
	for _, share := range v.shares {
		total += share * (1 - share)
	}
	return total
}
