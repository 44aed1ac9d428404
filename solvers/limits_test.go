package solvers_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/monoidgen/monoidgen/generated"
	"github.com/monoidgen/monoidgen/internal/testkit/corpus"
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers"
	"github.com/monoidgen/monoidgen/solvers/formats"
)

func fault[V comparable](t *testing.T, g algebra.Algebra[V], name string) *solvers.Problem[V] {
	t.Helper()
	p, err := formats.Load(t.Context(), g, corpus.Testdata(t, "faults", name))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestALimitMetOnlyByANegativePenalty(t *testing.T) {
	g := generated.SignedCost2Algebra()
	g.Sums.Names = []string{"A", "B"}
	for _, a := range []solvers.Algorithm{solvers.Auto, solvers.BE, solvers.DFBB} {
		r, err := solvers.Solve(t.Context(), fault(t, g, "limit-and-negative-penalty.yaml"), solvers.Options[generated.SignedCost2]{Algorithm: a})
		if err != nil || r.Status != solvers.Optimal || r.Solutions[0].Value.String() != "[1,-1]" {
			t.Errorf("%s: got %+v, %v", a, r, err)
		}
	}
}

func TestEveryPointComesBeforeASecondTie(t *testing.T) {
	p, o := fault(t, generated.Pareto2Algebra(), "ties-on-a-front.yaml"), solvers.Options[generated.Pareto2]{All: true, Limit: 2}
	r, err := solvers.Solve(t.Context(), p, o)
	if err != nil || len(r.Solutions) != 2 || r.Solutions[0].Value == r.Solutions[1].Value || !r.Stats.Truncated {
		t.Errorf("got %+v, %v", r, err)
	}
	var streamed []string
	for tie, err := range solvers.Ties(t.Context(), p, solvers.Options[generated.Pareto2]{}) {
		if err != nil {
			t.Fatal(err)
		}
		streamed = append(streamed, tie.Value.String())
	}
	if got := strings.Join(streamed, " "); got != "[0,1] [1,0] [0,1]" {
		t.Errorf("streamed %s", got)
	}
}

// comparing is a context that ends once a kernel has made some number of
// comparisons, and notes the most that it made between two looks at the context.
type comparing struct {
	context.Context
	limit, made, atLastLook, longest int
}

func (c *comparing) Err() error {
	c.longest, c.atLastLook = max(c.longest, c.made-c.atLastLook), c.made
	if c.made > c.limit {
		return context.DeadlineExceeded
	}
	return nil
}

// Each of the half a million assignments is on the front.
func TestAHugeFrontIsBegunAndHeedsTheContext(t *testing.T) {
	g, ctx := generated.Pareto3Algebra(), &comparing{Context: t.Context(), limit: 100e6}
	merge := g.Kernels.Merge
	g.Kernels.Merge = func(dst, a, b []generated.Pareto3, c generated.Pareto3) []generated.Pareto3 {
		ctx.made += len(b) * (len(a) + len(b))
		return merge(dst, a, b, c)
	}
	o := solvers.Options[generated.Pareto3]{Threads: 1, OnSolution: func(solvers.Solution[generated.Pareto3]) { ctx.made += 1e5 }}
	r, err := solvers.Solve(ctx, fault(t, g, "huge-front.yaml"), o)
	if err != nil || r.Status != solvers.Feasible || len(r.Solutions) < 100 || ctx.longest > 20e6 {
		t.Errorf("got %s with %d points, %v, and %d comparisons without a look at the context", r.Status, len(r.Solutions), err, ctx.longest)
	}
}

// allocated returns how many bytes a function allocates. No other test may be running.
func allocated(do func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	do()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

// largeDomains returns a problem whose rules mention few of a million values.
func largeDomains(t *testing.T) *solvers.Problem[generated.Cost] {
	var text strings.Builder
	text.WriteString("p 40 1000000 39 1000\n" + strings.Repeat("1000000 ", 40))
	for x := range 39 {
		fmt.Fprintf(&text, "\n2 %d %d 3 2\n999999 999999 1\n7 %d 2", x, x+1, x)
	}
	f, err := formats.Read(t.Context(), "large.wcsp", strings.NewReader(text.String()), formats.Options{})
	if err != nil {
		t.Fatal(err)
	}
	p, err := formats.Bind(t.Context(), generated.CostAlgebra(), f)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestLargeProblemsKeepToTheMemoryBudget(t *testing.T) {
	const memory = 100e6
	g := generated.CostAlgebra()
	for _, c := range []struct {
		name string
		p    *solvers.Problem[generated.Cost]
		want string // the best value, or nothing if it may be refused
	}{
		{"unused values", fault(t, g, "wide-domains.wcsp"), "0"},
		{"values that no rule mentions", largeDomains(t), "39"},
		{"unused variables", fault(t, g, "unused-variables.cnf"), "0"},
		{"all-different", fault(t, g, "all-different-3000.wcsp"), ""},
	} {
		for _, a := range []solvers.Algorithm{solvers.Auto, solvers.BE, solvers.MBE, solvers.DFBB} {
			var r solvers.Result[generated.Cost]
			var err error
			bytes := allocated(func() {
				r, err = solvers.Solve(t.Context(), c.p, solvers.Options[generated.Cost]{Algorithm: a, Memory: memory, Threads: 1})
			})
			switch {
			case bytes > memory:
				t.Errorf("%s, %s: %d bytes were allocated", c.name, a, bytes)
			case c.want == "" && err != nil && strings.Contains(err.Error(), "memory budget"):
			case err != nil || r.Status != solvers.Optimal || r.Bound[0].String() != cmp.Or(c.want, "0"):
				t.Errorf("%s, %s: got %s with the bound %v, %v", c.name, a, r.Status, r.Bound, err)
			}
		}
	}
}

func TestRunnersUpAmongChoicesThatAreAlike(t *testing.T) {
	g := generated.CostAlgebra()
	for want, p := range map[string]*solvers.Problem[generated.Cost]{
		"0 0 0": fault(t, g, "unused-variables.cnf"), "0 0 0 ": fault(t, g, "wide-domains.wcsp"), "39 41 41": largeDomains(t),
	} {
		r, err := solvers.Solve(t.Context(), p, solvers.Options[generated.Cost]{Top: 3, Memory: 400e6})
		var got []string
		for _, s := range r.Solutions {
			got = append(got, s.Value.String())
		}
		if err != nil || r.Status != solvers.Optimal || !slices.Equal(got, strings.Fields(want)) {
			t.Errorf("got %s with %v, %v, want %s", r.Status, got, err, want)
		}
	}
}

// binary returns a problem with 2^n totals, none of which dominates another.
func binary[V comparable](t *testing.T, g algebra.Algebra[V], n int) *solvers.Problem[V] {
	p := solvers.NewProblem(g)
	for i := range n {
		values := []V{g.Sums.Build([]int64{1 << i, 0}), g.Sums.Build([]int64{0, 1 << i})}
		if err := p.Add(solvers.Table("", []solvers.Var[int]{solvers.NewIndexVar(p, "", 2)}, values)); err != nil {
			t.Fatal(err)
		}
	}
	return p
}

func TestEliminationRefusesAFrontThatCannotBeHeld(t *testing.T) {
	const memory = 20e6
	p := binary(t, generated.Pareto2Algebra(), 26)
	var err error
	bytes := allocated(func() {
		_, err = solvers.Solve(t.Context(), p, solvers.Options[generated.Pareto2]{Algorithm: solvers.BE, Memory: memory})
	})
	if err == nil || !strings.Contains(err.Error(), "memory budget") || bytes > memory {
		t.Errorf("got the error %v after allocating %d bytes", err, bytes)
	}
}

func TestALaterLimitGetsASolutionAndHeedsTheGap(t *testing.T) {
	g := generated.Cost2Algebra()
	p := binary(t, g, 30)
	f, err := formats.Read(t.Context(), "limit.yaml", strings.NewReader("{variables: {}, constraints: [], limits: [{part: Level2, better-than: 300000000}]}"), formats.Options{})
	if err != nil {
		t.Fatal(err)
	}
	limit, err := formats.Bind(t.Context(), g, f)
	if err := errors.Join(err, p.Merge(limit)); err != nil {
		t.Fatal(err)
	}
	r, err := solvers.Solve(t.Context(), p, solvers.Options[generated.Cost2]{Gap: 1, Threads: 1})
	if err != nil || r.Status != solvers.Feasible {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestASumHoldsOnlyItsTerms(t *testing.T) {
	const items, bins = 1000, 100
	p, sizes := solvers.NewProblem(generated.CostAlgebra()), slices.Repeat([]int{3}, items)
	vars := make([]solvers.Var[int], items)
	for i := range vars {
		vars[i] = solvers.NewIndexVar(p, "", bins)
	}
	var err error
	bytes := allocated(func() { err = p.Add(solvers.Capacity("full", 7, 40, vars, sizes, generated.CostBottom())) })
	if err != nil || bytes > 8*items*bins/3 {
		t.Errorf("one capacity took %d bytes, with the error %v", bytes, err)
	}
}

func TestTheLibraryForcesNoCollection(t *testing.T) {
	p := solvers.NewProblem(generated.CostAlgebra())
	const side = 22
	var vars []solvers.Var[int]
	for i := range side * side {
		vars = append(vars, solvers.NewIndexVar(p, "", 2))
		for _, j := range []int{i - 1, i - side} {
			if j < 0 {
				continue
			}
			pair := func(a, b int) generated.Cost { return generated.MustCost(int64((i*7 + j*a + b*i*i) % 11)) }
			if err := p.Add(solvers.Binary("", vars[j], vars[i], pair)); err != nil {
				t.Fatal(err)
			}
		}
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	o := solvers.Options[generated.Cost]{Algorithm: solvers.MBE, Memory: 8 << 20, Partition: solvers.ByResidual}
	r, err := solvers.Solve(t.Context(), p, o)
	runtime.ReadMemStats(&after)
	if err != nil || r.Status != solvers.Feasible && r.Status != solvers.Optimal || after.NumForcedGC != before.NumForcedGC {
		t.Errorf("got %s, %v, after %d forced collections", r.Status, err, after.NumForcedGC-before.NumForcedGC)
	}
}
