package local

import (
	"fmt"
	"testing"

	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
)

// benchmarkMoves times annealing at a plan, and reports the moves in a second.
func benchmarkMoves(b *testing.B, p *model.Problem) {
	search := newBench(b, p)
	if len(search.until(1<<28, nil)) == 0 {
		b.Fatal("found no plan")
	}
	before := search.total
	for b.Loop() {
		search.until(search.total.Effort+1<<24, nil)
	}
	b.ReportMetric(float64(search.total.Nodes-before.Nodes)/b.Elapsed().Seconds(), "moves/s")
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(search.total.Effort-before.Effort), "ns/effort")
}

// BenchmarkMoves shows that a move costs about the same on a roster of any size.
func BenchmarkMoves(b *testing.B) {
	for _, size := range [][2]int{{12, 28}, {52, 196}} {
		b.Run(fmt.Sprintf("%dx%d", size[0], size[1]), func(b *testing.B) {
			s := roster(size[0], size[1])
			// One more cost keeps the search from ending at a plan that costs nothing.
			s.add(nil, rule.Table{}, 1)
			benchmarkMoves(b, s.Problem)
		})
	}
}
