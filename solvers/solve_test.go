package solvers

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/monoidgen/monoidgen/generated"
	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
	"github.com/monoidgen/monoidgen/solvers/internal/trial"
)

// tangled returns a random problem over some sums, with that many variables.
func tangled[V comparable](seed uint64, g algebra.Algebra[V], variables, constraints int) posed[V] {
	rng, costs := rand.New(rand.NewPCG(seed, 4)), make([]int64, len(g.Sums.Names))
	return random(rng, g, trial.Shape{Variables: variables, Size: 3, Constraints: constraints, Arity: 2}, func() V {
		for k := range costs {
			costs[k] = rng.Int64N(10)
		}
		return g.Sums.Build(costs)
	})
}

// fuse is a context that ends once it has been asked that many times, so that a
// test can stop a solve at any point without a clock.
type fuse struct {
	context.Context
	mutex sync.Mutex
	left  int
}

func (f *fuse) Err() error {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if f.left--; f.left < 0 {
		return context.DeadlineExceeded
	}
	return nil
}

func testInterruptions[V comparable](t *testing.T, g algebra.Algebra[V]) {
	t.Parallel()
	statuses := make(map[Status]bool)
	for seed := range trial.Rounds(4) {
		v := verifying(t, "interrupted", tangled(seed, g, 10, 36))
		for _, o := range []Options[V]{{}, {Algorithm: BE}, {Algorithm: MBE, Z: 2, Measure: true}, {Algorithm: DFBB}, {Algorithm: DFBB, Z: 2}} {
			for asked, ended := 0, true; ended; asked += 1 + asked/25 {
				ctx := &fuse{Context: t.Context(), left: asked}
				v.ctx, o.NoPack, o.Threads = ctx, seed%2 == 1, 1
				statuses[v.sound(o).Status], ended = true, ctx.left < 0
			}
		}
	}
	if !statuses[Unknown] || !statuses[Feasible] || !statuses[Optimal] {
		t.Errorf("only saw the statuses %v", statuses)
	}
}

func TestAnInterruptedSolveTellsTheTruth(t *testing.T) {
	t.Run("levels", func(t *testing.T) { testInterruptions(t, generated.Cost2Algebra()) })
	t.Run("front", func(t *testing.T) { testInterruptions(t, generated.Pareto2Algebra()) })
}

func TestAStartSurvivesAnEndedContext(t *testing.T) {
	m := tangled(1, generated.CostAlgebra(), 10, 30)
	m.Pins, m.Start = nil, make([]int, len(m.Variables))
	r, err := Solve(&fuse{Context: t.Context()}, wrap(m), Options[generated.Cost]{})
	if err != nil || r.Status != Feasible || !slices.Equal(r.Solutions[0].Assignment, m.Start) {
		t.Errorf("got %+v, %v", r, err)
	}
}

// A start that costs nothing is proved best before any work, but its runners-up
// are not.
func TestAnEndedContextCutsTheRunnersUpShort(t *testing.T) {
	p := NewProblem(generated.CostAlgebra())
	x := NewIndexVar(p, "x", 3)
	if err := errors.Join(p.Add(Unary("free", x, func(int) (free generated.Cost) { return free })), p.Start(Assignment{0})); err != nil {
		t.Fatal(err)
	}
	r, err := Solve(&fuse{Context: t.Context()}, p, Options[generated.Cost]{Top: 3})
	if err != nil || len(r.Solutions) != 1 || !r.Stats.Truncated {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestRefusals(t *testing.T) {
	type options = Options[generated.Cost2]
	g := generated.Cost2Algebra()
	const huge = `[[0,0], [1,4000000000000000000]]`
	overflowing := state(t, g, []int{2, 2, 2}, stated{[]int{0}, huge}, stated{[]int{1}, huge}, stated{[]int{2}, huge})
	overflowing.Constraints[1].Name = "rent"
	barred := state(t, g, []int{2}, stated{[]int{0}, `[[0,0], "forbidden"]`})
	barred.Start = []int{1}
	small, dense := tangled(1, g, 4, 4), tangled(1, g, 90, 2000)
	for _, c := range []struct {
		m    posed[generated.Cost2]
		o    options
		want []string
	}{
		{overflowing, options{}, []string{"level 2", "overflow", "constraint 1", "rent"}},
		{barred, options{}, []string{"starting solution is forbidden by constraint 1"}},
		{dense, options{Algorithm: BE, Memory: DefaultMemory}, []string{"induced width ", "needs ", "4.0 GiB"}},
		{dense, options{Algorithm: MBE, Z: 30, Memory: 1 << 20}, []string{"30 variables need ", "1.0 MiB"}},
		{small, options{Algorithm: "simplex"}, []string{`"simplex"`}},
		{small, options{Without: []Technique{"luck"}}, []string{`"luck"`}},
		{small, options{Order: []int{0, 0}}, []string{"x0 twice"}},
		{small, options{Order: []int{1}}, []string{"leaves out x0"}},
		{small, options{Threads: -1}, []string{"negative"}},
		{small, options{Gap: -1}, []string{"negative"}},
		{small, options{Algorithm: Local, All: true}, []string{"local proves no"}},
		{small, options{All: true, Top: 2}, []string{"not both"}},
	} {
		_, err := Solve(t.Context(), wrap(c.m), c.o)
		if err == nil || slices.ContainsFunc(c.want, func(part string) bool { return !strings.Contains(err.Error(), part) }) {
			t.Errorf("got the error %v, want one with %q", err, c.want)
		}
	}
}

// A limit makes sums harmless that would otherwise overflow.
func TestHugeCostsUnderALimit(t *testing.T) {
	const big = `[4000000000000000000, 1]`
	m := state(t, generated.CostAlgebra(), []int{2, 2, 2}, stated{[]int{0}, big}, stated{[]int{1}, big}, stated{[]int{2}, big}, stated{[]int{0, 1}, `[0, 0, 5, "inf"]`})
	m.Limits = []model.Limit{{Cost: 9e18}}
	wantBest(t, m, map[string]int{"4000000000000000002": 1})
}

// A limit that leaves the first level no room allows no total at all, but that
// level's weight still has to fit in the packed integer.
func TestALimitBelowEveryTotal(t *testing.T) {
	m := tangled(1, generated.SignedCost2Algebra(), 5, 8)
	m.Limits = []model.Limit{{Cost: 0}}
	verifying(t, "no room", m).exact(Options[generated.SignedCost2]{NoPack: true})
}

// All-different becomes a count for each value. Their penalties cannot all be
// paid at once, and adding them up as if they could goes past 64 bits.
func TestAllDifferentWithAHugeRefund(t *testing.T) {
	g := generated.SignedCost2Algebra()
	for seed := range uint64(4) {
		m := tangled(seed, g, 5, 8)
		m.Pins = nil
		for x := range 2 {
			m.Variables = append(m.Variables, rule.Variable{Name: fmt.Sprint("y", x), Size: 40})
		}
		last := len(m.Variables) - 1
		penalty := g.Sums.Build([]int64{1, -1 << 58})
		m.Constraints = append(m.Constraints, model.Constraint{
			Scope: []int{last - 1, last}, Rule: &rule.Distinct{}, Values: m.Algebra.NewRow(penalty),
		})
		verifying(t, fmt.Sprint("seed ", seed), m).exact(Options[generated.SignedCost2]{})
	}
}

func TestPackingFollowsTheRanges(t *testing.T) {
	for want, values := range map[string]string{
		"int32": `[[0,9], [9,0]]`, "int64": `[[0,9000000], [9000000,0]]`, "tuple": `[[0,9000000000000], [9000000000000,0]]`,
	} {
		v := verifying(t, want, state(t, generated.Cost2Algebra(), []int{2}, stated{[]int{0}, values}))
		if got := v.exact(Options[generated.Cost2]{Algorithm: BE}).Stats.Packing; got != want {
			t.Errorf("%s packs as %s, want %s", values, got, want)
		}
		if got := v.exact(Options[generated.Cost2]{Algorithm: BE, NoPack: true}).Stats.Packing; got != "tuple" {
			t.Errorf("%s packs as %s with NoPack", values, got)
		}
	}
}

func TestSearchesWorkInVeryLittleMemory(t *testing.T) {
	for _, memory := range []int64{1, 1 << 12, 1 << 16} {
		verifying(t, "levels", tangled(2, generated.Cost2Algebra(), 10, 40)).exact(Options[generated.Cost2]{Memory: memory})
		verifying(t, "front", tangled(2, generated.Pareto2Algebra(), 10, 40)).exact(Options[generated.Pareto2]{Memory: memory})
	}
}

func TestOneThreadIsReproducibleBesideOtherSolves(t *testing.T) {
	p := wrap(tangled(3, generated.CostAlgebra(), 60, 400))
	results := make([]Result[generated.Cost], 3)
	var group sync.WaitGroup
	for i := range results {
		group.Go(func() {
			results[i], _ = Solve(t.Context(), p, Options[generated.Cost]{Threads: 1})
			results[i].Stats.Elapsed = 0
		})
	}
	if group.Wait(); results[0].Status != Optimal || !reflect.DeepEqual(results[1:], results[:2]) {
		t.Errorf("the runs differ, or prove nothing: %+v", results)
	}
}

// The searches for a weighted sum run side by side. This is a test for -race.
func TestWeightedSumsOnSeveralThreads(t *testing.T) {
	t.Parallel()
	const turns = 3 // the first are too short to share among threads
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	sums, phase := 0, ""
	o := Options[generated.Pareto2]{Threads: 2, OnProgress: func(p Progress[generated.Pareto2]) {
		if phase == "weighted sums" && p.Phase != phase {
			if sums++; sums == turns {
				cancel()
			}
		}
		phase = p.Phase
	}}
	r, err := Solve(ctx, wrap(tangled(1, generated.Pareto2Algebra(), 90, 900)), o)
	if err != nil || r.Status != Feasible || sums < turns {
		t.Errorf("got %s, %v after %d turns of weighted sums", r.Status, err, sums)
	}
}

// Forty free variables have 2^40 ties, so these must be streamed.
func TestTiesStream(t *testing.T) {
	p := wrap(state(t, generated.CostAlgebra(), slices.Repeat([]int{2}, 41), stated{[]int{0}, `[5, 2]`}))
	count := 0
	for s, err := range Ties(t.Context(), p, Options[generated.Cost]{Limit: 100}) {
		if count++; err != nil || s.Assignment[0] != 1 {
			t.Fatalf("got %v, %v", s, err)
		}
	}
	r, err := Solve(t.Context(), p, Options[generated.Cost]{All: true, Limit: 7})
	if count != 100 || err != nil || len(r.Solutions) != 7 || !r.Stats.Truncated || r.Status != Optimal {
		t.Errorf("streamed %d ties, and listed %+v, %v", count, r, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	for _, err = range Ties(ctx, p, Options[generated.Cost]{}) {
		cancel()
	}
	if !errors.Is(err, context.Canceled) {
		t.Errorf("the stream ends with %v", err)
	}
}

// One value of the first level is so dear that the totals need two words, until a
// solution shows that it is of no use.
func TestASolutionNarrowsThePacking(t *testing.T) {
	g := generated.Cost2Algebra()
	m := tangled(1, g, 40, 240)
	want, err := Solve(t.Context(), wrap(m), Options[generated.Cost2]{})
	if err != nil {
		t.Fatal(err)
	}
	for _, dear := range []int64{1 << 45, 1 << 46} {
		x := len(m.Variables)
		m.Variables = append(m.Variables, rule.Variable{Name: fmt.Sprint("dear", x), Size: 2})
		m.Constraints = append(m.Constraints, model.Constraint{Scope: []int{x}, Rule: rule.Table{}, Values: seam.RowOf([]generated.Cost2{{}, generated.MustCost2(dear, 0)})})
	}
	m.Start = make([]int, len(m.Variables))
	got, err := Solve(t.Context(), wrap(m), Options[generated.Cost2]{Algorithm: DFBB})
	if err != nil || got.Status != Optimal || got.Bound[0] != want.Bound[0] || got.Stats.Packing != "int32" && got.Stats.Packing != "int64" {
		t.Errorf("got %+v, %v, want %v on one word", got, err, want.Bound)
	}
}
