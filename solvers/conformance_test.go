package solvers

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/monoidgen/monoidgen/generated"
	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/internal/testkit/corpus"
	"github.com/monoidgen/monoidgen/internal/testkit/spectest"
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
	"github.com/monoidgen/monoidgen/solvers/internal/trial"
	"github.com/monoidgen/monoidgen/spec"
)

// recorded is a line of a conformance file.
type recorded struct {
	Problem struct {
		Variables   map[string]int
		Constraints []struct {
			Scope   []string
			Values  []json.RawMessage
			Default json.RawMessage
			Tuples  [][]json.RawMessage
		}
	}
	Best []struct {
		Value       json.RawMessage
		Assignments int
	}
}

func readLines[T any](t *testing.T, path string) (lines []T) {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for line := range bytes.Lines(data) {
		lines = append(lines, *new(T))
		if err := json.Unmarshal(line, &lines[len(lines)-1]); err != nil {
			t.Fatal(err)
		}
	}
	return lines
}

func bindRecorded[V comparable](t *testing.T, name string, g algebra.Algebra[V], r recorded) verifier[V] {
	value := func(literal json.RawMessage) V { return spectest.Parse(t, g, string(literal)) }
	m, names := posed[V]{&model.Problem{Algebra: seam.Of(g)}}, slices.Sorted(maps.Keys(r.Problem.Variables))
	for _, name := range names {
		m.Variables = append(m.Variables, rule.Variable{Name: name, Size: r.Problem.Variables[name]})
	}
	for _, stated := range r.Problem.Constraints {
		var c model.Constraint
		for _, name := range stated.Scope {
			c.Scope = append(c.Scope, slices.Index(names, name))
		}
		var values []V
		for _, literal := range stated.Values {
			values = append(values, value(literal))
		}
		listing := &rule.Listing{Count: len(stated.Tuples)}
		for _, tuple := range stated.Tuples {
			for _, digit := range tuple[:len(c.Scope)] {
				listing.Tuples = append(listing.Tuples, int32(digit[0]-'0'))
			}
			values = append(values, value(tuple[len(c.Scope)]))
		}
		if c.Rule = (rule.Table{}); stated.Default != nil {
			c.Rule, values = listing, append(values, value(stated.Default))
		}
		c.Values = seam.RowOf(values)
		m.Constraints = append(m.Constraints, c)
	}
	truth := trial.Truth{Best: make(map[seam.Value]int), Join: g.Bottom}
	for _, best := range r.Best {
		truth.Best[value(best.Value)], truth.Join = best.Assignments, m.Algebra.Join(truth.Join, value(best.Value))
	}
	return verifier[V]{t, t.Context(), name, m, truth}
}

// conformanceAlgebras runs a test on the reference evaluator of each spec.
func conformanceAlgebras(t *testing.T, test func(t *testing.T, name string, g algebra.Algebra[spec.Value])) {
	for _, path := range spectest.Specs(t) {
		name := strings.TrimSuffix(filepath.Base(path), ".yaml")
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			test(t, name, spectest.Evaluator(t, string(text)))
		})
	}
}

func testRecorded[V comparable](t *testing.T, name string, g algebra.Algebra[V]) {
	const problemsPerSpec = 30
	lines := readLines[recorded](t, corpus.Testdata(t, "conformance", "problems", name+".jsonl"))
	if len(lines) != problemsPerSpec {
		t.Fatalf("%d problems, want %d", len(lines), problemsPerSpec)
	}
	for i, line := range lines {
		v := bindRecorded(t, fmt.Sprintf("line %d", i+1), g, line)
		for _, o := range []Options[V]{{}, {Algorithm: BE}, {Algorithm: DFBB}, {Algorithm: DFBB, Z: 2}} {
			for _, o.NoPack = range []bool{false, true} {
				for _, o.All = range []bool{false, true} {
					v.exact(o)
				}
			}
		}
		for z := range 5 {
			v.guaranteed(Options[V]{Z: z, NoPack: i%2 == 0})
		}
	}
}

func TestRecordedProblems(t *testing.T) {
	conformanceAlgebras(t, testRecorded[spec.Value])
	t.Run("generated cost", func(t *testing.T) { testRecorded(t, "cost", generated.CostAlgebra()) })
	t.Run("generated cost3", func(t *testing.T) { testRecorded(t, "cost3", generated.Cost3Algebra()) })
	t.Run("generated tradeoff", func(t *testing.T) { testRecorded(t, "tradeoff", generated.Pareto2Algebra()) })
}
