package gen_test

import (
	"strings"
	"testing"

	"github.com/monoidgen/monoidgen/gen"
)

const factor = "carrier: {go: factor}, operator: {combine: times, identity: one, residual: factor.over}"

func TestGoTypes(t *testing.T) {
	t.Parallel()
	dir := newModule(t)
	write(t, dir, "types.go", read(t, "testdata", "user", "types.go"))
	o := gen.Options{Package: "p", Dir: dir, Tests: true}

	_, err := gen.Generate(parse(t, "name: A\ncarrier: {go: Faulty}\noperator:\n  identity: one", "name: B\ncarrier: {go: Widow}"), o)
	for _, want := range []string{
		"2:15: Faulty cannot be compared with ==",
		"Faulty.Combine is a func(*Faulty, Faulty) Faulty, but combine needs a func(Faulty, Faulty) Faulty",
		"Faulty.Leq is a func(Faulty, Faulty) int, but leq needs a func(Faulty, Faulty) bool",
		`which package p does not have; did you mean "Joyn"?`,
		"4:13: one is a func() factor, but identity needs a func() Faulty",
		"needs FaultySamples",
		`7:15: package p has no type Widow; did you mean "Window"?`,
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error lacks %q:\n%v", want, err)
		}
	}

	generate(t, parse(t,
		"{name: Gain, levels: [{name: Factor, "+factor+", order: {total: true}}, {"+nat+"}, {"+factor+", depth: 2}]}",
		"{name: Gains, "+factor+", depth: omega}",
		"{name: Opening, carrier: {go: Window}}"), o)
	out, _ := goCommand(dir, "test", "-v", "-short", "-vet=all")
	for _, want := range []string{
		"--- PASS: TestGainLaws", "--- PASS: TestGainKernels", "--- PASS: TestGainsLaws", "--- PASS: TestGainsKernels",
		"--- FAIL: TestOpeningLaws", "broken law: b ⊗ c ≤ a exactly if c ≤ a / b",
	} {
		if !strings.Contains(out, want) {
			t.Fatalf("the output lacks %q:\n%s", want, out)
		}
	}
}

// TestGoTypeWithOurNames gives a user's type, from another package, and its
// functions the names of built-ins, imports, variables and helpers.
func TestGoTypeWithOurNames(t *testing.T) {
	t.Parallel()
	dir := newModule(t)
	write(t, dir, "types_test.go", `package p

import "time"

type b = time.Weekday

func min(x, y b) b    { return x & y }
func max(x, y b) b    { return x | y }
func a(x, y b) b      { return x | 3&^y }
func json(x, y b) bool { return x&y == x }
func v(x b) bool      { return x != 3 }
func l() b            { return 3 }
func daysRead() b     { return 0 }
func samples() []b    { return []b{1, 2} }
`)
	days := "carrier: {go: b, samples: samples}, order: {leq: json, join: max, top: l, bottom: daysRead}, " +
		"operator: {combine: min, identity: l, residual: a, is-collapsing: v}"
	generate(t, parse(t, "{name: Days, product: [{"+nat+"}, {"+days+"}, {"+days+"}]}"), gen.Options{Dir: dir, Tests: true, TestFiles: true})
	goTest(t, dir)
}
