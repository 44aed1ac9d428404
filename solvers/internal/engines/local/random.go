package local

import (
	"math"
	"math/bits"
)

// random is the wyrand generator. Unlike math/rand's, its calls are inlined.
type random uint64

func (r *random) next() uint64 {
	*r += 0xa0761d6478bd642f
	hi, lo := bits.Mul64(uint64(*r), uint64(*r)^0xe7037ed1a0b428db)
	return hi ^ lo
}

// below returns a number from 0 to n-1.
func (r *random) below(n int) int {
	hi, _ := bits.Mul64(r.next(), uint64(n))
	return int(hi)
}

// uniform returns a number above 0 and up to 1.
func (r *random) uniform() float64 { return float64(r.next()>>11+1) / (1 << 53) }

// exponential returns a number from the exponential distribution of mean 1.
func (r *random) exponential() float64 { return -math.Log(r.uniform()) }

// oneOf returns an element of a list that is not empty.
func oneOf[T any](r *random, list []T) T { return list[r.below(len(list))] }
