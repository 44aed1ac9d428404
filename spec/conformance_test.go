package spec_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/monoidgen/monoidgen/internal/testkit/corpus"
	"github.com/monoidgen/monoidgen/internal/testkit/spectest"
	"github.com/monoidgen/monoidgen/spec"
)

func TestEvaluatorPassesTheVectors(t *testing.T) {
	for _, path := range spectest.Specs(t) {
		name := strings.TrimSuffix(filepath.Base(path), ".yaml")
		t.Run(name, func(t *testing.T) {
			specs, err := spec.Load(path)
			if err != nil {
				t.Fatal(err)
			}
			spectest.Vectors(t, spectest.Evaluator(t, specs[0].JSON()), corpus.Testdata(t, "conformance", "vectors", name+".jsonl"))
		})
	}
}

func TestInvalidSpecsAreRefusedForTheirReason(t *testing.T) {
	for name, want := range map[string][]string{
		"misspelt-key":     {":6:1:", `did you mean "depth"?`, "dpeth: 3"},
		"nat-maximize":     {":5:11:", "not residuated", "1 + c <= 0", "`carrier: int`"},
		"not-associative":  {":9:14:", "not associative", "(c * c) * b = a, but c * (c * b) = b"},
		"not-distributive": {":6:11:", "low / x has no greatest answer", "x * (y join z) = x, but (x * y) join (x * z) = low"},
		"order-cycle":      {":5:3:", "b and c are each worse than the other"},
		"union-maximize":   {":5:11:", "not residuated", "does not absorb", "`order: minimize`"},
		"wrong-collapsing": {":6:13:", "collapse too: 1, 2", "(3 * 1 = 1 * 1)"},
	} {
		_, err := spec.Load(corpus.Testdata(t, "conformance", "invalid", name+".yaml"))
		for _, part := range want {
			if err == nil || !strings.Contains(err.Error(), part) {
				t.Errorf("%s: the error lacks %q:\n%v", name, part, err)
			}
		}
	}
}

func TestEvaluatorAllocatesNothingOnSmallValues(t *testing.T) {
	g := spectest.Evaluator(t, `{name: A, levels: [{carrier: nat, order: minimize, operator: add, depth: 2},
		{product: [{carrier: int, order: maximize, operator: add}, {carrier: {set: [a, b]}, order: minimize, operator: union}]}]}`)
	a, b := spectest.Parse(t, g, `[[1,2],[3,["a"]]]`), spectest.Parse(t, g, `[[1,2],[4,["b"]]]`)
	costs := make([]int64, 3)
	if n := testing.AllocsPerRun(10, func() {
		g.Sums.Split(costs, g.Residual(g.Combine(a, b), g.Join(a, b)))
		_ = g.Leq(a, b) || g.IsCollapsing(a)
	}); n != 0 {
		t.Errorf("%v allocations", n)
	}
}
