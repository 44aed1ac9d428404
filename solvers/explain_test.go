package solvers_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/monoidgen/monoidgen/generated"
	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/internal/testkit/corpus"
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
	"github.com/monoidgen/monoidgen/spec"
)

// conformanceAlgebra returns the evaluator of a conformance spec, and the
// values that its vectors use.
func conformanceAlgebra(t *testing.T, name string) (algebra.Algebra[spec.Value], []spec.Value) {
	t.Helper()
	specs, err := spec.Load(corpus.Testdata(t, "conformance", "specs", name+".yaml"))
	noMisuse(t, err)
	g, err := specs[0].Algebra()
	noMisuse(t, err)
	vectors, err := os.ReadFile(corpus.Testdata(t, "conformance", "vectors", name+".jsonl"))
	noMisuse(t, err)
	var values []spec.Value
	for line := range bytes.Lines(vectors) {
		var vector struct{ A json.RawMessage }
		noMisuse(t, json.Unmarshal(line, &vector))
		v, err := g.Parse(string(vector.A))
		noMisuse(t, err)
		if !slices.Contains(values, v) {
			values = append(values, v)
		}
	}
	return g, values
}

// ruledProblem draws a small problem with every kind of rule but limits.
func ruledProblem[V comparable](t *testing.T, random *rand.Rand, g algebra.Algebra[V], values []V) *solvers.Problem[V] {
	p := solvers.NewProblem(g)
	for range 4 {
		solvers.NewIndexVar(p, "", 2+random.IntN(2))
	}
	draw := func() V {
		if random.IntN(3) == 0 {
			return g.Bottom
		}
		return values[random.IntN(len(values))]
	}
	for range 7 {
		x, penalty := p.Vars(), draw()
		random.Shuffle(len(x), func(i, j int) { x[i], x[j] = x[j], x[i] })
		if !g.Leq(penalty, g.Identity) {
			penalty = g.Bottom
		}
		noMisuse(t, p.Add([]solvers.Constraint[V]{
			solvers.Binary("", x[0], x[1], func(int, int) V { return draw() }),
			solvers.Sparse("", x[:2], g.Identity, solvers.Row[V, int]{Tuple: []int{0, 1}, Value: draw()}),
			solvers.AllDifferent("", x[:2+random.IntN(2)], penalty),
			solvers.Exactly("", 1, solvers.Count(x[:3], random.IntN(2)), penalty),
		}[random.IntN(4)]))
	}
	noMisuse(t, p.Pin(p.Vars()[random.IntN(4)].Is(0)))
	return p
}

func forRuledProblems(t *testing.T, check func(t *testing.T, g algebra.Algebra[spec.Value], p *solvers.Problem[spec.Value])) {
	for _, name := range []string{"cost", "cost3", "profit2", "capped2", "fuzzy", "access", "tradeoff", "plan", "parties", "trust"} {
		t.Run(name, func(t *testing.T) {
			g, values := conformanceAlgebra(t, name)
			for seed := range uint64(12) {
				check(t, g, ruledProblem(t, rand.New(rand.NewPCG(seed, 2)), g, values))
			}
		})
	}
}

func modelOf[V comparable](p *solvers.Problem[V]) *model.Problem {
	return model.Unwrap((*model.Handle[V])(p))
}

func TestChargesMakeUpTheValueWorstFirst(t *testing.T) {
	forRuledProblems(t, func(t *testing.T, g algebra.Algebra[spec.Value], p *solvers.Problem[spec.Value]) {
		for a := range everyAssignment(p.Vars()) {
			e, total := explained(t, p, a), g.Identity
			for i, c := range e.Charges {
				total = g.Combine(total, c.Value)
				worseLater := slices.ContainsFunc(e.Charges[i:], func(d solvers.Charge[spec.Value]) bool { return g.Better(c.Value, d.Value) })
				if c.Value == g.Identity || worseLater {
					t.Fatalf("charge %d is out of place in %v", i, e.Charges)
				}
			}
			if want := modelOf(p).Price(a); e.Value != want || total != want {
				t.Fatalf("value %v and charges %v, want %v", e.Value, total, want)
			}
		}
	})
}

// satisfiable reports by exhaustive search whether some assignment is allowed
// by the given rules, with the most that the other constraints could give.
func satisfiable[V comparable](p *solvers.Problem[V], rules []solvers.Rule) bool {
	m := modelOf(p)
	g := m.Algebra
	has := func(kind solvers.RuleKind, i int) bool {
		return slices.ContainsFunc(rules, func(r solvers.Rule) bool { return r.Kind == kind && r.Index == i })
	}
	part := model.Problem{Algebra: g, Variables: m.Variables}
	for i, c := range m.Constraints {
		if !has(solvers.ConstraintRule, i) {
			best := g.Identity
			for a := range everyAssignment(p.Vars()) {
				best = g.Join(best, m.PriceOne(i, a))
			}
			c = model.Constraint{Rule: rule.Table{}, Values: g.NewRow(best)}
		}
		part.Constraints = append(part.Constraints, c)
	}
	if has(solvers.PinRule, 0) {
		part.Pins = m.Pins
	}
	for a := range everyAssignment(p.Vars()) {
		if part.Price(a) != g.Bottom {
			return true
		}
	}
	return false
}

func TestConflictsAreInfeasibleAndMinimal(t *testing.T) {
	conflicts, feasible := 0, 0
	forRuledProblems(t, func(t *testing.T, g algebra.Algebra[spec.Value], p *solvers.Problem[spec.Value]) {
		c, err := solvers.FindConflict(t.Context(), p, solvers.Options[spec.Value]{Threads: 1})
		noMisuse(t, err)
		for a := range everyAssignment(p.Vars()) {
			if modelOf(p).Price(a) != g.Bottom {
				if feasible++; len(c.Rules) > 0 {
					t.Fatalf("conflict %v in a feasible problem", c)
				}
				return
			}
		}
		if conflicts++; !c.Minimal || satisfiable(p, c.Rules) {
			t.Fatalf("%v is no minimal conflict", c)
		}
		for i := range c.Rules {
			if !satisfiable(p, slices.Delete(slices.Clone(c.Rules), i, i+1)) {
				t.Fatalf("%v conflicts without rule %d", c, i)
			}
		}
	})
	if conflicts < 20 || feasible < 5 {
		t.Errorf("only %d infeasible and %d feasible problems were drawn", conflicts, feasible)
	}
}

func TestLimitsAreRules(t *testing.T) {
	p := newPointsProblem()
	x := solvers.NewIndexVar(p, "x", 2)
	for i, costs := range [][2]int{{4, 1}, {0, 1}, {7, 9}} {
		noMisuse(t, p.Add(solvers.Unary(fmt.Sprint("c", i), x, func(v int) points { return pointsOf(costs[v]) })))
	}
	modelOf(p).Limits = []model.Limit{{Sum: 0, Cost: 10}}
	limit := solvers.Rule{Kind: solvers.LimitRule, Name: "limit: better than 10"}
	constraint := func(i int) solvers.Rule {
		return solvers.Rule{Kind: solvers.ConstraintRule, Index: i, Name: fmt.Sprint("c", i), Scope: []int{0}}
	}
	want := solvers.Explanation[points]{Value: generated.CostBottom(), Charges: []solvers.Charge[points]{
		{Rule: limit, Value: generated.CostBottom()}, {Rule: constraint(2), Value: pointsOf(7)}, {Rule: constraint(0), Value: pointsOf(4)},
	}}
	if diff := cmp.Diff(want, explained(t, p, solvers.Assignment{0}), cmp.Comparer(func(a, b points) bool { return a == b })); diff != "" {
		t.Error(diff)
	}
	c, err := solvers.FindConflict(t.Context(), p, solvers.Options[points]{})
	noMisuse(t, err)
	if diff := cmp.Diff(solvers.Conflict{Rules: []solvers.Rule{constraint(0), constraint(2), limit}, Minimal: true}, c); diff != "" {
		t.Error(diff)
	}
}

// A rule that is best where it is dear on the limited level, or whose penalty lowers that level,
// must not break the limit by being waived.
func TestWaivingARuleBreaksNoLimit(t *testing.T) {
	g := generated.SignedCost2Algebra()
	value := func(costs ...int64) generated.SignedCost2 { return g.Sums.Build(costs) }
	for name, c := range map[string]struct {
		rule   rule.Rule
		values []generated.SignedCost2
		limit  int64
	}{
		"reward": {rule.Table{}, []generated.SignedCost2{value(-1, 5), g.Identity}, 3},
		"refund": {&rule.Sum{Terms: []rule.Term{{Value: 1, Weight: 3}}, Min: rule.NoMin}, []generated.SignedCost2{value(1, -2)}, -4},
	} {
		for _, without := range [][]solvers.Technique{nil, {solvers.Learning}} {
			p := solvers.NewProblem(g)
			solvers.NewIndexVar(p, "x", 2)
			solvers.NewIndexVar(p, "y", 2)
			m := modelOf(p)
			m.Limits = []model.Limit{{Sum: 1, Cost: c.limit}}
			m.Constraints = []model.Constraint{
				{Scope: []int{0}, Rule: c.rule, Values: seam.RowOf(c.values)},
				{Scope: []int{1}, Rule: rule.Table{}, Values: seam.RowOf([]generated.SignedCost2{g.Bottom, g.Identity})},
				{Scope: []int{1}, Rule: rule.Table{}, Values: seam.RowOf([]generated.SignedCost2{g.Identity, g.Bottom})},
			}
			conflict, err := solvers.FindConflict(t.Context(), p, solvers.Options[generated.SignedCost2]{Threads: 1, Without: without})
			noMisuse(t, err)
			if rules := conflict.Rules; len(rules) != 2 || rules[0].Index != 1 || rules[1].Index != 2 {
				t.Errorf("with a %s and without %v the conflict is %v, want the last two constraints", name, without, rules)
			}
		}
	}
}

// countdown is a context that ends when it has been polled that many times, by one thread.
type countdown struct {
	context.Context
	left   int
	cancel func()
}

func (c *countdown) Err() error {
	if c.left--; c.left < 0 {
		c.cancel()
	}
	return c.Context.Err()
}

// TestAnInterruptedSearchClaimsNoMore ends the context at each poll in turn.
func TestAnInterruptedSearchClaimsNoMore(t *testing.T) {
	g, _ := conformanceAlgebra(t, "access")
	partial := 0
	for calls := 1; ; calls++ {
		ctx, cancel := context.WithCancel(t.Context())
		ctx = &countdown{Context: ctx, left: calls, cancel: cancel}
		p := solvers.NewProblem(g)
		for range 4 {
			solvers.NewIndexVar(p, "", 2)
		}
		for i, x := range p.Vars() {
			for _, y := range p.Vars()[:i] {
				noMisuse(t, p.Add(solvers.AllDifferent("", []solvers.Var[int]{x, y}, g.Bottom)))
			}
		}
		c, err := solvers.FindConflict(ctx, p, solvers.Options[spec.Value]{Threads: 1})
		cancel()
		switch {
		case err != nil && !errors.Is(err, context.Canceled):
			t.Fatal(err)
		case err == nil && satisfiable(p, c.Rules):
			t.Fatalf("after %d calls, %v is no conflict", calls, c)
		case err == nil && !c.Minimal:
			partial++
		case err == nil:
			if len(c.Rules) != 3 || partial == 0 {
				t.Errorf("got %v after %d partial answers", c, partial)
			}
			return
		}
	}
}
