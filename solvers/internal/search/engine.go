// Package search is what the engines and the scheduler share: the interface of
// an engine, the task that it is given, and the ledger of solutions and bounds.
//
// Whatever crosses this interface is stated in the variables and the algebra of
// the problem as it was given, however an engine has restated it for itself.
package search

import (
	"context"

	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// Engine is one method of finding solutions or bounds. It works in turns, and
// keeps its place between them. Making one must be cheap: its set-up belongs in
// its first turn.
type Engine interface {
	// Profile names the engine, and says how to schedule it.
	Profile() Profile
	// Turn spends about t.Effort, and returns soon after ctx ends. An error
	// refuses the problem, and ends the solve.
	Turn(ctx context.Context, t Turn) (Report, error)
	// Release gives the engine's memory back to the budget. No turn follows.
	Release()
}

// Profile is all that the scheduler knows of an engine.
type Profile struct {
	// Name appears in the statistics.
	Name string
	tuning.Share
	// SetUp is about the effort that it takes before it can find anything. The
	// engine waits until it has earned that, so an easy problem never pays it.
	SetUp int64
	// HeadStart is effort that it has from the beginning, where it is likely to finish at once.
	HeadStart int64
	// Bulky says that it holds so much memory that it should go once a method of another kind has far outdone it.
	Bulky bool
	// HeedsLimits says that it is of use after the best values have turned out to break a limit.
	HeedsLimits bool
}

// Turn is a slice of a solve. Effort is counted in steps of about a nanosecond,
// and never in time, so that a run on one thread is reproducible.
type Turn struct {
	// Effort is for all Threads together.
	Effort  int64
	Threads int
	// Spent is the effort of the engine's earlier turns, and Granted what it was
	// offered in them. Turns stay short, so work that cannot be sliced, such as
	// building a table, may take about that much. Later turns pay for it.
	Spent, Granted int64
	// To takes what the engine finds. It is the same in each of its turns.
	To *Account
}

// Report says what a turn took.
type Report struct {
	Effort int64
	// Nodes counts search nodes or moves, and Entries table entries computed.
	Nodes, Entries int64
	// Closed counts the parts of the space that it has finished with, which no bound shows.
	Closed int
	// Retired says that the engine has nothing more to give.
	Retired bool
	// Promising says that at its present pace it would soon close its gap, or that
	// it is on a planned run whose results come at the end.
	Promising bool
	// Preparing says that it is a prover on the way to its first bound, and cannot be judged yet.
	Preparing bool
}
