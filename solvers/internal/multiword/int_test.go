package multiword

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

func testArithmetic[C Int](t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	draw := func() (c C) {
		for i := range len(c) {
			c[i] = []int64{0, 1, -1, int64(rng.Uint64())}[rng.IntN(4)]
		}
		c[0] = rng.Int64N(3) << rng.IntN(40)
		return c
	}
	for range 2000 {
		a, b, n := draw(), draw(), 1+rng.Int64N(1000)
		x, y := Big(a), Big(b)
		for name, ok := range map[string]bool{
			"FromBig": FromBig[C](x) == a,
			"Add":     Big(Add(a, b)).Cmp(new(big.Int).Add(x, y)) == 0,
			"Sub":     Add(Sub(a, b), b) == a && Less(Sub(a, b), Of[C](0)) == (x.Cmp(y) < 0),
			"Mul":     Big(Mul(a, n)).Cmp(new(big.Int).Mul(x, big.NewInt(n))) == 0,
			"Div":     Big(Div(a, int(n))).Cmp(new(big.Int).Quo(x, big.NewInt(n))) == 0,
			"Of":      Add(Add(a, Of[C](-n)), Of[C](n)) == a,
		} {
			if !ok {
				t.Fatalf("%s is wrong on %v, %v and %d", name, a, b, n)
			}
		}
	}
}

func TestArithmeticMatchesBigIntegers(t *testing.T) {
	t.Run("1", testArithmetic[[1]int64])
	t.Run("2", testArithmetic[[2]int64])
	t.Run("4", testArithmetic[[4]int64])
	t.Run("8", testArithmetic[[8]int64])
}
