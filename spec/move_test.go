package spec_test

import (
	"math/rand/v2"
	"os"
	"reflect"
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

func TestOrderAndBuild(t *testing.T) {
	g := spectest.Evaluator(t, `{name: A, levels: [
  {`+nat+`},
  {product: [{carrier: {set: [a, b, c]}, order: maximize, operator: intersect}, {carrier: {range: [1, 5]}, order: maximize, operator: min}]},
  {`+nat+`}]}`)
	want := &algebra.Order{Levels: true, Children: []algebra.Order{{Part: 0}, {Children: []algebra.Order{{Part: 1}, {Part: 2}}}, {Part: 3}}}
	if !reflect.DeepEqual(g.Structure.Order, want) {
		t.Errorf("the order is %v, want %v", g.Structure.Order, want)
	}
	for literal, grades := range map[string][]int64{
		`[4, [["a", "b", "c"], 5], 6]`:           {4, 2, algebra.Best, 6},
		`[0, [["a", "b", "c"], 3], "forbidden"]`: {algebra.Best, 0, 2, 6},
	} {
		if got := g.Structure.Build(grades); got != spectest.Parse(t, g, literal) {
			t.Errorf("the grades %v build %s, want %s", grades, g.Format(got), literal)
		}
	}
	missing := []uint64{0}
	g.Structure.Members(missing, 1, spectest.Parse(t, g, `[0, [["b"], 5], "forbidden"]`))
	if missing[0] != 0b101 {
		t.Errorf("the members are %b, want 101", missing[0])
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
	parts := []algebra.Part{
		{Name: "Level1", Kind: algebra.SumPart},
		{Name: "Level2.Factor1.Level1", Kind: algebra.SumPart, Level: 1},
		{Name: "Level2.Factor1.Level2", Kind: algebra.SumPart, Level: 2},
		{Name: "Level2.Factor2", Kind: algebra.SetPart, Level: 1, Size: 3},
		{Name: "Level2.Factor3", Kind: algebra.BottleneckPart, Level: 1},
		{Name: "Level2.Factor4", Level: 1, Cap: 9},
		{Name: "Level2.Factor5", Kind: algebra.BottleneckPart, Level: 1, Clamped: true},
		{Name: "Level3", Level: 3},
	}
	if g.Structure.Order != nil {
		t.Errorf("the order is %v, although a tuple of depth omega has no exact grade", g.Structure.Order)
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
