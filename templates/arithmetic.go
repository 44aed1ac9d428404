package templates

import (
	"math"

	"github.com/monoidgen/monoidgen/internal/text/literal"
)

// addNat adds two natural costs. A finite sum stops at the largest finite cost.
func addNat(a, b uint64) uint64 {
	if a == literal.Inf || b == literal.Inf {
		return literal.Inf
	}
	return min(a+b, literal.Inf-1)
}

// natOverflows reports whether addNat stops short of the true sum.
func natOverflows(a, b uint64) bool {
	return a != literal.Inf && b != literal.Inf && a+b >= literal.Inf
}

// natResidual returns the least cost that, added to b, gives at least a.
func natResidual(a, b uint64) uint64 {
	switch {
	case a <= b:
		return 0
	case a == literal.Inf:
		return literal.Inf
	}
	return a - b
}

// isInfinite reports whether a signed cost is either infinity.
func isInfinite(a int64) bool { return a == literal.Inf || a == -literal.Inf }

// quickAddInt adds two signed costs whose sum is known not to overflow. The
// worse infinity wins.
func quickAddInt(a, b int64) int64 {
	switch {
	case a == literal.Inf || b == literal.Inf:
		return literal.Inf
	case a == -literal.Inf || b == -literal.Inf:
		return -literal.Inf
	}
	return a + b
}

// addInt adds two signed costs. A finite sum stops at the last finite cost.
func addInt(a, b int64) int64 {
	switch {
	case !intOverflows(a, b):
		return quickAddInt(a, b)
	case b > 0:
		return literal.Inf - 1
	}
	return 1 - literal.Inf
}

// intOverflows reports whether addInt stops short of the true sum.
func intOverflows(a, b int64) bool {
	if isInfinite(a) || isInfinite(b) {
		return false
	}
	return b > 0 && a >= literal.Inf-b || b < 0 && a <= -literal.Inf-b
}

// intResidual returns the least cost that, added to b, gives at least a.
func intResidual(a, b int64) int64 {
	switch {
	case a == -literal.Inf || b == literal.Inf:
		return -literal.Inf
	case a == literal.Inf || b == -literal.Inf || b < 0 && a >= literal.Inf+b:
		return literal.Inf // No finite cost is enough.
	case b > 0 && a <= b-literal.Inf:
		return 1 - literal.Inf // Every finite cost is enough.
	}
	return a - b
}

// oneIf returns 1 for true and 0 for false.
func oneIf(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}

// fromLogUnits returns a logarithm that is given in units of 1e-9.
func fromLogUnits(log int64) float64 {
	if isInfinite(log) {
		return math.Inf(int(log / literal.Inf))
	}
	return float64(log) / 1e9
}
