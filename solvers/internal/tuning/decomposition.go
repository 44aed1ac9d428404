package tuning

// The decomposition engine.
const (
	// DecompositionWeight gives it about half of the effort while it improves the bound or the
	// plans. It is judged by both, since its dives go on after its bound has stalled.
	DecompositionWeight = 1.5
	// It starts after DecompositionWait, which an easy problem never earns, and after
	// DecompositionSetUp for each entry of the problem, which is what reading one takes.
	DecompositionWait  = 8e6
	DecompositionSetUp = 10
	// DecompositionRunUp is what a large roster takes to reach its bound and a first plan. Until
	// then, the engine keeps at least its plain weight.
	DecompositionRunUp = 4e9
	// DecompositionEntries is the size of problem beyond which it would not reach a useful
	// bound within a minute.
	DecompositionEntries = 1 << 23
	// The step between the targets of two rounds doubles if the effort grew less than
	// LeastRoundGrowth times, and halves if it grew more than MostRoundGrowth times. The
	// last round then takes most of the effort, and does not overshoot the optimum by far.
	LeastRoundGrowth = 2
	MostRoundGrowth  = 6
)

// Its search on capacities.
const (
	// KnapsackCapacity keeps a row of a table in the fastest cache.
	KnapsackCapacity = 1 << 11
	// ChoiceSteps is the effort of a pass over one literal.
	ChoiceSteps = 6
	// A step at the root aims to gain FirstGain of the greatest total. The aim grows by GainRise
	// after a success, and shrinks by GainFall after GainPatience failures, down to LeastGain
	// units of cost or for RootSteps steps. The bound is then within a few tenths of its limit.
	FirstGain    = 0.01
	GainRise     = 1.1
	GainFall     = 0.66
	GainPatience = 6
	LeastGain    = 0.002
	RootSteps    = 5000
	// RootDeflection, the weight of a new subgradient, is low so that the steps do not zigzag.
	RootDeflection = 0.1
	// A node takes NodeSteps steps, each aimed NodeGain of the way to half a unit past the
	// target. It starts near its best prices, so its direction can follow the subgradient
	// closely. Half or twice as many steps prove assignment problems more slowly.
	NodeSteps      = 20
	NodeGain       = 0.8
	NodeDeflection = 0.7
)

// Its decision diagrams.
const (
	// DiagramNodes, for all blocks together, keeps a sweep near ten milliseconds.
	DiagramNodes = 3e6
	// DiagramEdges keeps the compilation of one block within 40 MB.
	DiagramEdges = 1 << 20
	// EdgeSteps is the effort of compiling one edge.
	EdgeSteps = 10
	// Links and blocks together may be FewLinks, or one for each variable up to MostLinks. With
	// more, as in a timetable, the blocks hold too little of the problem to give a bound.
	FewLinks  = 64
	MostLinks = 2000
)

// Its mixtures of paths.
const (
	// RootSweeps brings the bound of a roster within about 1% of its limit.
	RootSweeps = 120
	// The stiffness falls from FirstStiffness to LastStiffness times the greatest cost. A dual
	// can then cross its range in a few sweeps at first, and settles at the end.
	FirstStiffness = 0.3
	LastStiffness  = 0.003
	// Overstep lengthens a step, since a dual at its limit does not push back.
	Overstep = 1.2
	// LeastShare is taken for zero, which keeps the shares clear of denormal numbers.
	LeastShare = 1e-12
	// SweepsPerBound keeps the exact bounds to a tenth of the effort.
	SweepsPerBound = 10
	// The paths of the last LateSweeps are the first columns of the linear program.
	LateSweeps = 10
)

// Its dives.
const (
	// The first dive has a stiffness of DiveStiffness times the greatest cost. Later ones draw it
	// from between half of that, or of the least cost, and twice that.
	DiveStiffness = 0.02
	// The pull starts at FirstPull times the stiffness, where it does not yet move the mixture,
	// and grows by PullGrowth in a sweep. Later dives are up to DiveSlowness times slower.
	FirstPull    = 0.1
	PullGrowth   = 0.015
	DiveSlowness = 4
	// MostPull, times the greatest cost, is more than any block gains by leaving its path.
	MostPull = 2
	// The stiffness stays above PullStiffness times the pull, so that broken links are mended.
	PullStiffness = 0.5
	// A settled dive goes on for SettledSweeps, or until SettledPlans plans in a row were no better.
	SettledSweeps = 100
	SettledPlans  = 6
	// Paths that break a resource are mended every SweepsPerMending, so that the other blocks can
	// answer in between. BeamWidth leaves room for a few changes to a path, on up to MostResources.
	SweepsPerMending = 10
	BeamWidth        = 128
	MostResources    = 16
	// SettledSpread is that of a few variables that are split between two values.
	SettledSpread = 2
	// A small spread has stalled if StallSweeps left StalledSpread of it, though the pull was strong.
	StallSweeps   = 20
	StalledSpread = 0.8
	// After FruitlessDives in a row, dives get half of their effort. Where there is no search
	// for a proof, the engine retires.
	FruitlessDives = 6
)

// Its column generation.
const (
	// MasterRows keeps a pivot under about half a millisecond.
	MasterRows = 900
	// ColumnsPerRow keeps the columns from costing a pivot more than the inverse does.
	ColumnsPerRow = 3
	// PivotsPerRow and PricingRounds end a solve that rounding keeps from converging.
	PivotsPerRow  = 20
	PricingRounds = 500
	// Convergence is small beside the unit of cost, to which a bound is rounded up.
	Convergence = 0.05
	// Fraction is well above what the program's shifted sides add to a value.
	Fraction = 1e-3
	// FirstRadius, times the greatest cost, is about how far duals move from one node to the next.
	FirstRadius = 0.01
	// The radius grows by Widening after a step that gained GoodStep of what the program promised.
	Widening = 1.5
	GoodStep = 0.15
	// FirstSurcharge, times the greatest cost, is enough to drive out most barred paths.
	FirstSurcharge = 2
	// A radius or surcharge that proves too small grows by Steepening, up to MostSteepness times
	// the greatest total. Beyond that, rounding would hide the costs.
	Steepening    = 4
	MostSteepness = 1 << 12
)
