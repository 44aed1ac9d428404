package local

import (
	"context"
	"math"
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// cooling is the schedule of a run. The temperature falls geometrically from hot
// to cold, and in the last stretch from cold to frozen.
type cooling struct {
	hot, cold, frozen float64
}

func between(from, to, progress float64) float64 { return from * math.Pow(to/from, progress) }

func (c *cooling) temperature(progress float64) float64 {
	if progress < tuning.LocalQuenchFrom {
		return between(c.hot, c.cold, progress/tuning.LocalQuenchFrom)
	}
	return between(c.cold, c.frozen, (min(progress, 1)-tuning.LocalQuenchFrom)/(1-tuning.LocalQuenchFrom))
}

// calibrate sets the temperatures of a run, and the first weights of the rules.
func (w *worker) calibrate(ctx context.Context) {
	w.softScale, w.rebate = 1, 0
	w.resetWeights()
	finest := max(w.finest, tuning.LocalPrecision)
	w.frozen = tuning.LocalFrozen * finest
	if w.usesPrices() {
		w.calibrateByPrices()
		return
	}
	w.hardScale = w.reach + 1
	w.hot = tuning.LocalHot * max(w.typicalChange(ctx), finest)
	if w.finest < w.coarsest {
		w.hot = max(w.hot, tuning.LocalHot*w.coarsest)
	}
	w.hot = max(w.hot, tuning.LocalLeastHot*finest)
	w.cold = w.frozen
	if len(w.g.Palette.Parts) == 1 {
		negligible := tuning.LocalNegligible * math.Abs(w.state.Soft) / float64(len(w.g.Movable))
		w.cold = max(w.frozen, min(negligible, w.hot/tuning.LocalLeastCooling))
	}
	w.hardScale = tuning.LocalFirstWeight * w.hot
}

// typicalChange returns what a random move typically changes the soft cost by, or
// 0 if none changes it.
func (w *worker) typicalChange(ctx context.Context) float64 {
	var all []float64
	w.allowance = math.Inf(-1)
	for i := 0; i < tuning.LocalSamples && ctx.Err() == nil; i++ {
		w.cursor = w.random.below(len(w.g.Movable))
		if !w.propose(&w.repertoire.operators[i%len(w.repertoire.operators)], -1) {
			continue
		}
		if change := math.Abs(w.cost.Soft); change > w.frozen {
			all = append(all, change)
		}
		w.drop()
	}
	slices.Sort(all)
	if len(all) == 0 {
		return 0
	}
	return all[int(tuning.LocalTypicalRank*float64(len(all)))]
}

// usesPrices reports whether this run anneals on reduced costs.
func (w *worker) usesPrices() bool {
	return w.engine.prices != nil && w.engine.prices.Typical > 0
}

// calibrateByPrices takes the temperatures from the reduced costs, and makes an
// overrun dearer than the capacity that it saves elsewhere.
func (w *worker) calibrateByPrices() {
	prices := w.engine.prices
	typical := prices.Typical
	w.hot, w.cold = tuning.LocalPricedHot*typical, tuning.LocalPricedCold*typical
	w.frozen = min(w.frozen, w.cold)
	w.hardScale = tuning.LocalFirstWeight * w.hot
	for r, multiplier := range prices.Multipliers {
		w.hardScale += 2 * tuning.LocalFirstSlack * math.Abs(multiplier) * w.g.Rules[r].Step / float64(len(w.g.Rules))
	}
}

// anneal makes moves at the temperature that the progress of the run calls for,
// and then adapts the weights.
func (w *worker) anneal(context.Context) phase {
	s, progress := w.state, w.progress()
	if progress >= 1 && (len(s.Broken.Rules) == 0 || progress >= 1+tuning.LocalOvertime) {
		return w.endRun()
	}
	temperature := w.temperature(progress)
	if w.usesPrices() {
		w.rebate = 1 - between(tuning.LocalFirstSlack, tuning.LocalLastSlack, min(progress, 1))
	}
	for i, until := 0, s.Effort+tuning.LocalSlice; i < tuning.LocalEpoch && s.Effort < until; i += tuning.LocalBurst {
		r := w.pickRule()
		for range tuning.LocalBurst {
			kept := w.try(r, temperature, nil)
			if kept {
				r = -1
			}
		}
	}
	w.adaptWeights()
	return (*worker).anneal
}

// pickRule returns the rule that the next move is for, or -1 for none.
func (w *worker) pickRule() int32 {
	switch s, u := w.state, w.random.uniform(); {
	case u <= tuning.LocalBrokenFocus && len(s.Broken.Rules) > 0:
		return oneOf(&w.random, s.Broken.Rules)
	case u > 1-tuning.LocalChargedFocus && len(s.Charged.Rules) > 0:
		return oneOf(&w.random, s.Charged.Rules)
	}
	return -1
}
