package local

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/monoidgen/monoidgen/generated"
	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/internal/testkit/spectest"
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
	"github.com/monoidgen/monoidgen/solvers/internal/search"
	"github.com/monoidgen/monoidgen/solvers/internal/trial"
	"github.com/monoidgen/monoidgen/spec"
)

// addHelper adds a variable that tables or a sum define, and that has a cost.
func addHelper[V comparable](rng *rand.Rand, p *model.Problem, draw func() V) {
	g, y, x := p.Algebra, len(p.Variables), rng.Perm(len(p.Variables))[:2]
	p.Variables = append(p.Variables, rule.Variable{Size: 2})
	add := func(scope []int, r rule.Rule, values ...seam.Value) {
		p.Constraints = append(p.Constraints, model.Constraint{Scope: scope, Rule: r, Values: g.NewRow(values...)})
	}
	add([]int{y}, rule.Table{}, g.Identity, draw())
	if rng.IntN(2) == 0 {
		terms := []rule.Term{{Position: 0, Weight: 1}, {Position: 1, Weight: 1}, {Position: 2, Value: 1, Weight: -2}}
		add(append(x, y), &rule.Sum{Terms: terms, Min: rule.NoMin}, g.Bottom)
		return
	}
	for _, leader := range x {
		add([]int{leader, y}, &rule.Listing{Tuples: []int32{0, 0}, Count: 1}, g.Bottom, g.Identity)
	}
}

func randomProblem[V comparable](rng *rand.Rand, g algebra.Algebra[V], draw func() V) *model.Problem {
	p := trial.Random(rng, g, trial.Shape{Variables: 6, Size: 3, Constraints: 6, Arity: 3, Global: true, Forbidden: 0.04}, draw)
	addHelper(rng, p, draw)
	return p
}

// verify prices the first moves of a search from scratch, and then checks that the
// search goes on to find every best value.
func verify(t *testing.T, p *model.Problem) {
	t.Helper()
	best := trial.Exhaust(p).Best
	complete := func(plans []search.Solution) bool {
		return len(plans) == len(best) && !slices.ContainsFunc(plans, func(s search.Solution) bool { return best[s.Value] == 0 })
	}
	b := newBench(t, p)
	b.check = true
	b.until(checkedEffort, nil)
	b.check = false
	if plans := b.until(1<<28, complete); !complete(plans) {
		t.Errorf("found %v, want %v", search.Values(plans), best)
	}
	b.Release()
	b.task.Ledger.Release()
	if used := b.task.Memory.Used(); used != 0 {
		t.Errorf("%d bytes are still charged", used)
	}
}

const checkedEffort = 1 << 18

func TestEveryRuleInEveryAlgebra(t *testing.T) {
	for _, path := range spectest.Specs(t) {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		s, g := spectest.Spec(t, string(text)), spectest.Evaluator(t, string(text))
		for seed := range trial.Rounds(4) {
			t.Run(fmt.Sprint(strings.TrimSuffix(filepath.Base(path), ".yaml"), "/", seed), func(t *testing.T) {
				t.Parallel()
				rng, g := rand.New(rand.NewPCG(seed, 1)), g
				if seed%2 == 1 {
					g.Structure, g.Kernels = algebra.Structure[spec.Value]{}, algebra.Kernels[spec.Value]{}
				}
				verify(t, randomProblem(rng, g, func() spec.Value { return mildValue(rng, s, g) }))
			})
		}
	}
}

// mildValue draws a value that is not bottom, and whose sums are far from overflow.
func mildValue(rng *rand.Rand, s *spec.Spec, g algebra.Algebra[spec.Value]) spec.Value {
	costs := make([]int64, len(g.Sums.Names))
	for range 20 {
		v, err := g.Parse(spectest.RandomLiteral(rng, s))
		if err != nil || v == g.Bottom {
			continue
		}
		if len(costs) > 0 {
			g.Sums.Split(costs, v)
		}
		if !slices.ContainsFunc(costs, func(c int64) bool { return c != algebra.Worst && c != algebra.Best && max(c, -c) > 1<<40 }) {
			return v
		}
	}
	return g.Identity
}

func testLimits[V comparable](t *testing.T, g algebra.Algebra[V]) {
	for seed := range trial.Rounds(12) {
		t.Run(fmt.Sprint(g.Name, "/", seed), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(seed, 2))
			p := randomProblem(rng, g, func() V {
				costs := make([]int64, len(g.Sums.Names))
				for k := range costs {
					costs[k] = rng.Int64N(9)
				}
				return g.Sums.Build(costs)
			})
			p.Limits = []model.Limit{{Sum: rng.IntN(len(g.Sums.Names)), Cost: 20 + rng.Int64N(25)}}
			verify(t, p)
		})
	}
}

func TestLimits(t *testing.T) {
	testLimits(t, generated.CostAlgebra())
	testLimits(t, generated.Cost3Algebra())
	testLimits(t, generated.Pareto2Algebra())
}

func TestLimitsOnABottleneckAndACappedSum(t *testing.T) {
	g := spectest.Evaluator(t, `{name: A, product: [{carrier: nat, order: minimize, operator: add},
		{carrier: {range: [0, 9]}, order: minimize, operator: max}, {carrier: {range: [0, 40]}, order: minimize, operator: capped-add}]}`)
	for seed := range trial.Rounds(12) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(seed, 3))
			p := randomProblem(rng, g, func() spec.Value {
				return spectest.Parse(t, g, fmt.Sprintf("[%d, %d, %d]", rng.IntN(9), rng.IntN(4)*rng.IntN(4), rng.IntN(6)))
			})
			p.Limits = []model.Limit{model.NewLimit(p.Algebra, 1, 5+rng.Int64N(3)), model.NewLimit(p.Algebra, 2, 15+rng.Int64N(20))}
			verify(t, p)
		})
	}
}

func TestMovesOnAGridArePricedRightly(t *testing.T) {
	for _, s := range []sketch{roster(4, 14), latinSquare(5), sites(newSketch(), 8, 2), assignment(4, 12)} {
		b := newBench(t, s.Problem)
		b.check = true
		if len(b.until(1<<21, nil)) == 0 {
			t.Error("found no plan")
		}
	}
}

// liar is a sum that lowers to another than it charges.
type liar struct{ *rule.Sum }

func (l liar) Lower(scope []int, to rule.Basics) {
	to.Sum(scope, &rule.Sum{Terms: l.Terms, Min: l.Min, Max: l.Max + 1})
}

func TestCheckNamesTheRuleThatDiffers(t *testing.T) {
	s := newSketch()
	s.sum(s.variables(4, 2), rule.NoMin, 1, 5, is(0))
	s.Constraints[0].Name, s.Constraints[0].Rule = "quota", liar{s.Constraints[0].Rule.(*rule.Sum)}
	b := newBench(t, s.Problem)
	b.check = true
	if _, err := b.Turn(t.Context(), search.Turn{Effort: 1, Threads: 1, To: b.account}); err != nil {
		t.Fatal(err)
	}
	if err := b.task.Ledger.Err(); err == nil || !strings.Contains(err.Error(), "quota charges 15, but was priced at 10") {
		t.Errorf("got %v", err)
	}
}
