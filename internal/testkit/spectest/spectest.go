// Package spectest holds what the tests of the evaluator and of generated code
// share: the conformance vectors, random specs and values, and comparisons.
package spectest

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/monoidgen/monoidgen/internal/testkit/corpus"
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/spec"
)

// Specs returns the paths of the valid conformance specs.
func Specs(tb testing.TB) []string {
	tb.Helper()
	paths, err := filepath.Glob(corpus.Testdata(tb, "conformance", "specs", "*.yaml"))
	if err != nil || len(paths) == 0 {
		tb.Fatalf("no conformance specs: %v", err)
	}
	return paths
}

// Spec parses a spec of one algebra.
func Spec(tb testing.TB, text string) *spec.Spec {
	tb.Helper()
	specs, err := spec.Parse("test.yaml", []byte(text))
	if err != nil {
		tb.Fatal(err)
	}
	return specs[0]
}

// Evaluator returns the reference evaluator of a spec.
func Evaluator(tb testing.TB, text string) algebra.Algebra[spec.Value] {
	tb.Helper()
	g, err := Spec(tb, text).Algebra()
	if err != nil {
		tb.Fatal(err)
	}
	return g
}

// Parse reads a literal that must be valid.
func Parse[V comparable](tb testing.TB, g algebra.Algebra[V], text string) V {
	tb.Helper()
	v, err := g.Parse(text)
	if err != nil {
		tb.Fatalf("%s: %v", text, err)
	}
	return v
}

// Vectors checks an algebra against a file of conformance vectors.
func Vectors[V comparable](tb testing.TB, g algebra.Algebra[V], path string) {
	tb.Helper()
	data, err := os.ReadFile(path)
	if err != nil || len(data) == 0 {
		tb.Fatalf("no vectors in %s: %v", path, err)
	}
	for line := range bytes.Lines(data) {
		var want struct {
			A, B, Combine, Join, Residual json.RawMessage
			Leq                           bool
		}
		if err := json.Unmarshal(line, &want); err != nil {
			tb.Fatal(err)
		}
		a, b := Parse(tb, g, string(want.A)), Parse(tb, g, string(want.B))
		leq, combine, join, residual := g.Leq(a, b), g.Format(g.Combine(a, b)), g.Format(g.Join(a, b)), g.Format(g.Residual(a, b))
		if leq != want.Leq || combine != string(want.Combine) || join != string(want.Join) || residual != string(want.Residual) {
			tb.Fatalf("%s: got leq %v, combine %s, join %s, residual %s; want %s", g.Name, leq, combine, join, residual, line)
		}
	}
}
