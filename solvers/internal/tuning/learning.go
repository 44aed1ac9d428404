package tuning

// Clause learning. The numbers are the usual ones of MiniSat, Glucose and CaDiCaL.
const (
	// ActivityDecay lets a variable's conflicts fade within some dozens of later ones.
	ActivityDecay = 0.95
	// FirstMode is the number of conflicts before the first change of mode. Later modes
	// are longer, so that a long search loses little by changing.
	FirstMode = 1000
	// A focused run ends after ShortestRun conflicts, once the glue of the last FastGlue
	// clauses is RestartMargin times that of the last SlowGlue.
	ShortestRun   = 8
	FastGlue      = 32
	SlowGlue      = 8192
	RestartMargin = 1.1
	// StableRun is the unit of the Luby sequence by which a stable run ends.
	StableRun = 128
	// Learnt clauses are thinned after FirstReduction conflicts, and then after
	// ReductionGrowth more each time.
	FirstReduction  = 2000
	ReductionGrowth = 100
	// A clause of at most KeptGlue levels and KeptSize literals stays for good, and one of
	// LastingGlue levels twice as long as others.
	KeptGlue    = 2
	KeptSize    = 64
	LastingGlue = 6
	// MinimiseDepth is how far back a literal is traced to show that a clause can do without it.
	MinimiseDepth = 64
)

// Stating a problem for clause learning.
const (
	// ClausesPerValue is how many costly entries a table may have for each value of its variables,
	// and still be clauses. Beyond that its propagator is smaller and deduces more.
	ClausesPerValue = 4
	// SharedSets is the size of a domain up to which rules share the literal of a set of its values.
	// Finding it takes time with that size.
	SharedSets = 128
	// SetShare is the inverse of the share of a domain from which a set of values gets a literal.
	SetShare = 4
	// SingleUnits of a sum's excess get a cap each, which makes good cores. A larger excess is paid by
	// LeadingUnits single units and then in binary.
	SingleUnits  = 64
	LeadingUnits = 8
	// PrecedenceLiterals caps the literals that order one class of interchangeable values. The first
	// variables decide nearly all of the order.
	PrecedenceLiterals = 1 << 13
	// SymmetryTries caps the sets of values that are checked in one family, each in a pass over its rules.
	SymmetryTries = 8
	// BoxedCost is the effort of one operation of an algebra on boxed values.
	BoxedCost = 80
)

// The engines that learn clauses.
const (
	LearningWeight = 1
	CoreWeight     = 1
	// CoreHeadStart is for hard rules with at most FewCosts sizes of cost. Cores prove many of those before
	// another engine has set up.
	CoreHeadStart = 24e6
	FewCosts      = 16
	// TablesFirst is the effort of a round by which these engines start on a sum of tables. The engines for
	// tables prove most of those sooner.
	TablesFirst = 24e6
	// EncodingSetUp is the effort of stating a problem, for each byte that its model takes.
	EncodingSetUp = 2
	// ReadingSetUp is added for each value of its constraints.
	ReadingSetUp = 10
	// ClauseBytes caps the model of a problem that is not mostly clauses. Proofs on a larger one are
	// out of reach. A model of up to SmallSolver bytes is allowed under any budget.
	ClauseBytes = 48 << 20
	SmallSolver = 1 << 20
	// MinorBytes is the size of a model with counts from which learning without a linear program gets nowhere on a sum.
	MinorBytes = 12 << 20
	// PricingCost is the effort of pricing a model twice, for each constraint.
	PricingCost = 60
	// A front of up to ZoneFactors measures is searched by zones, until there are MostZones. Their
	// number grows with a power of the number of points.
	ZoneFactors = 4
	MostZones   = 1 << 12
	// ZoneEffort is what a zone may take before the others have had their turn. It grows ZoneGrowth times when
	// none is left, so that little is lost by starting a zone again.
	ZoneEffort = 200e6
	ZoneGrowth = 8
	// SpreadRange is the range of an objective from which a front may be so long that its first points
	// should be spread out.
	SpreadRange = 1 << 10
)

// Cores.
const (
	// Shrinking a core may take ShrinkLeast, and ShrinkCore times what finding it took. ShrinkTries tries
	// may take as long as finding it. So an easy core is shrunk by little more than propagation.
	ShrinkLeast = 1e6
	ShrinkCore  = 20
	ShrinkTries = 2
	// TalliedTerms is the highest bound on a count that is stated by a tally, whose clauses grow with its square.
	TalliedTerms = 32
)
