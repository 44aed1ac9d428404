package spec_test

import (
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/monoidgen/monoidgen/internal/testkit/spectest"
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/runtime/laws"
	"github.com/monoidgen/monoidgen/spec"
)

// TestMovesAgreeWithRecomputation checks the evaluator's Move and the plain loop.
func TestMovesAgreeWithRecomputation(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	var texts []string
	for _, path := range spectest.Specs(t) {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		texts = append(texts, string(data))
	}
	for _, keys := range spectest.Bases() {
		texts = append(texts, "{name: A, "+keys+"}")
	}
	for i := range 40 {
		texts = append(texts, spectest.RandomSpec(r, "A", spectest.Bases(), 1+i%2, i%8 == 0))
	}
	for _, text := range texts {
		s, g := spectest.Spec(t, text), spectest.Evaluator(t, text)
		var values []spec.Value
		for range 100 {
			if v, err := g.Parse(spectest.RandomLiteral(r, s)); err == nil {
				values = append(values, v)
			}
		}
		if err := laws.Kernels(g, values); err != nil {
			t.Errorf("%v\n%s", err, text)
		}
	}
}

func TestStructure(t *testing.T) {
	g := spectest.Evaluator(t, `{name: A, levels: [
  {carrier: int, order: maximize, operator: add},
  {product: [
    {`+nat+`, depth: 2},
    {carrier: {set: [a, b, c]}, order: maximize, operator: intersect},
    {carrier: {enum: [low, mid, high]}, order: maximize, operator: min},
    {carrier: {range: [0, 9]}, order: minimize, operator: capped-add},
    {carrier: int, order: minimize, operator: max}]},
  {`+nat+`, depth: omega}]}`)
	part := func(kind algebra.PartKind, level int) algebra.Part { return algebra.Part{Kind: kind, Level: level} }
	parts := []algebra.Part{
		part(algebra.SumPart, 0), part(algebra.SumPart, 1), part(algebra.SumPart, 2), part(algebra.SetPart, 1),
		part(algebra.BottleneckPart, 1), part(algebra.OtherPart, 1), part(algebra.BottleneckPart, 1), part(algebra.OtherPart, 3),
	}
	if !slices.Equal(g.Structure.Parts, parts) {
		t.Fatalf("the parts are %v, want %v", g.Structure.Parts, parts)
	}
	grades := make([]int64, len(parts))
	g.Structure.Grade(grades, spectest.Parse(t, g, `[7, [[3, 4], ["b"], "mid", 5, -6], "forbidden"]`))
	if want := []int64{-7, 3, 4, 2, 1, 5, 1<<62 - 6, 1}; !slices.Equal(grades, want) {
		t.Errorf("the grades are %v, want %v", grades, want)
	}
}

// TestMoveGivesUpOnlyWhenItMust puts charges in, and takes the first out again.
func TestMoveGivesUpOnlyWhenItMust(t *testing.T) {
	const (
		worst  = "carrier: nat, order: minimize, operator: max"
		capped = "carrier: {range: [0, 1000000000000000000]}, order: minimize, operator: capped-add"
		set    = "carrier: {set: [a, b, c]}, order: minimize, operator: union"
	)
	for _, c := range []struct {
		keys    string
		charges []string
		times   int64
		want    string // empty if Move gives up
	}{
		{worst, []string{"5", "5", "3"}, 1, "5"},
		{worst, []string{"3", "5"}, 1, "5"},
		{worst, []string{"5", "3"}, 1, ""},
		{capped, []string{"9e17", "6e17"}, 1, "6e17"},
		{capped, []string{"9e17", "6e17"}, 1 << 40, ""},
		{set, []string{`["a","b"]`, `["b"]`}, 1000, `["b"]`},
		{set, []string{`["a","b"]`, `["b"]`}, 1 << 40, ""},
		{nat + ", depth: 2", []string{`[1,"inf"]`, `[2,"inf"]`}, 1, `[2,"inf"]`},
		{nat + ", depth: 2", []string{`[1,"inf"]`, `[2,3]`}, 1, ""},
	} {
		g := spectest.Evaluator(t, "{name: A, "+c.keys+"}")
		total, ties := g.Identity, make([]int64, len(g.Structure.Parts))
		var values []spec.Value
		for i, text := range c.charges {
			values = append(values, spectest.Parse(t, g, text))
			g.Kernels.Move(&total, ties, values, []algebra.Change{{Value: int32(i), Times: c.times}})
		}
		known := g.Kernels.Move(&total, ties, values, []algebra.Change{{Times: -c.times}})
		if known != (c.want != "") || known && total != spectest.Parse(t, g, c.want) {
			t.Errorf("%+v: got %s, %v", c, g.Format(total), known)
		}
	}
}
