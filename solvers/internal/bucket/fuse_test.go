package bucket

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/monoidgen/monoidgen/runtime/vector"
	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
)

// The plain twin of a fused pass is a loop over assignments.
func TestFusedPassMatchesAPlainLoop(t *testing.T) {
	g := vector.Int32()
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 0))
		sizes, all := []int{2 + rng.IntN(4)}, []int{0}
		for target := 1 << (1 + seed%17); costnet.Size(sizes, all) < target; {
			all, sizes = append(all, len(sizes)), append(sizes, 2+rng.IntN(1+int(seed%3)))
		}
		net := &costnet.Net[int32]{Algebra: &g, Sizes: sizes}
		for i := range 1 + rng.IntN(6) {
			scope := rng.Perm(len(sizes))[:1+rng.IntN(len(sizes))]
			if scope = union(scope, []int{0}); i%2 == 0 {
				slices.Sort(scope)
			}
			values := make([]int32, costnet.Size(sizes, scope))
			for k := range values {
				if values[k] = rng.Int32N(50); values[k] == 0 {
					values[k] = g.Bottom
				}
			}
			net.Tables = append(net.Tables, costnet.Table[int32]{Scope: scope, Values: values})
		}
		scope, inner := layout(sizes, rng.Perm(len(sizes)), 0, union(slices.Clone(all), nil), net.Tables)
		out, fuser := costnet.Table[int32]{Scope: scope, Values: make([]int32, costnet.Size(sizes, scope))}, NewFuser(&g, sizes, 1+int(seed%2))
		choices, marginal := fuser.Eliminate(t.Context(), out, 0, net.Tables), fuser.marginal(t.Context(), scope, inner, 0, net.Tables)
		point, wantMarginal := make([]int, len(sizes)), slices.Repeat([]int32{g.Bottom}, sizes[0])
		for entry, got := range out.Values {
			want := g.Bottom
			for point[0] = range sizes[0] {
				price := costnet.Price(net, point)
				want, wantMarginal[point[0]] = min(want, price), min(wantMarginal[point[0]], price)
			}
			if point[0] = choices.At(entry); got != want || costnet.Price(net, point) != want {
				t.Fatalf("seed %d, entry %d: got %d by value %d, want %d", seed, entry, got, point[0], want)
			}
			costnet.Next(sizes, scope, point)
		}
		if !slices.Equal(marginal, wantMarginal) {
			t.Fatalf("seed %d: marginal %v, want %v", seed, marginal, wantMarginal)
		}
	}
}
