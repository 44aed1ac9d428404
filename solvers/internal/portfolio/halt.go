package portfolio

import (
	"context"
	"sync/atomic"

	"github.com/monoidgen/monoidgen/solvers/internal/search"
)

// haltable is the context of the engines. It also ends when the ledger says that
// they should stop, or the scheduler does. Only Err tells that it has ended.
type haltable struct {
	context.Context
	ledger *search.Ledger
	// pastProof says that work goes on once the solutions are complete.
	pastProof bool
	// until, unless it is nil, ends it once the best solution passes a test.
	until   func(best search.Solution) bool
	version atomic.Int64 // of the ledger, when until was last asked
	halted  atomic.Bool
}

func (h *haltable) halt() { h.halted.Store(true) }

func (h *haltable) Err() error {
	if h.until != nil {
		if version := h.ledger.Version(); h.version.Swap(version) != version && h.until(h.ledger.Best()[0]) {
			h.halt()
		}
	}
	if h.halted.Load() || h.ledger.Stopped() || h.ledger.Over() && !h.pastProof {
		return context.Canceled
	}
	return h.Context.Err()
}
