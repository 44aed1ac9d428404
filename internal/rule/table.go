package rule

// Table has a value for each assignment of its scope, with the last variable
// changing fastest. With an empty scope it is a constant.
type Table struct{}

// Charge implements [Rule].
func (Table) Charge(over Scope, assignment []int) (value int, times int64) {
	for _, x := range over.Variables {
		value = value*over.All[x].Size + assignment[x]
	}
	return value, 1
}

// MostTimes implements [Rule].
func (Table) MostTimes(Scope) int64 { return 1 }

// HasPenalty implements [Rule].
func (Table) HasPenalty() bool { return false }

// Lower implements [Rule].
func (Table) Lower(scope []int, to Basics) { to.Table(scope) }

// Blame implements [Rule].
func (Table) Blame(over Scope, _ []int) (string, []int) { return "", over.Variables }

// Renumber implements [Rule].
func (t Table) Renumber(over Scope, to func(k, v int) int, move func(from, to int)) Rule {
	alone, tuple := over.Alone(), make([]int, len(over.Variables))
	for from, more := 0, true; more; from, more = from+1, alone.Next(tuple) {
		at := 0
		for k, v := range tuple {
			at = at*over.Size(k) + to(k, v)
		}
		move(from, at)
	}
	return t
}

// Bytes implements [Rule].
func (Table) Bytes() int64 { return 0 }
