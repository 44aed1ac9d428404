package local

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/monoidgen/monoidgen/generated"
	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/internal/testkit/spectest"
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/budget"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
	"github.com/monoidgen/monoidgen/solvers/internal/search"
	"github.com/monoidgen/monoidgen/solvers/internal/trial"
	"github.com/monoidgen/monoidgen/spec"
)

const plenty = 1 << 31

func TestRoster(t *testing.T) {
	b := newBench(t, roster(8, 28).Problem)
	b.reaches(0)
	if len(b.g.Followers) != 8*4 {
		t.Errorf("%d followers, want one for each weekend", len(b.g.Followers))
	}
	for _, row := range b.g.Grid.Lines[slices.IndexFunc(b.g.Grid.Lines[:], func(l [][]int32) bool { return len(l) == 8 })] {
		if len(row) != 28 || !slices.IsSorted(row) {
			t.Errorf("a row of the grid is %v, want 28 days in order", row)
		}
	}
}

func TestAssignmentIsGuidedByPrices(t *testing.T) {
	b := newBench(t, assignment(8, 80).Problem)
	b.reaches(800)
	if b.prices == nil || len(b.prices.Shortlists) == 0 {
		t.Error("there are no shortlists")
	}
}

func TestMedian(t *testing.T) {
	b := newBench(t, sites(newSketch(), 35, 5).Problem)
	b.reaches(5 * 12)
	if len(b.g.Movable) != 35 || b.g.Movable[34] != 34 {
		t.Errorf("searched %v, want only the sites", b.g.Movable)
	}
}

func TestCenter(t *testing.T) {
	for _, shown := range []bool{true, false} {
		g := spectest.Evaluator(t, "{name: Farthest, carrier: nat, order: minimize, operator: max}")
		if !shown {
			g.Structure, g.Kernels = algebra.Structure[spec.Value]{}, algebra.Kernels[spec.Value]{}
		}
		value := func(cost int64) seam.Value { return spectest.Parse(t, g, strconv.FormatInt(cost, 10)) }
		b := newBench(t, sites(sketch{&model.Problem{Algebra: seam.Of(g)}, value}, 49, 7).Problem)
		best := func(plans []search.Solution) bool { return len(plans) > 0 && plans[0].Value == value(3) }
		if plans := b.until(plenty, best); !best(plans) {
			t.Errorf("found %v, want a radius of 3", search.Values(plans))
		}
	}
}

func TestLatinSquare(t *testing.T) { newBench(t, latinSquare(25).Problem).reaches(0) }

func TestClauses(t *testing.T) {
	s, rng := newSketch(), rand.New(rand.NewPCG(1, 3))
	s.variables(300, 2)
	for range 1200 {
		// No clause forbids three ones.
		bits := rng.Int32N(7)
		s.forbid(rng.Perm(300)[:3], bits&1, bits>>1&1, bits>>2)
	}
	newBench(t, s.Problem).reaches(0)
}

func TestHugeDomains(t *testing.T) {
	s := newSketch()
	s.add(s.variables(200, 1<<20), &rule.Distinct{}, hard)
	b := newBench(t, s.Problem)
	b.reaches(0)
	if used := b.task.Memory.Used(); used > 32<<20 {
		t.Errorf("took %d bytes", used)
	}
}

func TestRetires(t *testing.T) {
	free, fixed, emptied := newSketch(), newSketch(), newSketch()
	free.variables(3, 4)
	fixed.add(fixed.variables(1, 2), rule.Table{}, 1, 7)
	fixed.Pins = []rule.Pin{{Variable: 0, Value: 1}}
	emptied.add(emptied.variables(1, 2), rule.Table{}, hard, hard)
	for name, c := range map[string]struct {
		sketch
		plans int
	}{"no variables": {newSketch(), 1}, "no constraints": {free, 1}, "no choice": {fixed, 1}, "no value": {emptied, 0}} {
		b := newBench(t, c.Problem)
		if plans := b.until(plenty, nil); len(plans) != c.plans || b.total.Effort >= plenty {
			t.Errorf("%s: %d plans after an effort of %d", name, len(plans), b.total.Effort)
		}
	}
}

func TestRetiresWithoutRoom(t *testing.T) {
	p := roster(8, 28).Problem
	for limit := int64(1 << 10); ; limit += limit / 4 {
		b := newBench(t, p)
		memory := budget.New(limit)
		b.memory = memory.Part()
		found := len(b.until(plenty, anyPlan)) > 0
		if !found && !b.total.Retired {
			t.Fatalf("within %d bytes it neither found a plan nor retired", limit)
		}
		b.Release()
		if memory.Used() != 0 {
			t.Fatalf("%d of %d bytes are still charged", memory.Used(), limit)
		}
		if found {
			return
		}
	}
}

func TestStopsInSetUpAndResumes(t *testing.T) {
	b := newBench(t, roster(40, 56).Problem)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	r, err := b.Turn(ctx, search.Turn{Effort: plenty, Threads: 1, To: b.account})
	if err != nil || r.Retired || b.g != nil || b.task.Memory.Used() != 0 {
		t.Errorf("got %+v and %v, with %d bytes charged", r, err, b.task.Memory.Used())
	}
	if len(b.until(plenty, anyPlan)) == 0 {
		t.Error("found no plan afterwards")
	}
}

func TestOneThreadIsReproducible(t *testing.T) {
	solve := func(seed uint64) []int {
		b := newBench(t, roster(12, 28).Problem)
		b.task.Seed = seed
		return b.until(1<<23, nil)[0].Assignment
	}
	if first := solve(1); !slices.Equal(first, solve(1)) || slices.Equal(first, solve(2)) {
		t.Error("the plan does not follow from the seed")
	}
}

func TestThreads(t *testing.T) {
	b := newBench(t, roster(8, 28).Problem)
	b.task.Threads = 3
	b.reaches(0)
	if len(b.workers) != 3 {
		t.Errorf("%d workers", len(b.workers))
	}
}

func TestRepairStaysCloseToTheHint(t *testing.T) {
	const n = 15
	p := latinSquare(n).Problem
	for x := range n * n {
		p.Hint = append(p.Hint, (x/n+x%n)%n)
	}
	square := slices.Clone(p.Hint)
	p.Hint[3], p.Hint[40], p.Hint[77], p.Hint[200] = -1, -1, 0, 1
	if plans := newBench(t, p).until(plenty, anyPlan); len(plans) == 0 || !slices.Equal(plans[0].Assignment, square) {
		t.Errorf("repaired it to %v", plans)
	}
}

func TestFollowersAreSearchedIfTheyHideEveryPlan(t *testing.T) {
	s := newSketch()
	leaders, used := s.variables(3, 2), s.variables(3, 2)
	s.sum(leaders, 1, 1, hard, is(1))
	for i := range leaders {
		s.forbid([]int{leaders[i], used[i]}, 1, 0)
	}
	s.sum(used, rule.NoMin, 1, 5, is(1))
	s.sum(used, 2, rule.NoMax, hard, is(1))
	b := newBench(t, s.Problem)
	b.reaches(5)
	if b.follow {
		t.Error("the followers were never dropped")
	}
}

func TestLevelsKeepTheirPriority(t *testing.T) {
	g := seam.Of(generated.Cost2Algebra())
	s := sketch{&model.Problem{Algebra: g}, func(cost int64) seam.Value { return g.Sums.Build([]int64{cost / 1000, cost % 1000}) }}
	scope := s.variables(200, 2)
	for i, x := range scope {
		s.add([]int{x}, rule.Table{}, 999, 0)
		s.add([]int{x, scope[(i+1)%len(scope)]}, rule.Table{}, 0, 0, 0, 1000)
	}
	best := func(plans []search.Solution) bool {
		return len(plans) > 0 && plans[0].Value == g.Sums.Build([]int64{0, 100 * 999})
	}
	if plans := newBench(t, s.Problem).until(plenty, best); !best(plans) {
		t.Errorf("found %v", search.Values(plans))
	}
}

// A subproblem must differ from the whole by a constant, wherever it is not forbidden.
func TestRestriction(t *testing.T) {
	g := generated.CostAlgebra()
	for seed := range trial.Rounds(200) {
		rng := rand.New(rand.NewPCG(seed, 4))
		p := randomProblem(rng, g, func() generated.Cost { return g.Sums.Build([]int64{rng.Int64N(9)}) })
		b := newBench(t, p)
		if len(b.until(1<<19, anyPlan)) == 0 || len(b.g.Movable) < 2 {
			continue
		}
		plan := slices.Clone(b.task.Ledger.Solutions()[0].Assignment)
		w := b.workers[0]
		w.load(t.Context(), plan)
		part, variables := restrict(t.Context(), b.g, w.state.Values, b.g.Movable[:2], math.MaxInt64)
		if part == nil {
			continue
		}
		cost := func(v seam.Value) int64 { return p.Algebra.Costs(v)[0] }
		constant := cost(p.Total(plan)) - cost(part.Total(part.Start))
		all := rule.Scope{All: part.Variables}
		for i := range variables {
			all.Variables = append(all.Variables, i)
		}
		for tuple, more := make([]int, len(variables)), true; more; more = all.Next(tuple) {
			for i, x := range variables {
				plan[x] = tuple[i]
			}
			if v := part.Total(tuple); v != p.Algebra.Bottom && cost(p.Total(plan))-cost(v) != constant {
				t.Fatalf("seed %d: %v costs %v in the part and %v in the whole", seed, tuple, v, p.Total(plan))
			}
		}
	}
}

// exhaust solves a subproblem by trying every assignment of the variables that are
// not fixed.
func exhaust(_ context.Context, s search.Subproblem) search.Outcome {
	p := s.Problem
	ledger := search.NewLedger(p, budget.New(1<<20), search.Observer{})
	account, free, tuple := ledger.Open("exhaust"), rule.Scope{All: p.Variables}, slices.Clone(p.Start)
	for x := range p.Variables {
		if !slices.ContainsFunc(p.Pins, func(pin rule.Pin) bool { return pin.Variable == x }) {
			free.Variables, tuple[x] = append(free.Variables, x), 0
		}
	}
	for more := true; more; more = free.Next(tuple) {
		account.Suggest(tuple)
	}
	account.Prove()
	return search.Outcome{Ledger: ledger, Report: search.Report{Effort: s.Effort}}
}

func TestNeighbourhoodsImproveAPlan(t *testing.T) {
	for s := range shapes {
		b := newBench(t, roster(4, 14).Problem)
		b.task.Subsolve = exhaust
		if _, err := b.setUp(t.Context()); err != nil {
			t.Fatal(err)
		}
		b.addWorkers(t.Context(), 1)
		w := b.workers[0]
		// In this plan nobody works a weekend, and everybody works the same shift.
		poor := slices.Repeat([]int{1, 1, 1, 0, 1, 0, 0, 1, 1, 1, 0, 1, 0, 0, 0, 0}, 4)
		b.account.Offer(poor)
		w.to, b.check = b.account, true
		w.begin(t.Context())
		for range 10 {
			w.load(t.Context(), b.task.Ledger.Solutions()[0].Assignment)
			if _, complete := w.solve(t.Context(), w.chooseVariables(s, 4), 1<<30); !complete {
				t.Fatalf("shape %d: a neighbourhood was not solved", s)
			}
			w.publish()
		}
		p := b.task.Problem
		if best := b.until(0, nil)[0].Value; !p.Algebra.Better(best, p.Total(poor)) {
			t.Errorf("shape %d: the plan still costs %v", s, best)
		}
	}
}

func TestLateAcceptanceNeedsOnlyTheOrder(t *testing.T) {
	g := generated.CostAlgebra()
	build := g.Sums.Build
	g.Sums, g.Structure, g.Kernels = algebra.Sums[generated.Cost]{}, algebra.Structure[generated.Cost]{}, algebra.Kernels[generated.Cost]{}
	s := sites(sketch{&model.Problem{Algebra: seam.Of(g)}, func(cost int64) seam.Value { return build([]int64{cost}) }}, 35, 5)
	b := newBench(t, s.Problem)
	first := b.until(plenty, anyPlan)[0].Value
	w := b.workers[0]
	w.runs, w.length = 1, 1<<25
	w.phase = w.improve(t.Context())
	if best := b.until(b.total.Effort+w.length, nil)[0].Value; w.late.history.Len() == 0 || best != s.value(5*12) {
		t.Errorf("went from %v to %v", first, best)
	}
}

func TestMovesDoNotAllocate(t *testing.T) {
	b := newBench(t, roster(12, 28).Problem)
	b.until(1<<22, nil)
	w := b.workers[0]
	if allocs := testing.AllocsPerRun(5000, func() { w.try(w.pickRule(), w.hot, nil) }); allocs != 0 {
		t.Errorf("%v allocations a move", allocs)
	}
}
