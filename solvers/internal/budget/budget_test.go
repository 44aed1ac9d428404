package budget

import (
	"math"
	"runtime/debug"
	"testing"
)

func TestPartsDrawOnTheWhole(t *testing.T) {
	whole := New(1000)
	part, scaled := whole.Part(), whole.Scaled(4)
	if !part.Take(600) || scaled.Free() != 100 || scaled.Take(101) || !scaled.Take(100) || whole.Take(1) {
		t.Fatalf("%d bytes are used, of which %d and %d by the parts", whole.Used(), part.Used(), scaled.Used())
	}
	if !part.Insist(grace) || part.Insist(1) || part.Take(math.MaxInt64) {
		t.Error("Insist does not go just as far as its grace")
	}
	part.Release()
	scaled.Release()
	if whole.Used() != 0 {
		t.Errorf("%d bytes are kept", whole.Used())
	}
}

func TestTheDefaultHeedsTheRuntimeLimit(t *testing.T) {
	const limit = 256 << 20
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(limit))
	if got := Default(4 << 30); got >= limit || Default(1000) != 1000 {
		t.Errorf("the default is %d", got)
	}
}
