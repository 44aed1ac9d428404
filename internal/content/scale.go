package content

import "strconv"

// Scale says what a cost file's integer costs stand for.
type Scale struct {
	// Places is the number of decimal places: a cost counts the last of them.
	Places int
	// Maximize says that a cost is the negative of the number in the file.
	Maximize bool
	// Probability says that the number is the log10 of a probability.
	Probability bool
}

// Probabilities returns the scale of algebra.Sums for a probability.
func Probabilities() Scale { return Scale{Places: 9, Maximize: true, Probability: true} }

// Unit returns the cost of a penalty of 1.
func (s Scale) Unit() int64 {
	unit := int64(1)
	for range s.Places {
		unit *= 10
	}
	return unit
}

// AppendNumber appends the decimal that a finite cost stands for, with all its
// places.
func (s Scale) AppendNumber(dst []byte, cost int64) []byte {
	if cost != 0 && (cost < 0) != s.Maximize {
		dst = append(dst, '-')
	}
	cost = max(cost, -cost)
	if s.Places == 0 {
		return strconv.AppendInt(dst, cost, 10)
	}
	unit := s.Unit()
	dst = strconv.AppendInt(dst, cost/unit, 10)
	point := len(dst)
	dst = strconv.AppendInt(dst, unit+cost%unit, 10)
	dst[point] = '.' // over the leading 1 of unit
	return dst
}

// Literal returns the JSON literal of a finite cost.
func (s Scale) Literal(cost int64) string {
	number := string(s.AppendNumber(nil, cost))
	if s.Probability {
		return `{"log10":` + number + `}`
	}
	return number
}

// String describes the costs, for messages.
func (s Scale) String() string {
	goal := " to minimise"
	if s.Maximize {
		goal = " to maximise"
	}
	switch {
	case s.Probability:
		return "probabilities" + goal
	case s.Places > 0:
		return "decimals of " + strconv.Itoa(s.Places) + " places" + goal
	}
	return "whole numbers" + goal
}

// Add returns a + b, and whether all three are finite costs.
func Add(a, b int64) (int64, bool) {
	sum := a + b
	return sum, finite(a) && finite(b) && finite(sum) && (sum > a) == (b > 0)
}

// Multiply returns a × b, and whether all three are finite costs.
func Multiply(a, b int64) (int64, bool) {
	product := a * b
	return product, finite(a) && finite(b) && finite(product) && (a == 0 || product/a == b)
}

func finite(cost int64) bool { return -Forbidden < cost && cost < Forbidden }
