package solvers

import (
	"encoding/json"
	"strconv"
	"testing"

	"github.com/monoidgen/monoidgen/generated"
	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/internal/testkit/spectest"
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
)

// These tests hold the departures from the paper that docs/theory.md explains.

// stated is a table: a scope, and a JSON array of literals.
type stated struct {
	scope  []int
	values string
}

// state returns a problem over variables of the given sizes.
func state[V comparable](t *testing.T, g algebra.Algebra[V], sizes []int, tables ...stated) posed[V] {
	m := posed[V]{&model.Problem{Algebra: seam.Of(g)}}
	for x, size := range sizes {
		m.Variables = append(m.Variables, rule.Variable{Name: "x" + strconv.Itoa(x), Size: size})
	}
	for _, table := range tables {
		var literals []json.RawMessage
		if err := json.Unmarshal([]byte(table.values), &literals); err != nil {
			t.Fatal(err)
		}
		var values []V
		for _, literal := range literals {
			values = append(values, spectest.Parse(t, g, string(literal)))
		}
		m.Constraints = append(m.Constraints, model.Constraint{Scope: table.scope, Rule: rule.Table{}, Values: seam.RowOf(values)})
	}
	return m
}

// wantBest checks every exact algorithm, and the truth against what is expected.
func wantBest[V comparable](t *testing.T, m posed[V], want map[string]int) verifier[V] {
	v := verifying(t, t.Name(), m)
	for literal, count := range want {
		if v.truth.Best[spectest.Parse(t, *seam.Boxed(m.Algebra), literal)] != count || len(want) != len(v.truth.Best) {
			t.Fatalf("exhaustive search finds %v, want %v", v.text(v.truth.Best), want)
		}
	}
	for _, o := range []Options[V]{{}, {Algorithm: BE}, {Algorithm: DFBB}, {Algorithm: DFBB, Z: 1}, {Algorithm: DFBB, Without: []Technique{Elimination}}} {
		for _, o.NoPack = range []bool{false, true} {
			for _, o.All = range []bool{false, true} {
				v.exact(o)
			}
		}
	}
	return v
}

// Once (1,5) is known, the bound (5,1) is not as good as any known solution, and
// line 8 of Algorithm 3 would skip it.
func TestIncomparableNodesAreExplored(t *testing.T) {
	m := state(t, generated.Pareto2Algebra(), []int{2, 2}, stated{[]int{0, 1}, `[[1,5], [6,6], [6,6], [5,1]]`})
	m.Start = []int{0, 0}
	wantBest(t, m, map[string]int{"[1,5]": 1, "[5,1]": 1})
}

// Joining over x1 promises (1,1) for x0 = 0, which nothing reaches, and hides the
// (3,3) of x0 = 1.
func TestMessagesCarrySetsAndNotJoins(t *testing.T) {
	m := state(t, generated.Pareto2Algebra(), []int{2, 2}, stated{[]int{0, 1}, `[[1,5], [5,1], [3,3], [9,9]]`})
	v := wantBest(t, m, map[string]int{"[1,5]": 1, "[3,3]": 1, "[5,1]": 1})
	v.exact(Options[generated.Pareto2]{Algorithm: BE, Order: []int{1, 0}})
}

func TestTiesAreJudgedOnWholeTotals(t *testing.T) {
	t.Run("the buckets differ and the totals do not", func(t *testing.T) {
		m := state(t, generated.CostAlgebra(), []int{2, 2}, stated{[]int{0}, `[0, 3]`}, stated{[]int{0, 1}, `[3, 9, 9, 0]`})
		wantBest(t, m, map[string]int{"3": 2})
	})
	t.Run("a worse value elsewhere collapses the difference", func(t *testing.T) {
		fuzzy := spectest.Evaluator(t, `{name: Fuzzy, carrier: {range: [0, 5]}, order: maximize, operator: min}`)
		wantBest(t, state(t, fuzzy, []int{2, 3}, stated{[]int{0}, `[2, 1]`}, stated{[]int{1}, `[5, 3, 1]`}), map[string]int{"2": 2})
	})
}

func TestEveryComponentAndConstantCounts(t *testing.T) {
	m := state(t, generated.CostAlgebra(), []int{2, 2, 3}, stated{[]int{0}, `[4, 1]`}, stated{[]int{1}, `[20, 30]`}, stated{nil, `[300]`})
	v := wantBest(t, m, map[string]int{"321": 3})
	if r := v.sound(Options[generated.Cost]{Algorithm: MBE, Z: 1}); r.Bound[0].String() != "321" {
		t.Errorf("MBE's bound is %v, want 321", r.Bound)
	}
}

// Moving (3,6) out of (4,2) by residuation would leave (1,0), and so make that
// entry (4,6). The assignment that uses it would then lose to (4,4).
func TestShiftingLexicographicCostLosesNothing(t *testing.T) {
	g := generated.Cost2Algebra()
	a, b := spectest.Parse(t, g, "[4,2]"), spectest.Parse(t, g, "[3,6]")
	if b.Combine(a.Residual(b)) == a {
		t.Fatal("the residual loses nothing here, so the test shows nothing")
	}
	m := state(t, g, []int{2, 2, 2},
		stated{[]int{0, 1}, `[[4,2], [3,6], [4,4], [9,9]]`},
		stated{[]int{1, 2}, `[[0,0], [5,0], [2,0], [2,0]]`},
		stated{[]int{0, 2}, `[[0,0], [1,0], [0,0], [1,0]]`})
	v := wantBest(t, m, map[string]int{"[4,2]": 1})
	for _, noPack := range []bool{false, true} {
		v.guaranteed(Options[generated.Cost2]{Z: 2, NoPack: noPack, Order: []int{0, 1, 2}})
	}
}

// With x0 first and z = 2, the two tables of x0 stay apart. They disagree by 4
// wherever x1 = x2.
func TestMeasuresOfAPartition(t *testing.T) {
	m := state(t, generated.CostAlgebra(), []int{2, 2, 2}, stated{[]int{0, 1}, `[0, 4, 4, 0]`}, stated{[]int{0, 2}, `[4, 0, 0, 4]`})
	q := verifying(t, t.Name(), m).sound(Options[generated.Cost]{Algorithm: MBE, Z: 2, Order: []int{0, 1, 2}, Measure: true}).Quality
	got, _ := json.Marshal(q)
	const want = `{"Pessimistic":4,"Optimistic":0,"Exact":true,"Buckets":[{"Variable":0,"Loss":4,"Refinements":[0,0],"Product":0,"Exact":true}]}`
	if string(got) != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}
