package bins

import (
	"math"

	"github.com/monoidgen/monoidgen/solvers/internal/engines/decomposition/form"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// converge finds good prices for the root by the volume algorithm (Barahona and Anbil,
// 2000), and returns their bound.
func (s *searcher) converge(n *node) int64 {
	s.load(n)
	best := s.bound(n, n.prices)
	s.deflect(1)
	gain := max(float64(s.Span)*tuning.FirstGain, 1)
	for steps, failures := 0, 0; gain > tuning.LeastGain && steps < tuning.RootSteps && !s.halted(); steps++ {
		s.move(n.prices, gain)
		bound := s.bound(n, s.trial)
		s.deflect(tuning.RootDeflection)
		failures++
		if bound > best {
			best, failures, gain = bound, 0, gain*tuning.GainRise
			copy(n.prices, s.trial)
			s.host.Prove(form.Ceil(best, s.scale))
		} else if failures%tuning.GainPatience == 0 {
			gain *= tuning.GainFall
		}
	}
	return form.Ceil(best, s.scale)
}

// deflect moves the direction by some share toward the subgradient of the last bound.
func (s *searcher) deflect(share float64) {
	for _, x := range s.open {
		s.direction[x] += share * (float64(1-s.takers[x]) - s.direction[x])
	}
}

// move makes the trial prices by Polyak's step, which aims to gain that much.
func (s *searcher) move(from []float64, gain float64) {
	const leastNorm = 0.01
	norm := 0.0
	for _, x := range s.open {
		norm += s.direction[x] * s.direction[x]
	}
	step := gain / max(norm, leastNorm)
	for _, x := range s.open {
		s.trial[x] = from[x] + step*s.direction[x]
	}
}

// ascend improves the prices of the loaded node. It returns by how much its scaled bound
// at those prices is below the target, or a negative number if the node can be dropped.
func (s *searcher) ascend(n *node) (slack int64) {
	best := int64(math.MinInt64)
	copy(s.trial, n.prices)
	clear(s.disputes)
	share := 1.0
	for range tuning.NodeSteps {
		bound := s.bound(n, s.trial)
		s.harvest()
		if s.halted() || bound > s.target*s.scale {
			return -1
		}
		if bound > best {
			best = bound
			copy(n.prices, s.trial)
		}
		for _, x := range s.open {
			if s.takers[x] != 1 {
				s.disputes[x]++
			}
		}
		s.deflect(share)
		share = tuning.NodeDeflection
		s.move(s.trial, tuning.NodeGain*(float64(s.target*s.scale-bound)/float64(s.scale)+0.5))
	}
	return s.target*s.scale - s.bound(n, n.prices)
}

// harvest offers the packings of the last bound, if they make a better assignment.
func (s *searcher) harvest() {
	for _, x := range s.open {
		if s.takers[x] != 1 {
			return
		}
	}
	for _, x := range s.open {
		s.assignment[x] = int(s.took[x]) - s.First[x]
	}
	s.steps += len(s.Unary)
	if _, best := s.host.Best(); s.Cost(s.assignment) < best {
		s.host.Offer(s.assignment)
	}
}
