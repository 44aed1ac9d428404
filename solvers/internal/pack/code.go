// Package pack rules out overflow, and turns the levels of a lexicographic sum
// into the digits of one integer that orders assignments as the tuples do.
package pack

import (
	"math/big"

	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/multiword"
)

// Code maps the totals of one problem to integers from 0 up to, but not including,
// Ceiling. A total's digit at each level is its cost less the least possible.
type Code struct {
	survey         *Survey
	least, weights []*big.Int
	// span is the largest first digit, and Ceiling is where forbidding starts.
	span    uint64
	Ceiling *big.Int
}

// Code returns the code of a problem whose algebra is a lexicographic sum. Totals
// whose first level costs limit or more are forbidden. If apart is set, each level
// gets a 64-bit word to itself. It returns nil if a value other than bottom holds
// an infinity, or the code takes too many words.
func (s *Survey) Code(limit int64, apart bool) *Code {
	if s.Infinite || s.sums == 0 {
		return nil
	}
	least, spread := make([]int64, s.sums), make([]uint64, s.sums)
	for i, r := range s.ranges {
		k := i % s.sums
		if r.low > 0 && least[k]+r.low < least[k] { // only a limit lets this pass, and it cuts the range
			least[k] = algebra.Worst
		} else {
			least[k] += r.low
		}
		spread[k] = addSaturating(spread[k], uint64(r.high-r.low))
	}
	c := &Code{survey: s, least: make([]*big.Int, s.sums), weights: make([]*big.Int, s.sums), Ceiling: big.NewInt(1)}
	for k := s.sums - 1; k >= 0; k-- {
		c.least[k], c.weights[k] = big.NewInt(least[k]), new(big.Int).Set(c.Ceiling)
		radix := new(big.Int).SetUint64(spread[k])
		radix.Add(radix, big.NewInt(1))
		if allowed := new(big.Int).Sub(big.NewInt(limit), c.least[k]); k == 0 && limit != algebra.Worst && allowed.Cmp(radix) < 0 {
			radix = allowed
		}
		switch {
		case radix.Sign() <= 0:
			radix.SetInt64(0)
		case k == 0:
			c.span = new(big.Int).Sub(radix, big.NewInt(1)).Uint64()
		case apart:
			radix.Lsh(big.NewInt(1), 64)
		}
		c.Ceiling.Mul(c.Ceiling, radix)
	}
	if c.Words() == 0 {
		return nil
	}
	return c
}

// Words returns the length of the shortest multiword.Int for the code.
func (c *Code) Words() int {
	bits := max(c.Ceiling.BitLen(), c.weights[0].BitLen()) // a limit may make the ceiling 0
	for _, words := range []int{1, 2, 4, 8} {
		if bits <= 64*(words-1)+multiword.FirstWordBits {
			return words
		}
	}
	return 0
}

// Narrowing returns the largest limit on the first level under which the code
// would take fewer words, or reports that there is none.
func (c *Code) Narrowing() (limit int64, ok bool) {
	if c.Words() < 2 {
		return 0, false
	}
	most := new(big.Int).Lsh(big.NewInt(1), uint(64*(c.Words()/2-1)+multiword.FirstWordBits))
	radix := most.Quo(most.Sub(most, big.NewInt(1)), c.weights[0])
	ok = radix.Sign() > 0
	return radix.Add(radix, c.least[0]).Int64(), ok && radix.IsInt64()
}

// Encode returns the integer of a total's costs.
func (c *Code) Encode(costs []int64) *big.Int {
	n := new(big.Int)
	for k, cost := range costs {
		digit := big.NewInt(cost)
		n.Add(n, digit.Mul(digit.Sub(digit, c.least[k]), c.weights[k]))
	}
	return n
}

// Decode returns the costs of an integer below the ceiling. If the integer is a bound,
// so are they.
func (c *Code) Decode(n *big.Int) []int64 {
	costs, rest := make([]int64, len(c.least)), new(big.Int).Set(n)
	for k := range costs {
		digit := new(big.Int)
		digit.QuoRem(rest, c.weights[k], rest)
		if costs[k] = algebra.Worst - 1; digit.Add(digit, c.least[k]).Cmp(big.NewInt(costs[k])) < 0 {
			costs[k] = digit.Int64()
		}
	}
	return costs
}
