package portfolio

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/monoidgen/monoidgen/generated"
	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/internal/testkit/spectest"
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/budget"
	"github.com/monoidgen/monoidgen/solvers/internal/engines/presolve"
	"github.com/monoidgen/monoidgen/solvers/internal/engines/tables"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
	"github.com/monoidgen/monoidgen/solvers/internal/search"
	"github.com/monoidgen/monoidgen/solvers/internal/trial"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
	"github.com/monoidgen/monoidgen/spec"
)

// everything returns options with every technique but those by which presolve would
// solve a small problem before the engine under test sees it.
func everything(threads int) search.Options {
	return search.Options{
		Threads: threads, SetSize: 4, Matching: true, Caching: true,
		Consistency: true, Directional: true, LocalSearch: true, Cliques: true, Cores: true, Decomposition: true,
		Simplex: true, Learning: true, Symmetry: true, Checking: true,
	}
}

// solveWith solves with some engines alone. It checks each bound against the best
// values, and that the engines give back all their memory.
func solveWith(t *testing.T, list []maker, p *model.Problem, o search.Options, best map[seam.Value]int) *Solver {
	t.Helper()
	return solveWithin(t.Context(), t, list, p, o, best, 1<<40)
}

func solveWithin(ctx context.Context, t *testing.T, list []maker, p *model.Problem, o search.Options, best map[seam.Value]int, effort int64) *Solver {
	t.Helper()
	s, memory := &Solver{ctx: ctx, makers: list}, budget.New(1<<30)
	err := s.solve(p, o, memory, search.Observer{Progress: func(phase string, _, bound []seam.Value) {
		for v := range best {
			if !slices.ContainsFunc(bound, func(b seam.Value) bool { return p.Algebra.Leq(v, b) }) {
				t.Errorf("in %s the bound %v excludes %v", phase, bound, v)
			}
		}
	}}, effort)
	if err != nil && !errors.Is(err, budget.ErrFull) { // an engine that the problem does not suit leaves no search
		t.Fatal(err)
	}
	if s.Ledger.Release(); memory.Used() != 0 {
		t.Errorf("%d bytes are kept", memory.Used())
	}
	return s
}

func sameValues(found []seam.Value, best map[seam.Value]int) bool {
	return len(found) == len(best) && !slices.ContainsFunc(found, func(v seam.Value) bool { return best[v] == 0 })
}

func sums[V comparable](rng *rand.Rand, g algebra.Algebra[V], scale int64) *model.Problem {
	shape := trial.Shape{Variables: 10, Size: 3, Constraints: 24, Arity: 3, Global: rng.IntN(3) > 0, Forbidden: 0.02}
	return trial.Random(rng, g, shape, func() V {
		costs := make([]int64, len(g.Sums.Names))
		for k := range costs {
			costs[k] = (rng.Int64N(5) - 1) * scale
		}
		return g.Sums.Build(costs)
	})
}

// rewards returns a choice among rewards in conflict, with a variable that is unused.
func rewards(rng *rand.Rand) *model.Problem {
	g := generated.CostAlgebra()
	p := &model.Problem{Algebra: seam.Of(g), Variables: slices.Repeat([]rule.Variable{{Size: 2}}, 12)}
	for x := 1; x < len(p.Variables); x++ {
		add := func(scope []int, values ...generated.Cost) {
			p.Constraints = append(p.Constraints, model.Constraint{Scope: scope, Rule: rule.Table{}, Values: seam.RowOf(values)})
		}
		add([]int{x}, generated.MustCost(1+rng.Int64N(9)), g.Identity)
		for y := 1; y < x; y++ {
			if rng.IntN(2) == 0 {
				add([]int{x, y}, g.Identity, g.Identity, g.Identity, g.Bottom)
			}
		}
	}
	return p
}

// jobs returns an assignment of jobs to agents of tight capacity.
func jobs(rng *rand.Rand) *model.Problem {
	const agents, jobs = 3, 9
	g := generated.CostAlgebra()
	p := &model.Problem{Algebra: seam.Of(g), Variables: slices.Repeat([]rule.Variable{{Size: agents}}, jobs)}
	for agent := range int32(agents) {
		capacity := &rule.Sum{Min: rule.NoMin, Max: 12}
		for job := range int32(jobs) {
			capacity.Terms = append(capacity.Terms, rule.Term{Position: job, Value: agent, Weight: 1 + rng.Int64N(8)})
			costs := slices.Repeat([]generated.Cost{g.Identity}, agents)
			costs[agent] = generated.MustCost(rng.Int64N(20))
			p.Constraints = append(p.Constraints, model.Constraint{Scope: []int{int(job)}, Rule: rule.Table{}, Values: seam.RowOf(costs)})
		}
		p.Constraints = append(p.Constraints, model.Constraint{Scope: rng.Perm(jobs), Rule: capacity, Values: seam.RowOf([]generated.Cost{g.Bottom})})
	}
	return p
}

// draw returns a problem of one of the kinds that the engines tell apart.
func draw(t *testing.T, seed uint64) *model.Problem {
	rng := rand.New(rand.NewPCG(seed, 11))
	switch seed % 6 {
	case 0:
		return sums(rng, generated.CostAlgebra(), 1)
	case 1:
		p := sums(rng, generated.SignedCost2Algebra(), 1)
		for best := range trial.Exhaust(p).Best { // the one best value breaks the limit
			if seed%4 == 1 {
				p.Limits = []model.Limit{{Sum: 1, Cost: p.Algebra.Costs(best)[1]}}
			}
		}
		return p
	case 2:
		return sums(rng, generated.SignedCost3Algebra(), 1<<30)
	case 3:
		return sums(rng, generated.Pareto2Algebra(), 1)
	case 4:
		if seed/6%4 == 3 {
			return jobs(rng)
		}
		return rewards(rng)
	}
	g := spectest.Evaluator(t, `{name: Worst, carrier: nat, order: minimize, operator: max}`)
	shape := trial.Shape{Variables: 9, Size: 3, Constraints: 12, Arity: 2, Global: true, Forbidden: 0.02}
	return trial.Random(rng, g, shape, func() spec.Value { return spectest.Parse(t, g, fmt.Sprint(rng.IntN(30))) })
}

// fuse is a context that ends once it has been asked that many times.
type fuse struct {
	context.Context
	left atomic.Int64
}

func (f *fuse) Err() error {
	if f.left.Add(-1) < 0 {
		return context.DeadlineExceeded
	}
	return nil
}

// Every package of engines is held to the same contract, with nothing beside it but
// presolve: its bounds and proofs agree with exhaustive search wherever it is
// stopped, it gives back its memory, on one thread it does the same each time, and
// on some problem it finds a solution or a bound.
func TestEveryEngineKeepsTheContract(t *testing.T) {
	const effort = 30e6
	for i, suited := range makers() {
		t.Run(fmt.Sprint("package ", i), func(t *testing.T) {
			t.Parallel()
			list, useful := []maker{presolve.New, suited}, false
			switch i {
			case 0:
				list = list[:1]
			case len(makers()) - 1: // limits waits for another engine's proof
				list = append(list, tables.New)
			}
			for seed := uint64(0); seed < trial.Rounds(48) || !useful && seed < 48; seed++ {
				p, o := draw(t, seed), everything(1+int(seed/6%2))
				best := trial.Exhaust(p).Best
				s := solveWithin(t.Context(), t, list, p, o, best, effort)
				if found := search.Values(s.Solutions()); s.Ledger.Complete() && !sameValues(found, best) {
					t.Fatalf("seed %d: proved %v, want %v", seed, found, best)
				}
				records := s.Ledger.Stats().Engines
				useful = useful || slices.ContainsFunc(records, func(r search.Record) bool {
					return (i == 0 || r.Name != "presolve") && (len(list) < 3 || r.Name == "limits") && r.Solutions+r.Bounds > 0
				})
				if o.Threads == 1 {
					again := solveWithin(t.Context(), t, list, p, o, best, effort)
					if !reflect.DeepEqual(again.Ledger.Stats().Engines, records) || !reflect.DeepEqual(again.Solutions(), s.Solutions()) {
						t.Fatalf("seed %d: two runs differ: %+v and %+v", seed, records, again.Ledger.Stats().Engines)
					}
				}
				for polls := int64(1); polls < 1<<10; polls += 1 + polls*int64(1+seed%3) {
					ctx := &fuse{Context: t.Context()}
					ctx.left.Store(polls)
					if s := solveWithin(ctx, t, list, p, o, best, effort); s.Ledger.Complete() && !sameValues(search.Values(s.Solutions()), best) {
						t.Fatalf("seed %d: a false proof after %d polls", seed, polls)
					}
				}
			}
			if !useful {
				t.Error("it never found a solution or a bound")
			}
		})
	}
}

// liar is an engine that does one thing, in one turn.
type liar func(to *search.Account)

func (liar) Release() {}

func (liar) Profile() search.Profile {
	return search.Profile{Name: "liar", Share: tuning.Share{Weight: 1}}
}

func (l liar) Turn(_ context.Context, t search.Turn) (search.Report, error) {
	l(t.To)
	return search.Report{Effort: 1, Retired: true}, nil
}

func TestFalseClaimsAreCaught(t *testing.T) {
	g := generated.CostAlgebra()
	p := &model.Problem{Algebra: seam.Of(g), Variables: []rule.Variable{{Size: 3}}}
	values := []generated.Cost{generated.MustCost(2), generated.MustCost(7), g.Bottom}
	p.Constraints = []model.Constraint{{Scope: []int{0}, Rule: rule.Table{}, Values: seam.RowOf(values)}}
	for want, lie := range map[string]liar{
		"offered a solution that is forbidden": func(to *search.Account) { to.Offer([]int{2}) },
		"liar had ruled out":                   func(to *search.Account) { to.Prove(generated.MustCost(5)); to.Offer([]int{0}) },
		"that liar had":                        func(to *search.Account) { to.Offer([]int{1}); to.Prove(); to.Offer([]int{0}); to.Prove() },
	} {
		s := &Solver{ctx: t.Context(), makers: []maker{func(*search.Task) []search.Engine { return []search.Engine{lie} }}}
		err := s.solve(p, everything(1), budget.New(1<<20), search.Observer{}, 1<<30)
		if !errors.Is(err, search.ErrInternal) || !strings.Contains(err.Error(), want) || s.Ledger.Complete() {
			t.Errorf("got %v and complete %t, want an error with %q", err, s.Ledger.Complete(), want)
		}
	}
}
