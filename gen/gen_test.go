package gen_test

import (
	"bytes"
	"errors"
	"flag"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/monoidgen/monoidgen/gen"
	"github.com/monoidgen/monoidgen/internal/testkit/corpus"
	"github.com/monoidgen/monoidgen/spec"
)

var update = flag.Bool("update", false, "rewrite the golden files")

const nat = "carrier: nat, order: minimize, operator: add"

func files(t *testing.T, o gen.Options, texts ...string) []gen.File {
	t.Helper()
	o.Package = "p"
	out, err := gen.Generate(parse(t, texts...), o)
	if err != nil {
		t.Fatal(err)
	}
	return out
}

func TestGolden(t *testing.T) {
	for name, o := range map[string]gen.Options{
		"cost3":   {},
		"profit2": {},
		"plan":    {Tests: true, Tags: "linux,!purego", Header: "// Copyright the authors.\n//\n// All rights reserved.\n"},
	} {
		specs, err := spec.Load(corpus.Testdata(t, "conformance", "specs", name+".yaml"))
		if err != nil {
			t.Fatal(err)
		}
		o.Package = "golden"
		out, err := gen.Generate(specs, o)
		if err != nil {
			t.Fatal(err)
		}
		for _, f := range out {
			dir := filepath.Join("testdata", "golden")
			if *update {
				write(t, dir, f.Name+".golden", string(f.Content))
			}
			if diff := cmp.Diff(read(t, dir, f.Name+".golden"), string(f.Content)); diff != "" {
				t.Errorf("%s differs; run the test with -update if that is meant (-want +got):\n%s", f.Name, diff)
			}
		}
	}
}

func TestOutputIsFormattedAndRepeatable(t *testing.T) {
	text := read(t, "testdata", "awkward", "awkward.yaml")
	first := files(t, gen.Options{Tests: true}, text)
	if diff := cmp.Diff(first, files(t, gen.Options{Tests: true}, text)); diff != "" {
		t.Error(diff)
	}
	for _, f := range first {
		if formatted, err := format.Source(f.Content); err != nil || !bytes.Equal(formatted, f.Content) {
			t.Errorf("gofmt would change %s: %v", f.Name, err)
		}
	}
	if alone := files(t, gen.Options{Standalone: true}, text); len(alone) != 4 || !bytes.Equal(alone[0].Content, first[0].Content) {
		t.Error("the value file depends on which other files are written")
	}
}

func TestTextStaysText(t *testing.T) {
	o := gen.Options{Tests: true, Header: "*/\n//go:build ignore\n +build ignore\npackage q"}
	for _, f := range files(t, o, read(t, "testdata", "awkward", "awkward.yaml")) {
		file, err := parser.ParseFile(token.NewFileSet(), f.Name, f.Content, parser.ParseComments)
		if err != nil || file.Name.Name != "p" || !ast.IsGenerated(file) {
			t.Fatalf("%s: %v", f.Name, err)
		}
		for line := range strings.Lines(string(f.Content)) {
			for _, start := range []string{"//go:", "//line", "// +build", "/*", "func init"} {
				if strings.HasPrefix(strings.TrimSpace(line), start) {
					t.Errorf("%s has the line %s", f.Name, line)
				}
			}
		}
	}
}

func TestOperationsAreUnrolledAndConcrete(t *testing.T) {
	content := files(t, gen.Options{}, "{name: Deep, "+nat+", depth: 8}")[0].Content
	file, err := parser.ParseFile(token.NewFileSet(), "", content, 0)
	if err != nil {
		t.Fatal(err)
	}
	for _, decl := range file.Decls {
		f, ok := decl.(*ast.FuncDecl)
		if !ok || f.Recv == nil || !f.Name.IsExported() {
			continue
		}
		for n := range ast.Preorder(f) {
			switch n.(type) {
			case *ast.ForStmt, *ast.RangeStmt, *ast.InterfaceType, *ast.IndexExpr, *ast.TypeAssertExpr:
				t.Errorf("%s has a %T", f.Name, n)
			}
		}
	}
	if bytes.Contains(content, []byte("isInfinite")) || bytes.Contains(content, []byte("Probability")) {
		t.Error("the file has helpers for other carriers")
	}
}

func TestNamesAreCaughtInTheSpec(t *testing.T) {
	part := func(name string) string {
		return "{name: A, levels: [{name: " + name + ", " + nat + "}, {name: B, " + nat + "}]}"
	}
	for text, want := range map[string]string{
		"{name: func, " + nat + "}":    `1:8: "func" cannot name an exported Go type`,
		"{name: my cost, " + nat + "}": "try MyCost",
		"{name: _A, " + nat + "}":      "cannot name an exported Go type",
		part("late-shifts"):            `1:27: "late-shifts" cannot name a Go method`,
		part("2nd"):                    "cannot name a Go method",
		part("_"):                      "cannot name a Go method",
		part("combine"):                "would both be Combine",
		part("ReadByte"):               "would both be ReadByte",
		part("b_"):                     `"B" and "b_" would both be B`,
		"{name: A, carrier: {enum: [a-b, a_b]}, order: maximize, operator: min}":              "1:33: \"a_b\" and \"a-b\" would both be AValueAB",
		"{name: A, levels: [{name: Top, " + nat + ", depth: 2}]}":                             "would both be ATop",
		"{name: Ab, " + nat + "}\n---\n{name: AB, " + nat + "}":                               "3:8: AB would have the same files as Ab",
		"{name: A, levels: [{name: B, " + nat + ", depth: 2}]}\n---\n{name: AB, " + nat + "}": "3:8: the name AB would be declared twice",
	} {
		if _, err := gen.Generate(parse(t, text), gen.Options{Package: "p"}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngot %v\nwant %s", text, err, want)
		}
	}
}

func TestBadOptions(t *testing.T) {
	for _, o := range []gen.Options{{}, {Package: "a-b"}, {Package: "p", Tags: "a &&"}, {Package: "p", Tags: "a\nfunc init() {}"}} {
		if _, err := gen.Generate(parse(t, "{name: A, "+nat+"}"), o); !errors.Is(err, gen.ErrOptions) {
			t.Errorf("%+v: %v", o, err)
		}
	}
}

func TestOnlyAGoTypeNeedsTheGoCommand(t *testing.T) {
	t.Setenv("PATH", "")
	files(t, gen.Options{Tests: true}, "{name: A, "+nat+"}")
	if _, err := gen.Generate(parse(t, "{name: A, carrier: {go: T}}"), gen.Options{Package: "p"}); err == nil || !strings.Contains(err.Error(), "test.yaml:1:25: cannot look for T") {
		t.Error(err)
	}
}

func TestValueFileHasOnlyWhatItsAlgebraUses(t *testing.T) {
	value := func(text string) string { return string(files(t, gen.Options{}, text)[0].Content) }
	meeting := value(read(t, corpus.Root(t), "examples", "meeting", "score.yaml"))
	if n := strings.Count(meeting, "\n"); n > 300 || strings.Contains(meeting, "-inf") || strings.Contains(meeting, "Places") {
		t.Errorf("two naturals take %d lines, or have code for other numbers", n)
	}
	const grade = "{carrier: {range: [1, 5]}, order: maximize, operator: min}"
	nested := value("{name: A, product: [" + grade + ", {product: [" + grade + ", " + grade + "]}]}")
	if strings.Count(nested, ".integer(1, 5)") != 1 || strings.Count(nested, "\nfunc aResidual") != 1 || strings.Contains(nested, "Places") {
		t.Errorf("equal parts do not share their helpers, or have code for decimals:\n%s", nested)
	}
	if strings.LastIndex(nested, ") IsCollapsing(") > strings.Index(nested, "JSON") {
		t.Error("text handling comes before an operation")
	}
}

func TestTestFiles(t *testing.T) {
	var names []string
	for _, f := range files(t, gen.Options{TestFiles: true, Tests: true}, "{name: Tester, "+nat+"}") {
		names = append(names, f.Name)
	}
	if diff := cmp.Diff([]string{"tester_value_test.go", "tester_kernels_test.go", "tester_laws_test.go"}, names); diff != "" {
		t.Error(diff)
	}
	_, err := gen.Generate(parse(t, "{name: TestCost, "+nat+"}"), gen.Options{Package: "p", TestFiles: true})
	if err == nil || !strings.Contains(err.Error(), "test.yaml:1:8: in a test file, go test would take the function TestCostTop") {
		t.Error(err)
	}
}

func TestUpToFourPartsAreWholeWords(t *testing.T) {
	const (
		flag  = "carrier: bool, order: maximize, operator: and"
		grade = "carrier: {enum: [a, b, c]}, order: minimize, operator: max"
		roles = "carrier: {set: [a, b]}, order: minimize, operator: union"
		load  = "carrier: {range: [0, 9]}, order: minimize, operator: capped-add"
	)
	for keys, want := range map[string]int{
		flag:                 8,
		grade + ", depth: 4": 32,
		grade + ", depth: 5": 5,
		"levels: [{" + load + "}, {product: [{" + flag + "}, {" + grade + "}, {" + roles + "}]}]": 32,
		"product: [{" + flag + ", depth: 2}, {" + nat + ", depth: omega}]":                        24,
	} {
		if got := gen.Size(parse(t, "{name: A, "+keys+"}")[0]); got != want {
			t.Errorf("%s takes %d bytes, want %d", keys, got, want)
		}
	}
}
