package formats_test

import (
	"io"
	"math"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/internal/testkit/cbc"
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/formats"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
	"github.com/monoidgen/monoidgen/solvers/internal/trial"
	"github.com/monoidgen/monoidgen/spec"
)

func TestTheTextOfAnLPFile(t *testing.T) {
	p := mustBind(t, evaluator(t, profit), "f.yaml", `
variables: {a b: [x, "é"], a_b: 2}
constraints:
  - {scope: [], values: [-1.5]}
  - {scope: [a b], values: [0.25, forbidden]}
  - {name: not both, scope: [a b, a_b], count: [x, 1], at-most: 1, penalty: -3}
pins: {a_b: 1}
limits: [{better-than: -4}]`)
	const want = `Maximize
 total: + 0.25 x_a_b.x - 1.50 one - 3.00 y_c3_not_both.1
Subject To
 choose_x_a_b: + x_a_b.x + x_a_b._ = 1
 choose_x_a_b_2: + x_a_b_2.0 + x_a_b_2.1 = 1
 constant: + one = 1
 pin1: + x_a_b_2.1 = 1
 c2.1: + x_a_b._ = 0
 c3_not_both.2: + x_a_b.x + x_a_b_2.1 - y_c3_not_both.1 <= 1
 limit: - 25 x_a_b.x + 150 one + 300 y_c3_not_both.1 <= 399
Binaries
 x_a_b.x
 x_a_b._
 x_a_b_2.0
 x_a_b_2.1
 one
End
`
	if got, encoding := write(t, p, formats.LP); got != want || encoding.Note != "" {
		t.Errorf("the note is %q, and the file is\n%s", encoding.Note, got)
	}
}

// checkWithCBC compares cbc's optimum with that of exhaustive search. A cost of 1 is
// unit in the file.
func checkWithCBC(t *testing.T, seed uint64, m *model.Problem, unit float64) (feasible bool) {
	t.Helper()
	text, _ := write(t, (*problem)(model.Wrap[spec.Value](m)), formats.LP)
	got, err := cbc.Solve(t.Context(), filepath.Join(t.TempDir(), "p.lp"), text)
	best := trial.Exhaust(m).Join
	feasible = best != m.Algebra.Bottom
	want := float64(m.Algebra.Costs(best)[0]) * unit
	if err != nil || got.Optimal != feasible || got.Infeasible == feasible || feasible && math.Abs(got.Objective-want) > 1e-6 {
		t.Fatalf("seed %d: cbc gives %+v and %v, want %s, for\n%s", seed, got, err, m.Algebra.Format(best), text)
	}
	return feasible
}

func TestCBCFindsTheBestOfAnLPFile(t *testing.T) {
	if !cbc.Installed() {
		t.Skip("cbc is not installed")
	}
	units := []float64{1, 1, 0.01, -0.01}
	var algebras []algebra.Algebra[spec.Value]
	for _, members := range []string{natural, integer, cents, profit} {
		algebras = append(algebras, evaluator(t, members))
	}
	feasible := 0
	for seed := range trial.Rounds(60) {
		g, unit, rng := algebras[seed%4], units[seed%4], rand.New(rand.NewPCG(seed, 8))
		// The first problem has awkward names and corners, and the second is larger.
		checkWithCBC(t, seed, unwrap(draw(int(seed/4), g, 1)), unit)
		shape := trial.Shape{Variables: 6, Size: 2 + rng.IntN(3), Constraints: 7, Arity: 3, Global: true, Forbidden: 0.15 * float64(seed%3)}
		spread := 1 + rng.Int64N(3)*6
		m := trial.Random(rng, g, shape, func() spec.Value { return g.Sums.Build([]int64{rng.Int64N(spread) - spread/3}) })
		if checkWithCBC(t, seed, m, unit) {
			feasible++
		}
		for x, v := range m.Variables[:rng.IntN(len(m.Variables)+1)] {
			m.Pins = append(m.Pins, rule.Pin{Variable: x, Value: rng.IntN(v.Size)})
		}
		if best := trial.Exhaust(m).Join; best != g.Bottom {
			m.Limits = []model.Limit{{Cost: m.Algebra.Costs(best)[0] + rng.Int64N(2)}}
		}
		checkWithCBC(t, seed, m, unit)
	}
	if feasible == 0 {
		t.Error("no problem was feasible")
	}
}

func TestWhatAnLPFileCannotHold(t *testing.T) {
	for _, c := range [][3]string{
		{natural + ", depth: 2", "[]", "it holds one sum"},
		{risk, "[]", "it holds one sum"},
		{natural, "[{name: dear, scope: [x], values: [0, 9007199254740993]}]", `"dear": it has a number beyond 2^53`},
		{integer, "[{scope: [x], values: [0, -inf]}]", "infinite in a value that is not forbidden"},
	} {
		_, err := formats.Write(io.Discard, mustBind(t, evaluator(t, c[0]), "f.yaml", "{variables: {x: 2}, constraints: "+c[1]+"}"), formats.LP)
		wantError(t, err, c[2])
	}
	_, err := formats.Read(t.Context(), "f.lp", strings.NewReader("Minimize"), formats.Options{})
	wantError(t, err, "f.lp: lp can be written but not read")
}
