package search

import "github.com/monoidgen/monoidgen/solvers/internal/lower"

// ByWords calls the function for the number of words that a task's problem is packed
// in, and returns the zero value if it is not packed. Go cannot pass a generic function
// as it is, so the caller names one four times, and each is compiled for its length.
func ByWords[R any](t *Task,
	one func(*Task, *lower.Packed[[1]int64]) R, two func(*Task, *lower.Packed[[2]int64]) R,
	four func(*Task, *lower.Packed[[4]int64]) R, eight func(*Task, *lower.Packed[[8]int64]) R,
) (none R) {
	switch p := t.Forms.Packed.(type) {
	case *lower.Packed[[1]int64]:
		return one(t, p)
	case *lower.Packed[[2]int64]:
		return two(t, p)
	case *lower.Packed[[4]int64]:
		return four(t, p)
	case *lower.Packed[[8]int64]:
		return eight(t, p)
	}
	return none
}
