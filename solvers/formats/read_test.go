package formats_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/monoidgen/monoidgen/generated"
	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/solvers/formats"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
)

func TestFilesPriceEveryAssignment(t *testing.T) {
	const two = "{{n <100} {a 2 b 2} {" // the start of a cfn file
	for _, c := range []struct{ name, algebra, text, want string }{
		{"repeated tuple.wcsp", natural, "n 1 3 1 9 3 1 0 1 3 0 5 2 9 0 2", "2 1 -"},
		{"comment.wcsp", natural, "# two lines\n# of comment\nn 0 0 2 9 0 3 0 0 1 1 4", "7"},
		{"huge bound.wcsp", natural, "n 1 3 1 99999999999999999999 3 1 0 9223372036854775806 2 1 99999999999999999999 2 0", "9223372036854775806 - 0"},
		{"shared default.wcsp", natural, "n 2 2 2 99 2 2 -1 0 1 1 0 10 1 1 50 -1", "20 11 11 2"},
		{"ge.wcsp", natural, "n 2 3 1 99 3 -3 2 0 1 -1 >= 1 2", "1 2 - 0 1 2 0 0 1"},
		{"gt.wcsp", natural, "n 2 3 1 99 3 3 2 0 1 -1 > -1 1", "0 1 - 0 0 1 0 0 0"},
		{"le.wcsp", natural, "n 2 3 1 99 3 3 2 0 1 -1 <= 0 1", "0 0 0 1 0 0 - 1 0"},
		{"lt.wcsp", natural, "n 2 3 1 99 3 3 2 0 1 -1 < 0 2", "1 0 0 2 1 0 - 2 1"},
		{"eq.wcsp", natural, "n 2 3 1 99 3 3 2 0 1 -1 = 1 1", "1 - - 0 1 - 1 0 1"},
		{"disj.wcsp", natural, "n 2 3 1 99 3 3 2 0 1 -1 DISJ 2 1 7", "7 7 0 0 7 7 0 0 7"},
		{"sdisj.wcsp", natural, "n 2 4 1 99 4 3 2 0 1 -1 sdisj 1 2 2 2 10 5", "- 0 5 - - 5 10 10 15 - - -"},
		{"var.wcsp", natural, "n 3 2 1 99 2 2 2 3 0 1 2 -1 salldiff var 5", "10 5 5 5 5 5 5 10"},
		{"dec.wcsp", natural, "n 3 2 1 99 2 2 2 3 0 1 2 -1 salldiff dec 5", "15 5 5 5 5 5 5 15"},
		{"knapsack.wcsp", natural, "n 3 2 1 9 2 2 1 3 1 0 2 -1 knapsack -2 -3 1 8", "0 - 0 0"},
		{"scaled.wcsp", cents, "n 1 3 1 9 3 1 0 2 2 0 8 1 9", "8 - 2"},
		{"tiny.uai", probability, "markov 1 4 1 1 0 4 1e-400 100 0.0 .1", `{"log10":-400} {"log10":2} - {"log10":-1}`},
		{"natural.LG", probability, "MARKOV 1 3 1 1 0 3 2.302585092994046 0 -Inf", `{"log10":1} {"log10":0} -`},
		{"both signs.cnf", natural, "P CNF 2 3\n1 1 -2 0 2 -2 1 0\n0", "1 2 1 1"},
		{"all soft.wcnf", natural, "p wcnf 1 2\n5 1 0\n999999 -1 0", "5 999999"},
		{"top is no bound.wcnf", natural, "p wcnf 1 3 5 c five\n4 1 0 4 1 0 6 -1 0", "8 -"},
		{"big.wcnf", natural, "p wcnf 1 3 18446744073709551615\n4611686018427387903 1 0 4611686018427387903 1 0 18446744073709551615 -1 0", "9223372036854775806 -"},
		{"new.wcnf", natural, "H -2 0\n3 1\n2 0\n%\nanything", "3 - 0 -"},
		{"comments.wcsp", natural, "n#1 1 2 1 9 # header\n2#size\n1 0 0 1\n# a tuple\n1 4 # last", "0 4"},
		{"comments.uai", probability, "# title\nMARKOV // kind\n1 /* one\n2 */ 2 1 1 0#x\n2 10.# ten\n0.1# 5", `{"log10":1} {"log10":-1}`},
		{"comments.cnf", natural, "# title\np cnf 1 1 c 5\n1 # 2\n0\n% end\n0", "1 0"},
		{"one line.cnf", natural, "p cnf 1 1 1 0", "1 0"},
		{"decimals.wcnf", cents, "3 1 0\n3 0\nh 1 2 0\n0.5 -1 0\n2.5e-1 2 0\n3 -2 0\n% end\n0", "- 9 3.75 6.5"},
		{"negative.wcnf", integer, "p wcnf 2 3 5\n-7 1 0\n2.0 -2 0\n-1 1 -1 0", "-7 -5 0 2"},
		{"decimal top.wcnf", cents, "p wcnf 2 4 2.5\n2 1 0\n3 1 2 0\n2.49 -1 0\n2.50 -1 -2 0", "- 2 2.49 -"},
		{"hard decimals.wcnf", natural, "p wcnf 1 2 1.125\n1.125 1 0\n1 -1 0", "- 1"},
		{"float top.wcnf", natural, "p wcnf 1 2 1e+30\n1e+30 1 0\n1e3 -1 0", "- 1000"},
		{"infinite top.wcnf", natural, "p wcnf 1 2 inf\nInfinity 1 0\n4 -1 0", "- 4"},
		{"comments.cfn", natural, "// [\n{{n <9}//}\n{a [x// z\n/* w\n*/ \"u//v\"]} {{[a] [1// 5\n2 /* 6 */]}}} // end", "1 2"},
		{"odd names.cfn", natural, "{{n <9} {a [C# I/O % --]} {{[a] 0 [C# 1 I/O 2 % 3]}}}", "1 2 3 0"},
		{"colons.cfn", natural, `{"problem:" {"name:" n "mustbe: <9"} "variables :" {"a:" 2 "b:": ["x:"]} {"f:" {"scope:" [a "b:"] "costs:" g} "g:" {["a:" 1] "defaultcost:" 1 "costs:" [1 "x:" 3]}}}`, "2 6"},
		{"repeated names.cfn", natural, two + "g {[a] [0 1]} f {[a] g} f {[b] [0 2]} g {[b] [0 10]}}}", "0 12 11 23"},
		{"unnamed values.cfn", natural, two + "{[a b] 0 [v1 v0 5]}}}", "0 0 5 0"},
		{"bare.cfn", integer, "[[n <10] [2 [p q]] [[[0 1] 3 [0 q -2]] [[x0] [0 1]]]]", "3 -2 4 4"},
		{"made up for.cfn", integer, two + "{[a] [100 104]} {[b] [-3 0]}}}", "97 - - -"},
		{"chain.cfn", natural, two + "f {[a] g} g {scope [b] costs h} h {[a] [1 10]}}}", "3 12 21 30"},
		{"keywords.cfn", cents, `{{n <9.0} {a 2 b 2} {{[a b] type "<" params [0 1]} {[a b] knapsack {capacity 1 weights [1 1]}} {[a b] disj [1 1 0.5]}}}`, "- 0 - 1.5"},
		{"names.cfn", natural, `{{"problem" "<9"} {"1": ["a b", "\u00e9"], "0": ["1", "0"]} {{["1" "0"] 0 ["é" "0" 1e0 "a b" 0 2.0]}}}`, "0 2 0 1"},
		{"escapes.json", natural, `{"CONSTRAINTS": [{"tuples": [["\ud83d\ude00", 4]], "default": 1, "scope": ["\u0061"]}], "variables": {"a": ["x", "😀"]}}`, "1 4"},
		{"indices.yaml", natural, "variables: {a: [x, y]}\nconstraints: [{scope: [a], default: 0, tuples: [[1, 007]]}]", "0 7"},
		{"exact.yaml", "carrier: {decimal: 18}, order: minimize, operator: add", "variables: {}\nconstraints: [{scope: [], values: [1.000000000000000001]}]", "1.000000000000000001"},
		{"by name.yaml", natural, "variables: {a: [x, y], b: [y, z]}\nconstraints: [{scope: [a, b], all-different: TRUE}]", "0 0 - 0"},
		{"capacity.yaml", natural, "variables: {a: [x, y], b: [y, z]}\nconstraints: [{scope: [a, b], count: y, weights: [3, 4], at-most: 3, penalty: 10}]", "10 0 40 0"},
	} {
		if got := prices(mustBind(t, evaluator(t, c.algebra), c.name, c.text)); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestWideTablesStaySparse(t *testing.T) {
	const n = 5000
	var clause, scope strings.Builder
	for x := range n {
		fmt.Fprint(&clause, -x-1, " ")
		fmt.Fprint(&scope, x, " ")
	}
	ones := strings.Repeat("1 ", n)
	for name, text := range map[string]string{
		"a.wcnf": "7 " + clause.String() + "0",
		"a.wcsp": fmt.Sprint("n ", n, " 2 1 9\n", strings.Repeat("2 ", n), n, " ", &scope, "0 2\n", ones, "3\n", ones, "7"),
	} {
		c := unwrap(mustBind(t, generated.CostAlgebra(), name, text)).Constraints[0]
		if l, ok := c.Rule.(*rule.Listing); !ok || len(l.Tuples) != n || l.Tuples[n-1] != 1 || fmt.Sprint(seam.Of(generated.CostAlgebra()).Values(c.Values)) != "[7 0]" {
			t.Errorf("%s: got %.200v", name, c)
		}
	}
}

func TestEvidence(t *testing.T) {
	dir := t.TempDir()
	model := filepath.Join(dir, "m.UAI")
	for evidence, want := range map[string]string{
		"": "[]", " \n# none\n": "[]", "1 # seen\n2 0 // late": "[{2 0}]", "0": "[]", "1 0": "[]", "1 2 0": "[{2 0}]", "1\n1 2 0": "[{2 0}]", "2 0 1 1 2": "[{0 1} {1 2}]", "1\n2 0 1 1 2": "[{0 1} {1 2}]",
		"2\n1 0 1\n1 0 0":   "m.UAI.evid:1: the evidence has 2 samples",
		"2 0 1 1 2\n0 0":    "m.UAI.evid:2: 2 words are left over",
		"1\n1 0 1\n1 1":     "m.UAI.evid:3: 2 words are left over",
		"3 0 1\n1 2":        "m.UAI.evid:2: the file ends inside the evidence",
		"1 3 0":             "there is no variable 3",
		"1 1 3":             "variable 1 has no value 3",
		"2 0 1\n0 0":        "m.UAI.evid:2: variable 0 is repeated",
		"1 x 0":             `expected a whole number, found "x"`,
		"99999999999999 1 ": "the file ends inside the evidence",
	} {
		for path, text := range map[string]string{model: "MARKOV 3 2 3 2 0", model + ".evid": evidence} {
			if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
				t.Fatal(err)
			}
		}
		p, err := formats.Load(t.Context(), generated.ProbabilityAlgebra(), model)
		if err != nil {
			wantError(t, err, want)
		} else if got := fmt.Sprint(unwrap(p).Pins); got != want {
			t.Errorf("%q: got %s, want %s", evidence, got, want)
		}
	}
}

func TestAnAlgebraMustHoldTheFilesNumbers(t *testing.T) {
	const wcsp, negative = "n 1 1 1 9999999999999999999 1 1 0 999999999999999999 0", "{{n <1.000} {} {{[] [-1]}}}"
	for _, c := range []struct{ name, algebra, text, want string }{
		{"a.wcsp", profit, wcsp, "whole numbers to minimise, but the algebra Test does not"},
		{"a.wcsp", probability, wcsp, "does not hold and order"},
		{"a.wcsp", cents, wcsp, "does not fit in the algebra"},
		{"a.wcsp", natural + ", depth: 2", wcsp, "has 2 sums, and needs a file for each"},
		{"a.wcsp", "carrier: nat, order: minimize, operator: max", wcsp, "that are sums"},
		{"a.uai", integer, "MARKOV 0 0", "probabilities to maximise"},
		{"a.cfn", cents, negative, "decimals of 3 places"},
		{"a.cfn", natural, strings.Replace(negative, ".000", "", 1), "some are negative"},
	} {
		_, err := bind(t, evaluator(t, c.algebra), c.name, c.text)
		wantError(t, err, c.want)
	}
	_, err := formats.Bind(t.Context(), generated.CostAlgebra())
	wantError(t, err, "no file")
}

func TestEqualTablesAreKeptOnce(t *testing.T) {
	p := mustBind(t, generated.CostAlgebra(), "f.wcsp", "n 2 2 4 99 2 2  1 0 0 1 1 5  1 1 5 1 0 0  1 1 0 1 0 1  1 0 0 0")
	c := unwrap(p).Constraints
	if got := prices(p); c[0].Values != c[1].Values || got != "1 5 6 10" {
		t.Errorf("got %s, from %v", got, c)
	}
}
