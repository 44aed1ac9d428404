// Package rule defines the kinds of rule, a file each. A rule knows no algebra.
// A constraint pairs it with a list of values, and the rule says which of them
// an assignment is charged, and how many times.
//
// The readers, the modelling API, the writers and the engines all hold the same
// rules. Nothing changes a rule once it is made, so constraints may share one.
package rule

// Rule is the meaning of one kind of constraint.
type Rule interface {
	// Charge returns the position of the value that a complete assignment is
	// charged, and how many times that value is combined.
	Charge(over Scope, assignment []int) (value int, times int64)
	// MostTimes bounds the times of any charge, in the rule and in its parts.
	MostTimes(over Scope) int64
	// HasPenalty reports whether the rule has a single value, which it charges
	// once for each unit by which it is broken. That value must be no better than
	// the identity, and bottom makes the rule hard.
	HasPenalty() bool
	// Lower states the rule as basic rules, whose charges combine to its own.
	Lower(scope []int, to Basics)
	// Blame says why an assignment is charged: a few words, which may be empty,
	// and the variables that cause it.
	Blame(over Scope, assignment []int) (why string, variables []int)
	// Renumber returns the rule for variables whose values have moved: value v of
	// the k-th variable is now called to(k, v). It calls move for each of the
	// constraint's values that has to change places.
	Renumber(over Scope, to func(k, v int) int, move func(from, to int)) Rule
	// Bytes estimates the memory that the rule holds.
	Bytes() int64
}

// Basics takes the kinds of rule that every engine knows. Each call uses the
// values of the constraint that is being lowered. A kind that gets a method here
// does not compile until every engine has that method too.
type Basics interface {
	Table(scope []int)
	Listing(scope []int, l *Listing)
	Sum(scope []int, s *Sum)
	Distinct(scope []int, d *Distinct)
}

// Scope is what a rule applies to: distinct variables of a problem.
type Scope struct {
	// Variables holds positions in All.
	Variables []int
	All       []Variable
}

// Size returns the number of values of the k-th variable.
func (s Scope) Size(k int) int { return s.All[s.Variables[k]].Size }

// Width returns the number of values that the variables have in all.
func (s Scope) Width() (values int64) {
	for k := range s.Variables {
		values += int64(s.Size(k))
	}
	return values
}

// Next steps an assignment of the scope's variables to the next in the order of
// a [Table]. After the last one it wraps to all zeros and returns false.
func (s Scope) Next(assignment []int) bool {
	for k := len(s.Variables) - 1; k >= 0; k-- {
		x := s.Variables[k]
		if assignment[x]++; assignment[x] < s.All[x].Size {
			return true
		}
		assignment[x] = 0
	}
	return false
}

// Alone returns the scope in a problem that has only its variables, so that an
// assignment is a tuple.
func (s Scope) Alone() Scope {
	alone := Scope{Variables: make([]int, len(s.Variables)), All: make([]Variable, len(s.Variables))}
	for k, x := range s.Variables {
		alone.Variables[k], alone.All[k] = k, s.All[x]
	}
	return alone
}
