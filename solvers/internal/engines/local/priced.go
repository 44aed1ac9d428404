package local

import (
	"math"

	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// pricing says which runs anneal on reduced costs. They all do while that pays,
// but the prices of a weak relaxation can lead away from every good plan.
type pricing struct {
	// priced describes the present run.
	priced bool
	// misleading says that the last run to improve a plan went without prices.
	misleading bool
}

// choosePricing decides for the run that is about to begin. After a stall, every
// second run that is not fitted to a deadline tries the other way.
func (w *worker) choosePricing() {
	other := w.stalled >= tuning.LocalStalledRuns && w.stalled%2 == 0 && w.ends.IsZero()
	w.priced = w.engine.prices != nil && w.misleading == other
}

// calibrateByPrices takes the temperatures from the reduced costs, and makes an
// overrun dearer than the capacity that it saves elsewhere.
func (w *worker) calibrateByPrices() {
	prices := w.engine.prices
	typical := max(prices.Typical, tuning.LocalLeastTypical*w.finest)
	w.hot, w.cold = tuning.LocalPricedHot*typical, tuning.LocalPricedCold*typical
	w.frozen = min(w.frozen, w.cold)
	w.hardScale = tuning.LocalFirstWeight * w.hot
	for r, multiplier := range prices.Multipliers {
		w.hardScale += 2 * tuning.LocalFirstSlack * math.Abs(multiplier) * w.g.Rules[r].Step / float64(len(w.g.Rules))
	}
}
