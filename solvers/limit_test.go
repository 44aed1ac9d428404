package solvers

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/monoidgen/monoidgen/generated"
	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/internal/testkit/spectest"
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
	"github.com/monoidgen/monoidgen/solvers/internal/trial"
	"github.com/monoidgen/monoidgen/spec"
)

const (
	sumPart    = `{carrier: nat, order: minimize, operator: add}`
	gainPart   = `{carrier: int, order: maximize, operator: add}`
	worstPart  = `{carrier: {range: [0, 9]}, order: minimize, operator: max}`
	signedPart = `{carrier: int, order: minimize, operator: max}`
	cappedPart = `{carrier: {range: [0, 30]}, order: minimize, operator: capped-add}`
	setPart    = `{carrier: {set: [a, b]}, order: minimize, operator: union}`
)

// Each # in a pattern becomes a small number. Limits are drawn around the totals
// that occur.
func TestLimitsOnEveryKindOfPart(t *testing.T) {
	for name, c := range map[string]struct{ members, pattern string }{
		"bottleneck":          {worstPart[1 : len(worstPart)-1], `#`},
		"capped":              {cappedPart[1 : len(cappedPart)-1], `#`},
		"sum then bottleneck": {`levels: [` + gainPart + `, ` + signedPart + `]`, `[-#, #]`},
		"sum then capped":     {`levels: [` + sumPart + `, ` + cappedPart + `]`, `[#, #]`},
		"product":             {`product: [` + worstPart + `, ` + sumPart + `, ` + cappedPart + `]`, `[#, #, #]`},
		"level then product":  {`levels: [` + sumPart + `, {product: [` + sumPart + `, ` + worstPart + `]}]`, `[#, [#, #]]`},
		"product of levels":   {`product: [{levels: [` + sumPart + `, ` + sumPart + `]}, ` + setPart + `]`, `[[#, #], []]`},
		"sum before an omega": {`levels: [` + sumPart + `, ` + sumPart + `, {carrier: nat, order: minimize, operator: add, depth: omega}]`, `[#, #, [#]]`},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			testLimitsIn(t, spectest.Evaluator(t, `{name: A, `+c.members+`}`), c.pattern)
		})
	}
}

func testLimitsIn(t *testing.T, g algebra.Algebra[spec.Value], pattern string) {
	binding := 0
	for seed := range trial.Rounds(24) {
		rng := rand.New(rand.NewPCG(seed, 7))
		m := random(rng, g, trial.Shape{Variables: 6, Size: 3, Constraints: 6, Arity: 3, Global: seed%3 == 0}, func() spec.Value {
			literal := pattern
			for strings.Contains(literal, "#") {
				literal = strings.Replace(literal, "#", fmt.Sprint(rng.IntN(3)*rng.IntN(4)), 1)
			}
			return spectest.Parse(t, g, literal)
		})
		free, p := trial.Exhaust(m.Problem), wrap(m)
		totals := slices.SortedFunc(maps.Keys(free.All), func(a, b seam.Value) int { return strings.Compare(m.Algebra.Format(a), m.Algebra.Format(b)) })
		for i := rng.IntN(2); i < 2 && len(totals) > 0; i++ {
			at := totals[rng.IntN(len(totals))]
			if i == 1 && seed%2 == 0 {
				at = totals[slices.IndexFunc(totals, func(v seam.Value) bool { return free.Best[v] > 0 })]
			}
			if part := g.Structure.Parts[rng.IntN(len(g.Structure.Parts))]; part.Cap > 0 || part.Kind == algebra.SumPart || part.Kind == algebra.BottleneckPart {
				if err := p.Limit(part.Name, at.(spec.Value)); err != nil {
					t.Fatal(err)
				}
			}
		}
		m.Problem = p.model()
		v := verifying(t, fmt.Sprint("seed ", seed), m)
		if !maps.Equal(v.truth.Best, free.Best) {
			binding++
		}
		everyWay(rng, v)
	}
	if binding == 0 {
		t.Error("no limit changed the best values")
	}
}

func TestALimitIsExplainedInItsOwnPart(t *testing.T) {
	g := spectest.Evaluator(t, `{name: A, levels: [`+sumPart+`, {name: Spend, product: [
		{name: Risk, carrier: {enum: [low, mid, high]}, order: minimize, operator: max},
		{name: Trust, carrier: {range: [0, 1], decimal: 2}, order: maximize, operator: lukasiewicz}]}]}`)
	p, v := NewProblem(g), spectest.Parse(t, g, `[4, ["mid", 0.85]]`)
	m := p.model()
	m.Constraints = append(m.Constraints, model.Constraint{Rule: rule.Table{}, Values: m.Algebra.NewRow(v)})
	for _, part := range []string{"spend.risk", "Spend.Trust", "Level1"} {
		if err := p.Limit(part, v); err != nil {
			t.Fatal(err)
		}
	}
	e, err := Explain(p, nil)
	var names []string
	for _, c := range e.Charges {
		if c.Kind == LimitRule {
			names = append(names, c.Name)
		}
	}
	want := []string{`limit: better than "mid" in Spend.Risk`, "limit: better than 0.85 in Spend.Trust", "limit: better than 4 in Level1"}
	if err != nil || e.Value != g.Bottom || !slices.Equal(names, want) {
		t.Errorf("the limits are %q (%v), want %q", names, err, want)
	}
}

func TestLimitsThatAreRefused(t *testing.T) {
	mixed := spectest.Evaluator(t, `{name: A, product: [`+setPart+`, `+signedPart+`]}`)
	dotted := spectest.Evaluator(t, `{name: A, product: [`+worstPart+`, {name: a.b, `+cappedPart[1:]+`]}`)
	old := mixed
	old.Structure = algebra.Structure[spec.Value]{}
	huge := spectest.Parse(t, mixed, `[[], 5000000000000000000]`)
	for want, err := range map[string]error{
		"needs a part: one of Level1, Level2": NewProblem(generated.Cost2Algebra()).Limit("", generated.Cost2{}),
		"no such part: it has Cost":           NewProblem(generated.CostAlgebra()).Limit("Money", generated.Cost{}),
		"Factor1 can have no limit":           NewProblem(mixed).Limit("Factor1", mixed.Identity),
		"cannot tell 5000000000000000000":     NewProblem(mixed).Limit("Factor2", huge),
		"generate it again":                   NewProblem(old).Limit("Factor2", mixed.Identity),
		"has a dot":                           NewProblem(dotted).Limit("a.b", dotted.Identity),
		"no algebra":                          new(Problem[int]).Limit("", 0),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want one with %q", err, want)
		}
	}
}
