package tuning

// Propagation with soft arc consistency.
const (
	// SweptEntries is the size from which a table over two variables is revised faster
	// for all values at once than value by value.
	SweptEntries = 36
)
