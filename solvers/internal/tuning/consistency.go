package tuning

// Propagation with soft arc consistency.
const (
	// SweptEntries is the size from which a table over two variables is revised faster
	// for all values at once than value by value.
	SweptEntries = 36
)

// Halving a domain.
const (
	// WidestHalving is the size from which halving a domain counts as only two branches.
	// A smaller one is nearer to being tried value by value.
	WidestHalving = 64
	// ContrastSamples is how many values of a neighbour show where a variable's own
	// values differ. More seldom move the cut.
	ContrastSamples = 16
	// LeastContrast, a share of the ceiling, lets balance decide among values that do not differ.
	LeastContrast = 1e-12
)

// Memory of presolve and of the search with soft arc consistency.
const (
	// FirstWorkerBytes is what the workers of a search after the first may take at once.
	// For each further byte the search must have spent EffortPerWorkerByte, so a few seconds
	// for a worker on a net of millions of entries.
	FirstWorkerBytes    = 32 << 20
	EffortPerWorkerByte = 32
	// LargeNetBytes is the size from which presolve gives up its own copy of a net after
	// FruitlessLooks passes in a row that left more than FruitlessShare of the values.
	LargeNetBytes  = 8 << 20
	FruitlessLooks = 2
	FruitlessShare = 0.99
)
