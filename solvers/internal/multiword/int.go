// Package multiword has the integers in which cost is shifted: signed, and one to
// eight words long. The levels of a lexicographic sum are digits of one such
// number, so it is their signed completion: any difference exists, and moving
// it loses nothing.
//
// Each length is compiled separately, and one word compiles to plain machine
// arithmetic.
package multiword

import (
	"math/big"
	"math/bits"
)

// Int is a two's complement integer, its most significant word first.
type Int interface {
	[1]int64 | [2]int64 | [4]int64 | [8]int64
}

// FirstWordBits is how much of the first word a problem's range may fill. The rest
// is headroom for cost on the move.
const FirstWordBits = 50

// Inf returns the cost of what is forbidden. Three of them add up safely.
func Inf[C Int]() (c C) {
	c[0] = 1 << 61
	return c
}

// IsInf reports whether c is a forbidding cost, even one that lost a little.
func IsInf[C Int](c C) bool { return c[0] >= 1<<60 }

// Of returns n as an integer of type C.
func Of[C Int](n int64) (c C) {
	for i := range len(c) {
		c[i] = n >> 63
	}
	c[len(c)-1] = n
	return c
}

// Add returns a + b.
func Add[C Int](a, b C) C {
	if len(a) == 1 {
		a[0] += b[0]
		return a
	}
	var sum, carry uint64
	for i := len(a) - 1; i >= 0; i-- {
		sum, carry = bits.Add64(uint64(a[i]), uint64(b[i]), carry)
		a[i] = int64(sum)
	}
	return a
}

// Sub returns a - b.
func Sub[C Int](a, b C) C {
	if len(a) == 1 {
		a[0] -= b[0]
		return a
	}
	var difference, borrow uint64
	for i := len(a) - 1; i >= 0; i-- {
		difference, borrow = bits.Sub64(uint64(a[i]), uint64(b[i]), borrow)
		a[i] = int64(difference)
	}
	return a
}

// Less reports whether a < b.
func Less[C Int](a, b C) bool {
	if len(a) == 1 || a[0] != b[0] {
		return a[0] < b[0]
	}
	for i := 1; i < len(a); i++ {
		if a[i] != b[i] {
			return uint64(a[i]) < uint64(b[i])
		}
	}
	return false
}

// Min returns the lesser of a and b.
func Min[C Int](a, b C) C {
	if Less(b, a) {
		return b
	}
	return a
}

// Max returns the greater of a and b.
func Max[C Int](a, b C) C {
	if Less(a, b) {
		return b
	}
	return a
}

// Mul returns a × n, with n taken as unsigned.
func Mul[C Int](a C, n int64) C {
	var carry uint64
	for i := len(a) - 1; i >= 0; i-- {
		high, low := bits.Mul64(uint64(a[i]), uint64(n))
		low, c := bits.Add64(low, carry, 0)
		a[i], carry = int64(low), high+c
	}
	return a
}

// Div returns a / n rounded down, for a that is not negative and positive n.
func Div[C Int](a C, n int) C {
	var quotient, remainder uint64
	for i := range len(a) {
		quotient, remainder = bits.Div64(remainder, uint64(a[i]), uint64(n))
		a[i] = int64(quotient)
	}
	return a
}

// Float returns about the value of c, which is not negative.
func Float[C Int](c C) (f float64) {
	for i := range len(c) {
		f = f*0x1p64 + float64(uint64(c[i]))
	}
	return f
}

// Big returns the value of c, which is not negative.
func Big[C Int](c C) *big.Int {
	n, word := new(big.Int), new(big.Int)
	for i := range len(c) {
		n.Lsh(n, 64).Or(n, word.SetUint64(uint64(c[i])))
	}
	return n
}

// FromBig is the inverse of Big.
func FromBig[C Int](n *big.Int) (c C) {
	for i, b := range n.FillBytes(make([]byte, 8*len(c))) {
		c[i/8] = c[i/8]<<8 | int64(b)
	}
	return c
}

// Fits returns how many times a positive step fits in a total that is not
// negative, or 2^62 if it is more.
func Fits[C Int](step, total C) int64 {
	times := new(big.Int).Quo(Big(total), Big(step))
	if times.BitLen() > 62 {
		return 1 << 62
	}
	return times.Int64()
}
