package local

import (
	"math"

	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// weighting keeps the hard rules about as light as they can be while the search
// still comes back to plans. One step of breaking a rule costs the hard scale,
// which all rules share, times a factor of the rule's own, which is at least 1.
type weighting struct {
	// astray counts the epochs since one ended with no rule broken.
	astray int
	// forgotten is the rule whose factor faded last.
	forgotten int
}

// resetWeights makes one step cost the same in every hard rule.
func (w *worker) resetWeights() {
	for r := range w.g.Rules {
		w.state.SetWeight(int32(r), 1/w.g.Rules[r].Step)
	}
	w.astray = 0
	w.state.Effort += effortPerWeight * int64(len(w.g.Rules))
}

// adaptWeights ends an epoch of annealing. The pace scales how fast weights fall.
func (w *worker) adaptWeights(pace float64) {
	s := w.state
	w.astray++
	w.hardScale *= 1 + pace*tuning.LocalWeightFall*tuning.LocalFeasibleShare
	if len(s.Broken.Rules) == 0 {
		w.astray = 0
		w.hardScale *= 1 - pace*tuning.LocalWeightFall
	}
	heaviest := tuning.LocalHeaviest * (w.reach + w.hot)
	w.hardScale = min(max(w.hardScale, tuning.LocalPrecision*w.frozen), heaviest)
	rise := min(tuning.LocalWeightRise*(1+float64(w.astray)/tuning.LocalAstrayEpochs), tuning.LocalSteepestRise)
	rise *= min(1, tuning.LocalRisingRules/float64(len(s.Broken.Rules)))
	for _, r := range s.Broken.Rules {
		s.SetWeight(r, min(s.Weight(r)*(1+rise), heaviest/w.hardScale))
	}
	s.Effort += effortPerWeight * int64(len(s.Broken.Rules))
	w.forget(pace*tuning.LocalForgetting, tuning.LocalForgottenRules)
}

// forget lets the factors of the next few rules fade toward 1, by as much as a rate
// for each call comes to since their last turn.
func (w *worker) forget(rate float64, rules int) {
	rules = min(rules, len(w.g.Rules))
	kept := math.Exp(-rate * float64(len(w.g.Rules)) / float64(rules))
	for range rules {
		w.forgotten = (w.forgotten + 1) % len(w.g.Rules)
		r, step := int32(w.forgotten), w.g.Rules[w.forgotten].Step
		if factor := w.state.Weight(r) * step; factor > 1+tuning.LocalWeightRise {
			w.state.SetWeight(r, math.Pow(factor, kept)/step)
		}
	}
	w.state.Effort += effortPerWeight * int64(rules)
}
