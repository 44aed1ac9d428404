package rule

// Listing is a table given by its exceptions. It has a value for each listed
// tuple, and last one for every other tuple. A clause lists one tuple.
type Listing struct {
	// Tuples holds Count distinct tuples, one after the other.
	Tuples []int32
	Count  int
}

// Tuple returns the i-th tuple of a listing over that many variables.
func (l *Listing) Tuple(i, arity int) []int32 { return l.Tuples[i*arity : (i+1)*arity] }

// Charge implements [Rule].
func (l *Listing) Charge(over Scope, assignment []int) (value int, times int64) {
tuples:
	for i := range l.Count {
		for k, v := range l.Tuple(i, len(over.Variables)) {
			if int(v) != assignment[over.Variables[k]] {
				continue tuples
			}
		}
		return i, 1
	}
	return l.Count, 1
}

// MostTimes implements [Rule].
func (*Listing) MostTimes(Scope) int64 { return 1 }

// HasPenalty implements [Rule].
func (*Listing) HasPenalty() bool { return false }

// Lower implements [Rule].
func (l *Listing) Lower(scope []int, to Basics) { to.Listing(scope, l) }

// Blame implements [Rule].
func (*Listing) Blame(over Scope, _ []int) (string, []int) { return "", over.Variables }

// Renumber implements [Rule].
func (l *Listing) Renumber(over Scope, to func(k, v int) int, _ func(from, to int)) Rule {
	tuples := make([]int32, len(l.Tuples))
	for i, v := range l.Tuples {
		tuples[i] = int32(to(i%len(over.Variables), int(v)))
	}
	return &Listing{tuples, l.Count}
}

// Bytes implements [Rule].
func (l *Listing) Bytes() int64 { return 32 + 4*int64(len(l.Tuples)) }
