package spec_test

import (
	"os"
	"strings"
	"testing"

	"github.com/monoidgen/monoidgen/gen"
	"github.com/monoidgen/monoidgen/generated"
	"github.com/monoidgen/monoidgen/internal/command/calc"
	"github.com/monoidgen/monoidgen/internal/testkit/spectest"
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/spec"
)

// FuzzSpec asks that a spec be refused at a place, or else be sound, survive
// being written as JSON, and generate code that parses.
func FuzzSpec(f *testing.F) {
	for _, path := range append(spectest.Specs(f), "testdata/faults.txt") {
		data, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		for text := range strings.SplitSeq(string(data), "\n\n") {
			f.Add([]byte(text))
		}
	}
	f.Add([]byte("name: A\ndoc: |\n  a\n\n  b\nlevels:\n- &a {" + nat + ", depth: omega}\n- {<<: *a, name: B}\n---\n{name: C, carrier: {go: T}}"))
	f.Fuzz(func(t *testing.T, data []byte) {
		specs, err := spec.Parse("a.yaml", data)
		if err != nil && !strings.HasPrefix(err.Error(), "a.yaml:") {
			t.Fatalf("the error has no place: %v", err)
		}
		for _, s := range specs {
			if again := spectest.Spec(t, s.JSON()).JSON(); again != s.JSON() {
				t.Fatalf("%s reads back as %s", s.JSON(), again)
			}
			if _, err := s.Check(); err != nil {
				t.Fatal(err)
			}
			if _, err := s.Algebra(); err != nil {
				continue // A Go type would start the go command.
			}
			if _, err := gen.Generate([]*spec.Spec{s}, gen.Options{Package: "p", Standalone: true}); err != nil && !strings.HasPrefix(err.Error(), "a.yaml:") {
				t.Fatal(err)
			}
		}
	})
}

// FuzzLiteral asks that what reads as a value be written and read back the
// same, by the evaluator and by generated code alike.
func FuzzLiteral(f *testing.F) {
	compiled := generated.SignedCost2Algebra()
	algebras := []algebra.Algebra[spec.Value]{spectest.Evaluator(f, compiled.Spec)}
	for _, keys := range []string{
		"carrier: {decimal: 2}, order: maximize, operator: add",
		"carrier: probability, order: maximize, operator: multiply",
		"product: [{carrier: {set: [a, 007]}, order: minimize, operator: union}, {carrier: bool, order: maximize, operator: and}]",
		"levels: [{" + nat + ", depth: omega}, {carrier: {enum: [a, b, c]}, order: maximize, operator: min}], depth: omega",
	} {
		algebras = append(algebras, spectest.Evaluator(f, "{name: A, "+keys+"}"))
	}
	for _, text := range []string{
		`[1,"-inf"]`, `{"level2": 9223372036854775806}`, `"forbidden"`, `-1.25e1`, `{"log10":-0.5}`, `1e-400`, `[["a","\u0030\u00307"],true]`,
		`{"prefix":[[{"prefix":[1],"cycle":[2,0]},"c"]],"cycle":[{}]}`, `[`, `"1,5"`, `([1,2] * [3,inf]) / top | bottom <= [0,0]`,
	} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for i, g := range algebras {
			v, err := g.Parse(text)
			if err == nil && spectest.Parse(t, g, g.Format(v)) != v {
				t.Fatalf("%s does not read back", g.Format(v))
			}
			if w, compiledErr := compiled.Parse(text); i == 0 && ((err == nil) != (compiledErr == nil) || err == nil && w.String() != g.Format(v)) {
				t.Fatalf("generated code gives %v, %v; the evaluator %v", w, compiledErr, err)
			}
		}
		if _, err := calc.Eval(compiled, text); err != nil && !strings.HasPrefix(err.Error(), "expression:") {
			t.Fatalf("the error has no place: %v", err)
		}
	})
}
