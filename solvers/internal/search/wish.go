package search

import "github.com/monoidgen/monoidgen/solvers/internal/seam"

// Wish says which assignments to list: those that have one of Targets, or if there
// are none, those that no value of a front is as good as.
type Wish struct {
	Targets []seam.Value
	// Front is asked again after each assignment and each pause, and may only rise.
	Front func() []seam.Value
	// Found takes an assignment of the problem, and reports whether to go on. It may
	// be given one again, until Settled reports that the search must not restart.
	Found   func(assignment []int) bool
	Settled func() bool
	// Pause is told now and then of the effort so far, and reports whether to go on.
	Pause func(spent int64) bool
}
