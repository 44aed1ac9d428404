package solvers_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/monoidgen/monoidgen/generated"
	"github.com/monoidgen/monoidgen/internal/testkit/generic"
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers"
)

func solveInLoop[V comparable](b *testing.B, g algebra.Algebra[V], in instance, o solvers.Options[V]) (r solvers.Result[V]) {
	p := load(b, g, in)
	o.Threads = 1
	for b.Loop() {
		var err error
		if r, err = solvers.Solve(b.Context(), p, o); err != nil {
			b.Fatal(err)
		}
	}
	return r
}

func benchmarkBE[V comparable](g algebra.Algebra[V], noPack bool) func(*testing.B) {
	return func(b *testing.B) {
		b.ReportAllocs()
		r := solveInLoop(b, g, findInstance(b, "Grids_11.uai"), solvers.Options[V]{Algorithm: solvers.BE, NoPack: noPack})
		b.ReportMetric(float64(r.Stats.Entries), "entries")
	}
}

// BenchmarkBE runs the same elimination on packed rows, on generated kernels,
// and on the plain loops of algebras composed from parts.
func BenchmarkBE(b *testing.B) {
	probability := generated.ProbabilityAlgebra()
	b.Run("packed", benchmarkBE(probability, false))
	b.Run("generated", benchmarkBE(probability, true))
	one, three := generic.Lex[[1]int64](), generic.Lex[[3]int64]()
	one.Parse, three.Parse = nil, nil // so that they take the file's costs as they are
	b.Run("generic-depth-1", benchmarkBE(one, true))

	// The file fills the first level. The others stay at zero.
	levels := three.Sums
	three.Sums.Names, three.Sums.Build = levels.Names[:1], func(costs []int64) [3]int64 { return levels.Build([]int64{costs[0], 0, 0}) }
	three.Sums.Split = func(dst []int64, v [3]int64) { dst[0] = v[0] }
	b.Run("generic-depth-3", benchmarkBE(three, true))
}

// benchmarkPartitions reports how far each way of running MBE leaves its bound
// from the optimum, in costs or in log10.
func benchmarkPartitions[V comparable](b *testing.B, g algebra.Algebra[V], in instance, z int, unit float64) {
	cost := func(v V) float64 {
		var costs [1]int64
		g.Sums.Split(costs[:], v)
		return float64(costs[0]) * unit
	}
	best, err := solvers.Solve(b.Context(), load(b, g, in), solvers.Options[V]{})
	if err != nil {
		b.Fatal(err)
	}
	for _, without := range [][]solvers.Technique{{"matching"}, nil} {
		for _, partition := range []solvers.Partition{solvers.ByScope, solvers.ByResidual} {
			b.Run(fmt.Sprintf("%s/matched=%t", partition, without == nil), func(b *testing.B) {
				r := solveInLoop(b, g, in, solvers.Options[V]{Algorithm: solvers.MBE, Z: z, Partition: partition, Without: without})
				b.ReportMetric(cost(best.Bound[0])-cost(r.Bound[0]), "gap")
			})
		}
	}
}

func BenchmarkPartitions(b *testing.B) {
	for _, c := range []struct {
		name string
		z    int
	}{
		{"404.wcsp", 8}, {"505.wcsp", 8}, {"example.wcsp", 5}, {"pedigree1.wcsp", 10}, {"CSP_11.uai", 10}, {"DBN_11.uai", 10},
		{"Grids_11.uai", 10}, {"Grids_15.uai", 10}, {"linkage_14.uai", 10}, {"linkage_21.uai", 10}, {"pedigree9.uai", 10},
		{"Pedigree_11.uai", 10}, {"Promedus_11.uai", 10}, {"Segmentation_11.uai", 10},
	} {
		b.Run(fmt.Sprintf("%s/z=%d", c.name, c.z), func(b *testing.B) {
			if in := findInstance(b, c.name); strings.HasSuffix(c.name, ".uai") {
				benchmarkPartitions(b, generated.ProbabilityAlgebra(), in, c.z, 1e-9)
			} else {
				benchmarkPartitions(b, generated.CostAlgebra(), in, c.z, 1)
			}
		})
	}
}
