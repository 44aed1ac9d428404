package algebra

// Structure shows the solvers how each base part of a value behaves, so that a
// search can steer by the parts. It only guides: what is better is always
// decided by [Algebra.Leq]. The zero Structure says nothing.
type Structure[V comparable] struct {
	// Parts has one entry for each base part, in the order of the literal. A tuple
	// of depth omega is one [OtherPart], whatever it holds.
	Parts []Part
	// Grade stores a number for each part of v in dst[:len(Parts)]. A better part
	// never has a higher one, and the identity has 0. A sum has its cost, as
	// [Sums.Split] gives it. In a bottleneck, different values have different
	// grades. A set has the number of members by which it is worse than the
	// identity, and a capped sum has its distance from the identity. A part with no
	// such measure has 0 or 1.
	//
	// A bottleneck on int or decimal has more values than there are grades. A
	// finite cost c has 2⁶² + c, kept from 1 to [Worst] - 1. So subtract grades
	// before converting them to float64.
	Grade func(dst []int64, v V)
}

// Part is a base algebra within a larger one.
type Part struct {
	Kind PartKind
	// Level is the part's priority, counted from 0, which matters most. The
	// factors of a product start on the same level.
	Level int
}

// PartKind says how the values of a part combine.
type PartKind uint8

// The kinds of part.
const (
	// OtherPart is any part that is none of the following.
	OtherPart PartKind = iota
	// SumPart adds, and is one of the parts that [Sums] shows.
	SumPart
	// BottleneckPart is totally ordered, and combines to the worse of two values.
	BottleneckPart
	// SetPart unites or intersects sets.
	SetPart
)

// Change says that a charge enters a total some number of times, or leaves it if
// that is negative. Value is the position of the charge in a list.
type Change struct {
	Value int32
	Times int64
}
