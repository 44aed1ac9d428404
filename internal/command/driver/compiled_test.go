package driver

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/monoidgen/monoidgen/internal/testkit/spectest"
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/spec"
)

// twin is a typed problem whose algebra can be held against the evaluator.
type twin interface {
	agrees(t *testing.T, evaluator *algebra.Algebra[spec.Value], random *rand.Rand)
}

func (p *typed[V]) agrees(t *testing.T, e *algebra.Algebra[spec.Value], random *rand.Rand) {
	g := &p.algebra
	same := func(what string, got V, want spec.Value) {
		if parsed, err := g.Parse(e.Format(want)); g.Format(got) != e.Format(want) || err != nil || parsed != got {
			t.Errorf("%s: %s is %s, want %s (%v)", e.Spec, what, g.Format(got), e.Format(want), err)
		}
	}
	same("the identity", g.Identity, e.Identity)
	same("the top", g.Top, e.Top)
	same("bottom", g.Bottom, e.Bottom)
	draw := func() (V, spec.Value) {
		costs := make([]int64, len(e.Sums.Names))
		for i := range costs {
			costs[i] = []int64{algebra.Best, algebra.Worst, -3, -1, 0, 0, 1, 1, 2, 1234}[random.IntN(10)]
		}
		return g.Sums.Build(costs), e.Sums.Build(costs)
	}
	for range 50 {
		a, x := draw()
		b, y := draw()
		of := e.Format(x) + " and " + e.Format(y)
		same("the first of "+of, a, x)
		same("the combination of "+of, g.Combine(a, b), e.Combine(x, y))
		same("the join of "+of, g.Join(a, b), e.Join(x, y))
		same("the residual of "+of, g.Residual(a, b), e.Residual(x, y))
		if g.Leq(a, b) != e.Leq(x, y) || g.IsCollapsing(a) != e.IsCollapsing(x) {
			t.Errorf("%s: the order or collapsing differs for %s", e.Spec, of)
		}
	}
	if g.Name != e.Name || g.Spec != e.Spec || g.Total != e.Total || !slices.Equal(g.Parts, e.Parts) || !slices.Equal(g.Sums.Names, e.Sums.Names) {
		t.Errorf("%s: the description differs", e.Spec)
	}
}

func TestCompiledAlgebrasAgreeWithTheEvaluator(t *testing.T) {
	bases := []string{
		"{carrier: nat, order: minimize, operator: add}", "{carrier: nat, order: minimize, operator: add}",
		"{carrier: nat, order: minimize, operator: add}", "{carrier: int, order: maximize, operator: add}",
		"{carrier: {decimal: 2}, order: minimize, operator: add}", "{carrier: probability, order: maximize, operator: multiply}",
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 150 {
		parts := make([]string, 1+random.IntN(5))
		for i := range parts {
			parts[i] = bases[random.IntN(len(bases))]
		}
		kind := []string{"levels", "product"}[random.IntN(2)]
		text := "{name: Drawn, " + kind + ": [" + strings.Join(parts, ", ") + "]}"
		p, err := Load(t.Context(), Input{Paths: []string{"-"}, Format: "yaml", Stdin: strings.NewReader("{variables: {}, constraints: [], algebra: " + text + "}")})
		if err != nil {
			t.Fatal(err)
		}
		if fits := len(parts) <= 3 || len(parts) == 4 && kind == "levels"; p.Compiled != fits || (len(p.Notes) == 1) == fits {
			t.Errorf("%s: compiled is %v, with the notes %q", text, p.Compiled, p.Notes)
		}
		evaluator := spectest.Evaluator(t, text)
		p.engine.(twin).agrees(t, &evaluator, random)
	}
}
