package budget

import (
	"math"
	"runtime/debug"
)

// Default returns the budget of a solve that was given none: most, or less if the
// process cannot have that much.
func Default(most int64) int64 {
	// A heap may grow to twice what it holds before it is collected, and other
	// programs need memory too. A limit of the runtime's own makes it collect in time.
	budget := min(most, offered()/2)
	if limit := debug.SetMemoryLimit(-1); limit < math.MaxInt64 {
		budget = min(budget, limit-limit/8)
	}
	return max(budget, 1)
}

// addressable is the most memory that a process can count on: 2 GiB with 32-bit
// addresses, and otherwise any amount.
const addressable int64 = math.MaxInt
