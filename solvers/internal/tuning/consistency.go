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
