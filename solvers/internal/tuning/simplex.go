package tuning

// The engine that searches on the linear program.
const (
	// SimplexWeight pays for the program as well as for search.
	SimplexWeight = 2
	// SimplexSetUp is the effort of relaxing a problem, for each term of its sums and clauses.
	SimplexSetUp = 100
	// SimplexPreparation caps the effort for which it may put off being judged. A program that takes
	// longer is too slow to search on.
	SimplexPreparation = 1e9
	// SimplexBytes caps the model that is relaxed. The program takes about as much again.
	SimplexBytes = 40 << 20
	// FirstSpell is the effort of the first search from above, which has no cuts. A zone of a front
	// gets FirstZoneSpell, since there are many, and most are easy.
	FirstSpell     = 20e6
	FirstZoneSpell = 300e6
	// CheckedSpell is so short that the small problems of a checked solve reach every kind of search.
	CheckedSpell = 2000
	// The search from below begins with BelowShare spells, and none gets more than MostShare.
	BelowShare = 4
	MostShare  = 16
	// The first target from below is one part in FirstStride of the gap above the bound.
	FirstStride = 1024
	// A search near the best solution takes up to NearEffort. It first holds FirstHeld of the agreed
	// literals, and the share that it leaves free changes by the factor HeldStep.
	NearEffort = 100e6
	FirstHeld  = 0.9
	HeldStep   = 1.3
)

// The rows of the linear program in the search.
const (
	// A row that has been slack for RowPatience solves leaves the program, or for TopRowPatience
	// before the first decision, where each solve moves the point much farther.
	RowPatience    = 100
	TopRowPatience = 6
	// Rows leave only when one in IdleShare can, and columns when one in FixedShare has been
	// fixed, since either costs a pass over the matrix.
	IdleShare  = 8
	FixedShare = 8
	// RowsPerRound, and half as many as there are, may enter at once. More are mostly made
	// slack by the others.
	RowsPerRound = 500
	// ScanShare keeps the search for broken rows in the tree to one part in so many of the effort.
	ScanShare = 5
)

// Cuts.
const (
	// The rounds end after CutRounds, or after CutStalls in a row that each add less than
	// CutGain of what all have gained.
	CutRounds = 50
	CutStalls = 3
	CutGain   = 0.02
	// Before the first decision, cuts may take FirstCutting and twice the effort of the program
	// without them. Later they get one part in CutShare.
	FirstCutting = 20e6
	CutShare     = 8
	// RoundEffort is for each kind of cut in one round, so that a turn stays short.
	RoundEffort = 3e6
	// TableauRows caps the Gomory cuts that are tried in a round, and CutsPerRound those of all
	// kinds that are taken.
	TableauRows  = 50
	CutsPerRound = 100
	// A Gomory cut may have CutTerms, and one column in CutDensity. Denser ones slow every
	// pivot by more than they gain.
	CutTerms   = 200
	CutDensity = 10
	// A cut that is broken by less than LeastCutDepth, or that makes an angle with a better one
	// whose cosine is above CutCosine, hardly moves the point.
	LeastCutDepth = 1e-3
	CutCosine     = 0.9
	// CutPatience is the number of solves for which an unused cut is kept.
	CutPatience = 1000
)

// Branching on the linear program.
const (
	// ReliableGains observations of each branch make a pseudo-cost good enough to go without probes.
	ReliableGains = 2
	// GainMemory is about how many observations a pseudo-cost averages, so that it follows the search.
	GainMemory = 32
	// A choice ends after ProbeLookahead candidates that are no better. ProbePivots are enough to
	// rank them.
	ProbeLookahead = 8
	ProbePivots    = 25
	// Probes get FirstProbing, since the first decisions matter most, and then one part in ProbeShare.
	FirstProbing = 20e6
	ProbeShare   = 3
	// UpwardBias favours setting a variable to 1, which decides more than setting it to 0.
	UpwardBias = 4
	// DegreeWeight is how many millionths of a mean pseudo-cost each implication of a variable counts for.
	DegreeWeight = 100
	// A dive gives up after DiveConflicts. The search between dives has FirstTreeConflicts at first,
	// and twice as many each time.
	DiveConflicts      = 5
	FirstTreeConflicts = 100
)
