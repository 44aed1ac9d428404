package solvers_test

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/monoidgen/monoidgen/generated"
	"github.com/monoidgen/monoidgen/internal/testkit/corpus"
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers"
	"github.com/monoidgen/monoidgen/solvers/formats"
)

// instance is a public benchmark with its recorded answer.
type instance struct {
	Name  string
	Files []string
	Best  json.RawMessage
	Log10 float64
	Front []json.RawMessage
}

func findInstance(tb testing.TB, name string) (in instance) {
	data, err := os.ReadFile(corpus.Public(tb, "bench", "expected.jsonl"))
	if err != nil {
		tb.Fatal(err)
	}
	for line := range bytes.Lines(data) {
		if in = (instance{}); json.Unmarshal(line, &in) == nil && in.Name == name {
			return in
		}
	}
	tb.Fatalf("no instance is called %s", name)
	return in
}

func load[V comparable](tb testing.TB, g algebra.Algebra[V], in instance) *solvers.Problem[V] {
	var paths []string
	for _, file := range in.Files {
		paths = append(paths, corpus.Public(tb, "bench", file))
	}
	p, err := formats.Load(tb.Context(), g, paths...)
	if err != nil {
		tb.Fatal(err)
	}
	return p
}

// prove returns the literals of the best values.
func prove[V comparable](t *testing.T, g algebra.Algebra[V], in instance, a solvers.Algorithm) (literals []string) {
	r, err := solvers.Solve(t.Context(), load(t, g, in), solvers.Options[V]{Algorithm: a})
	if err != nil || r.Status != solvers.Optimal {
		t.Fatalf("status %s, error %v", r.Status, err)
	}
	for _, s := range r.Solutions {
		literals = append(literals, g.Format(s.Value))
	}
	return literals
}

func checkInstance(t *testing.T, in instance, a solvers.Algorithm) {
	var got []string
	switch {
	case strings.HasSuffix(in.Name, ".uai"):
		var value struct{ Log10 float64 }
		if got = prove(t, generated.ProbabilityAlgebra(), in, a); json.Unmarshal([]byte(got[0]), &value) != nil || math.Abs(value.Log10-in.Log10) > 1e-5 {
			t.Errorf("got %s, want log10 %v", got, in.Log10)
		}
		return
	case in.Front != nil:
		got = prove(t, generated.Pareto2Algebra(), in, a)
	case len(in.Files) > 1:
		got, in.Front = prove(t, generated.Cost4Algebra(), in, a), []json.RawMessage{in.Best}
	default:
		got, in.Front = prove(t, generated.CostAlgebra(), in, a), []json.RawMessage{in.Best}
	}
	if !slices.EqualFunc(got, in.Front, func(literal string, want json.RawMessage) bool {
		return literal == strings.ReplaceAll(string(want), " ", "")
	}) {
		t.Errorf("got %s, want %s", got, in.Front)
	}
}

func TestPublicInstances(t *testing.T) {
	if testing.Short() {
		t.Skip("these take seconds")
	}
	for a, names := range map[solvers.Algorithm]string{
		solvers.BE:   "Grids_11.uai Promedus_20.uai water.uai pedigree1.wcsp lex-wide-grid pareto-cover-60",
		solvers.DFBB: "warehouse.wcsp example.wcsp 404.wcsp Grids_12.uai Grids_15.uai pedigree9.uai pareto-warehouse pareto-cover-60",
		solvers.Auto: "505.wcsp brock200_4.clq.wcnf cap131.wcsp CELAR7-SUB0.wcsp GeomSurf-7-gm256.uai linkage_14.uai " +
			"lex-celar6-sub0 lex-spot5-505 lex-wide-grid pareto-cover-90 pareto-spot5-404",
	} {
		for name := range strings.FieldsSeq(names) {
			t.Run(string(a)+"/"+name, func(t *testing.T) { checkInstance(t, findInstance(t, name), a) })
		}
	}
}
