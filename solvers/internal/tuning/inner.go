package tuning

// Searches on mini-buckets.
const (
	// CachedNodes is the least that a subproblem must have taken for a look-up to be
	// cheaper than solving it again.
	CachedNodes = 2
	// NodesPerCachePair sizes the cache for the share of nodes that get stored.
	NodesPerCachePair = 8
	// CacheBits caps the cache at the size where misses in memory outweigh its hits.
	CacheBits = 26
	// TeamUnits is enough branches to keep threads even, and few enough for each to walk
	// past them all.
	TeamUnits = 1 << 14
)

// Elimination.
const (
	// PartitionSamples is how many entries of exact / μ judge a partition. More seldom
	// change the choice.
	PartitionSamples = 48
	// GuidedFunctions caps the bucket that is partitioned by residuals, whose scoring is
	// quadratic.
	GuidedFunctions = 64
	// LargestMask caps a table whose forbidden entries are copied to other mini-buckets.
	LargestMask = 1 << 12
	// LargestChecked caps a product whose every entry is checked before cost moves out of
	// it.
	LargestChecked = 1 << 14
	// HopelessDegree is the number of neighbours from which no table fits, so that care
	// over the order is wasted.
	HopelessDegree = 160
	// SweepEvery is the number of tries among which two orders are a breadth-first sweep, which wins only on
	// grids.
	SweepEvery = 16
)

// The steps of presolve.
const (
	// CheapElimination caps the entries read to eliminate a variable that has two
	// neighbours.
	CheapElimination = 1 << 15
	// PresolveRounds caps the passes of one turn. Later ones remove few values.
	PresolveRounds = 12
	// ShiftPatience round trips that gain little end the shifting.
	ShiftPatience = 2
	// NegligibleShift is the share of the gap below which a round trip gains little.
	NegligibleShift = 1.0 / 256
)

// Branching with soft arc consistency.
const (
	// ScannedVariables caps the choice of a variable, so that a node's cost does not grow
	// with the problem.
	ScannedVariables = 1 << 12
	// HalvedDomain is the size above which halving a domain prunes more than trying one
	// value.
	HalvedDomain = 10
	// RevisedEntries is the size above which a table of three or more variables waits for
	// smaller domains.
	RevisedEntries = 1 << 12
	// LongestBacktracking caps a dive, so that the best open node still gets its turn.
	LongestBacktracking = 1 << 14
)

// Cliques, clauses and the relaxation.
const (
	// CliqueVertices keeps the matrix of conflicts in the cache.
	CliqueVertices = 1 << 11
	// CliqueDensity is the share of pairs that must conflict. Below it, elimination does
	// better.
	CliqueDensity = 0.05
)
