package seam

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/monoidgen/monoidgen/generated"
	"github.com/monoidgen/monoidgen/runtime/algebra"
)

func wordsOf[V comparable]() int { return Of(algebra.Algebra[V]{}).Words() }

func TestOnlyWholeWordsAreCarriedInPlace(t *testing.T) {
	type nested struct {
		A     uint64
		Inner struct{ B, C int64 }
	}
	type padded struct {
		A uint64
		B uint8
	}
	got := []int{
		wordsOf[int64](), wordsOf[generated.Cost2](), wordsOf[nested](), wordsOf[generated.SignedCost4](),
		wordsOf[padded](), wordsOf[[2]int64](), wordsOf[float64](), wordsOf[string](), wordsOf[struct{}](), wordsOf[struct{ a, b, c, d, e int64 }](),
	}
	if want := []int{1, 2, 3, 4, 0, 0, 0, 0, 0, 0}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// testCarrier checks that a carrier's operations and kernels give what the
// generated ones do.
func testCarrier[V, W comparable](t *testing.T, g algebra.Algebra[V], carry func(*Algebra) Carrier[W]) {
	rng, c := rand.New(rand.NewPCG(1, 2)), carry(Of(g))
	draw := func(n int) []V {
		values, costs := make([]V, n), make([]int64, len(g.Sums.Names))
		for i := range values {
			for k := range costs {
				costs[k] = rng.Int64N(9)
			}
			values[i] = g.Sums.Build(costs)
		}
		return values
	}
	carried := func(values []V) []W { return slices.Clone(c.Values(RowOf(values))) }
	same := func(what string, got []W, want []V) {
		if !slices.EqualFunc(got, want, func(w W, v V) bool { return c.Box(w) == Value(v) && c.Unbox(v) == w }) {
			t.Fatalf("%s: got %v, want %v", what, got, want)
		}
	}
	own, other := g.Loops(), c.Algebra.Loops()
	var front []V
	for range 50 {
		best, a, b, one := draw(70), draw(70), draw(70), draw(1)
		row, x, y, scalar := carried(best), carried(a), carried(b), carried(one)
		same("operations", []W{c.Algebra.Combine(x[0], y[0]), c.Algebra.Residual(x[0], y[0]), other.Fold(x, []int32{3, 5})},
			[]V{g.Combine(a[0], b[0]), g.Residual(a[0], b[0]), own.Fold(a, []int32{3, 5})})
		var won, wonCarried [2]uint64
		own.Project(best, a, b, one[0], won[:])
		other.Project(row, x, y, scalar[0], wonCarried[:])
		same("Project", row, best)
		own.Combine(best, a, b)
		other.Combine(row, x, y)
		same("Combine", row, best)
		if won != wonCarried || own.Covers(front, a[:1], one[0]) != other.Covers(carried(front), x[:1], scalar[0]) {
			t.Fatal("Project or Covers differs")
		}
		merged := other.Merge(nil, carried(front), x[:1], scalar[0])
		front = own.Merge(nil, front, a[:1], one[0])
		same("Merge", merged, front)
	}
}

func TestCarriersRunTheGeneratedKernels(t *testing.T) {
	testCarrier(t, generated.CostAlgebra(), Carry[int64])
	testCarrier(t, generated.Pareto2Algebra(), Carry[TwoWords])
	testCarrier(t, generated.SignedPareto3Algebra(), Carry[ThreeWords])
	testCarrier(t, generated.Cost4Algebra(), Carry[FourWords])
	testCarrier(t, generated.Pareto2Algebra(), CarryBoxed)
	testCarrier(t, generated.Cost3Algebra(), CarryBoxed)
}
