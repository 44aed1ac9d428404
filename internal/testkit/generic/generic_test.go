package generic_test

import (
	"math/rand/v2"
	"testing"
	"time"

	"github.com/monoidgen/monoidgen/generated"
	"github.com/monoidgen/monoidgen/internal/testkit/generic"
	"github.com/monoidgen/monoidgen/internal/testkit/spectest"
	"github.com/monoidgen/monoidgen/runtime/algebra"
)

func TestAgreesWithTheGeneratedAlgebra(t *testing.T) {
	g, want := generic.Lex[[3]int64](), generated.SignedCost3Algebra()
	r := rand.New(rand.NewPCG(1, 1))
	draw := func() ([3]int64, generated.SignedCost3) {
		costs := make([]int64, 3)
		for i := range costs {
			costs[i] = []int64{0, 0, 0, 1, 1, -2, 5, algebra.Worst, algebra.Best}[r.IntN(9)]
		}
		return g.Sums.Build(costs), want.Sums.Build(costs)
	}
	for range 2000 {
		a, x := draw()
		b, y := draw()
		if g.Format(g.Combine(a, b)) != x.Combine(y).String() || g.Format(g.Residual(a, b)) != x.Residual(y).String() ||
			g.Format(g.Join(a, b)) != x.Join(y).String() || g.Leq(a, b) != x.Leq(y) || g.IsCollapsing(a) != x.IsCollapsing() ||
			spectest.Parse(t, g, x.String()) != a || g.Format(g.Top) != want.Top.String() {
			t.Fatalf("they differ on %v and %v", x, y)
		}
	}
}

// projection returns a function that eliminates a variable of four values from
// rows of random costs, as a bucket does, and the entries that takes.
func projection[V comparable](g algebra.Algebra[V]) (run func(), entries int) {
	const n, values = 1024, 4
	r := rand.New(rand.NewPCG(1, 2))
	row := func(n int) []V {
		row := make([]V, n)
		for i := range row {
			if row[i] = g.Sums.Build([]int64{r.Int64N(3), r.Int64N(10), r.Int64N(1000)}); r.IntN(50) == 0 {
				row[i] = g.Bottom
			}
		}
		return row
	}
	a, b, c := row(n*values), row(n*values), row(values)
	dst, won, project := make([]V, n), make([]uint64, n/64), g.Loops().Project
	return func() {
		for i := range dst {
			dst[i] = g.Bottom
		}
		for v := range values {
			project(dst, a[v*n:][:n], b[v*n:][:n], c[v], won)
		}
	}, n * values
}

func TestGeneratedProjectAllocatesNothing(t *testing.T) {
	run, _ := projection(generated.Cost3Algebra())
	if n := testing.AllocsPerRun(5, run); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

// BenchmarkProject runs the generated kernel and the generic algebra's loop in
// turn on the same rows of depth 3, and reports how many times as fast the
// kernel is.
func BenchmarkProject(b *testing.B) {
	slow, entries := projection(generic.Lex[[3]int64]())
	natural, _ := projection(generated.Cost3Algebra())
	signed, _ := projection(generated.SignedCost3Algebra())
	compare := func(fast func()) func(*testing.B) {
		return func(b *testing.B) {
			b.ReportAllocs()
			var spent [2]time.Duration
			for b.Loop() {
				for i, run := range [2]func(){fast, slow} {
					start := time.Now()
					run()
					spent[i] += time.Since(start)
				}
			}
			b.ReportMetric(float64(spent[0])/float64(b.N*entries), "generated-ns/entry")
			b.ReportMetric(float64(spent[1])/float64(b.N*entries), "generic-ns/entry")
			b.ReportMetric(float64(spent[1])/float64(spent[0]), "speedup")
		}
	}
	b.Run("Cost3", compare(natural))
	b.Run("SignedCost3", compare(signed))
}
