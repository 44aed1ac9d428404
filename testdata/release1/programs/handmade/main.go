// Handmade solves over algebras that are written by hand, with all or most of
// their kernels nil, and calls the kernels of the packed costs.
package main

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/runtime/laws"
	"github.com/monoidgen/monoidgen/runtime/vector"
	"github.com/monoidgen/monoidgen/solvers"
)

const _ = algebra.KernelsV1ElseUpdateMonoidgenAndRunGoGenerate

// peak is the largest load, from 0 to 100. It has no kernels, sums or literals.
func peak() algebra.Algebra[int64] {
	return algebra.Algebra[int64]{
		Name: "Peak", Identity: 0, Top: 0, Bottom: 100, Total: true,
		Combine: func(a, b int64) int64 { return max(a, b) },
		Join:    func(a, b int64) int64 { return min(a, b) },
		Leq:     func(a, b int64) bool { return a >= b },
		Residual: func(a, b int64) int64 {
			if b >= a {
				return 0
			}
			return a
		},
		IsCollapsing: func(v int64) bool { return v != 0 },
	}
}

// total is a sum that shows itself to the solvers, and has one kernel.
func total() algebra.Algebra[int64] {
	add := func(a, b int64) int64 {
		if a == algebra.Worst || b == algebra.Worst {
			return algebra.Worst
		}
		return a + b
	}
	return algebra.Algebra[int64]{
		Name: "Total", Spec: "", Parts: nil, Bottom: algebra.Worst, Total: true,
		Combine: add,
		Join:    func(a, b int64) int64 { return min(a, b) },
		Leq:     func(a, b int64) bool { return a >= b },
		Residual: func(a, b int64) int64 {
			switch {
			case b >= a:
				return 0
			case a == algebra.Worst:
				return a
			}
			return a - b
		},
		IsCollapsing: func(v int64) bool { return v == algebra.Worst },
		Format:       func(v int64) string { return strconv.FormatInt(v, 10) },
		Parse:        func(text string) (int64, error) { return strconv.ParseInt(text, 10, 64) },
		Sums: algebra.Sums[int64]{
			Shape: algebra.Lexicographic,
			Names: []string{"Total"},
			Split: func(dst []int64, v int64) { dst[0] = v },
			Build: func(costs []int64) int64 { return max(costs[0], 0) },
		},
		Kernels: algebra.Kernels[int64]{Scale: func(dst, a []int64, c int64) {
			for i := range dst {
				dst[i] = add(a[i], c)
			}
		}},
	}
}

// flags is a union of three bits, which is a partial order.
func flags() algebra.Algebra[int64] {
	return algebra.Algebra[int64]{
		Bottom:       7,
		Combine:      func(a, b int64) int64 { return a | b },
		Join:         func(a, b int64) int64 { return a & b },
		Leq:          func(a, b int64) bool { return a&b == b },
		Residual:     func(a, b int64) int64 { return a &^ b },
		IsCollapsing: func(v int64) bool { return v != 0 },
	}
}

// assign gives three jobs a machine each.
func assign(title string, g algebra.Algebra[int64], costs [3][]int64) {
	p := solvers.NewProblem(g)
	var jobs []solvers.Var[int]
	for i, row := range costs {
		jobs = append(jobs, solvers.NewIndexVar(p, "", len(row)))
		check(p.Add(solvers.Table("cost", jobs[i:], row)))
	}
	check(p.Add(solvers.AllDifferent("one each", jobs, g.Bottom)))
	for _, method := range []solvers.Algorithm{solvers.Auto, solvers.BE, solvers.DFBB} {
		r := must(solvers.Solve(context.Background(), p, solvers.Options[int64]{Algorithm: method, All: true}))
		var lines []string
		for _, s := range r.Solutions {
			lines = append(lines, fmt.Sprint(s.Value, s.Assignment))
		}
		slices.Sort(lines)
		fmt.Println(title, method, r.Status, lines)
	}
}

func kernels[V int32 | int64](title string, g algebra.Algebra[V]) {
	k := g.Loops()
	a, b, dst := []V{1, 5, 9}, []V{4, 2, 0}, make([]V, 3)
	k.Combine(dst, a, b)
	fmt.Print(title, " combine ", dst)
	k.Scale(dst, a, 3)
	fmt.Print(" scale ", dst)
	won := []uint64{0}
	k.Project(dst, a, b, 0, won)
	fmt.Println(" project", dst, won, "fold", k.Fold(a, []int32{0, 2}), "merge", k.Merge(nil, a[2:], b[:1], 1),
		"covers", k.Covers(a[:1], b[:1], 0), "better", g.Better(1, 2), "bottom", g.Bottom,
		"laws", laws.Kernels(g, []V{0, 1, 7, g.Bottom}))
}

func main() {
	costs := [3][]int64{{1, 6, 20}, {6, 9, 30}, {40, 50, 3}}
	assign("peak", peak(), costs)
	assign("total", total(), costs)
	assign("packed", vector.Int64(), costs)
	assign("flags", flags(), [3][]int64{{1, 2, 4}, {2, 1, 6}, {7, 4, 0}})
	kernels("peak", peak())
	kernels("total", total())
	kernels("int32", vector.Int32())
	kernels("int64", vector.Int64())

	type own algebra.Algebra[int64]
	g := algebra.Algebra[int64](own(peak()))
	fmt.Println("shapes:", g.Sums.Shape == algebra.Mixed, uint8(algebra.Lexicographic), uint8(algebra.Pareto), int64(algebra.Best))
}
