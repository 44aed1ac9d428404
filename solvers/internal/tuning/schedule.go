// Package tuning is the table of the numbers that steer a solve, each with its
// reason. None of them can change a proved value: they decide only how soon it
// comes. Effort is counted in steps of about a nanosecond.
package tuning

// Share says how the scheduler treats an engine.
type Share struct {
	Role Role
	// Weight is its effort in a round, as a multiple of the round's. The scheduler
	// scales it by how the engine is doing in its role.
	Weight float64
	// Beside says that it has little use for threads. If there are several, its turns
	// run beside those of the other engines.
	Beside bool
}

// Role is what an engine is judged by.
type Role uint8

// The roles.
const (
	// Steady engines keep their weight.
	Steady Role = iota
	// Prover engines get most effort while their bound is ahead.
	Prover
	// Improver engines get most effort while they improve the solutions or the bound.
	Improver
)

// Rounds.
const (
	// FirstRound is short enough that an easy problem never waits for a method that
	// does not suit it. Each round has twice the effort of the last.
	FirstRound = 3 << 19
	// LongestRound keeps a long solve sharing its solutions and bounds several
	// times a second.
	LongestRound = 1 << 26
	// LongestSetUpInLine is the longest that the other engines wait for one that
	// could run beside them. They often need what it prepares.
	LongestSetUpInLine = 1 << 23
	// ShortestTurn is about what it costs to switch between engines, a few times over.
	ShortestTurn = 1 << 16
	// WorthThreads is the least effort that repays waking other threads.
	WorthThreads = 1e6
)

// Provers.
const (
	// LeastStanding keeps a prover that is far behind in the race, since bounds
	// often jump late. Standing falls with the cube of the ratio of the gaps.
	LeastStanding = 1.0 / 16
	// TrialSetUps is how many times its set-up a prover may take for its first bound before it is judged.
	TrialSetUps = 4
	// Where bounds have no height, a prover is judged by its output after YieldTrial. It keeps LeastYield,
	// since a search of the whole front shows nothing until it ends.
	YieldTrial = 16e6
	LeastYield = 1.0 / 8
	// OutdoneGap is the share of a bulky prover's gap at which a decomposition has shown it to be of no use.
	OutdoneGap = 0.25
	// ClosingGain is the rise of a prover's bound while its effort last doubled, as a share of its gap,
	// with which it keeps its standing however far behind it is. Cores raise a bound in that way.
	ClosingGain = 0.5
	// A bound that closed HopefulGain of the gap while the effort last doubled may
	// close it all. If it closed less, the provers get less, down to LeastHope. They
	// are judged only after Patience, within which most proofs come.
	Patience    = 1 << 28
	HopefulGain = 0.15
	LeastHope   = 1.0 / 8
)

// Improvers.
const (
	// An improvement doubles an improver's weight, up to MostBoost times. Then it
	// falls as the effort since the improvement grows, down to LeastBoost times.
	// It keeps at least its plain weight on a run that it has planned, and while
	// there is no solution.
	MostBoost  = 4
	LeastBoost = 1.0 / 8
)

// What follows a proof.
const (
	// LimitsWeight is that of the tables once the best values have broken a limit. It is low because
	// their values are then boxed. They wait for LimitsWait, which is a few short runs of local search.
	LimitsWeight = 0.25
	LimitsWait   = 16e6
	// ListingTurn is how much effort one way to list assignments may be ahead of another.
	ListingTurn = 1 << 21
	// ResolveFactor is how many times the effort of the proof another solve may first take to find one more
	// assignment. It doubles when that is too little.
	ResolveFactor = 2
	// ConflictEffort, and ConflictEffortPerEntry for each entry of the problem, is what clause learning may
	// first take to decide a set of rules, before a whole solve is asked.
	ConflictEffort         = 30e6
	ConflictEffortPerEntry = 100
)

// The ledger.
const (
	// BoundValues caps a bound under a partial order, which is compared with the
	// whole front. Beyond it, neighbours are joined.
	BoundValues = 1 << 10
	// BoundPairs caps the work of intersecting two such bounds.
	BoundPairs = 1 << 12
)
