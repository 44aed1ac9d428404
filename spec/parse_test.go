package spec_test

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/google/go-cmp/cmp"

	"github.com/monoidgen/monoidgen/internal/testkit/spectest"
	"github.com/monoidgen/monoidgen/internal/text/source"
	"github.com/monoidgen/monoidgen/spec"
)

var update = flag.Bool("update", false, "rewrite the golden files")

// TestErrorText refuses each spec of testdata/faults.txt, where a blank line
// ends one, and compares the messages.
func TestErrorText(t *testing.T) {
	read := func(name string) string {
		data, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		return strings.ReplaceAll(string(data), "\r\n", "\n")
	}
	var got strings.Builder
	for text := range strings.SplitSeq(read("testdata/faults.txt"), "\n\n") {
		_, err := spec.Parse("a.yaml", []byte(text))
		if err == nil {
			t.Errorf("accepted:\n%s", text)
		}
		fmt.Fprintf(&got, "%v\n\n", err)
	}
	if *update {
		if err := os.WriteFile("testdata/faults.golden", []byte(got.String()), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if diff := cmp.Diff(read("testdata/faults.golden"), got.String()); diff != "" {
		t.Errorf("run the test with -update if this is meant (-want +got):\n%s", diff)
	}
}

func TestFilesAsSaved(t *testing.T) {
	const clean = "name: Größe\ncarrier: {enum: [低, no, 007, null]}\norder: maximize\noperator: min\ndepth: omega\n"
	wide := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(clean)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	const want = `{"name":"Größe","carrier":{"enum":["低","no","007","null"]},"order":"maximize","operator":"min","depth":"omega"}`
	for _, text := range []string{
		clean, "\ufeff" + clean, string(wide), string(wide[2:]), clean + "\n\n \n", "---\n" + clean + "---\n", want,
		strings.ReplaceAll(clean, "\n", "\r\n"), strings.ReplaceAll(clean, "\n", "\r"),
		strings.ReplaceAll(clean, " ", "\t"), strings.ReplaceAll(clean, "\n", " \t\n"), clean + "\t\n",
		strings.ReplaceAll(clean, ": ", ":\u00a0"), strings.ReplaceAll(want, ",", ",\n\t"),
		strings.NewReplacer("carrier", "Carrier", "enum", "ENUM", "maximize", "Maximize", "min", "MIN", "omega", "Omega").Replace(clean),
	} {
		if specs, err := spec.Parse("a.yaml", []byte(text)); err != nil || len(specs) != 1 || specs[0].JSON() != want {
			t.Errorf("%q: %v", text, err)
		}
	}
}

func TestLimits(t *testing.T) {
	bomb := "name: A\nlevels:\n  - &a0 {" + nat + "}\n"
	for i := range 30 {
		bomb += fmt.Sprintf("  - &a%d {levels: [*a%d, *a%[2]d, *a%[2]d, *a%[2]d]}\n", i+1, i)
	}
	nested := func(n int, keys string) string {
		return "{name: A, " + strings.Repeat("levels: [{", n) + nat + strings.Repeat(keys+"}]", n) + "}"
	}
	var many []string
	for i := range 5000 {
		many = append(many, fmt.Sprint("n", i))
	}
	enum := "{carrier: {enum: [" + strings.Join(many[:256], ",") + "]}, order: maximize, operator: min},"
	for want, text := range map[string]string{
		"aliases expand to more":              bomb,
		"is inside the value that it":         "&a {name: A, levels: [*a]}",
		"nested deeper than the limit of 16":  nested(16, ""),
		"nesting is deeper than the limit":    nested(60, ""),
		"exceeded max depth":                  strings.Repeat("[", 1<<20),
		"more than the limit of 4096 parts":   nested(8, ", depth: 256"),
		"depth 1000000000000000000000 is bey": "{name: A, " + nat + ", depth: 1000000000000000000000}",
		"5000 names, beyond the limit":        "{name: A, carrier: {set: [" + strings.Join(many, ",") + "]}, order: minimize, operator: union}",
		"larger than the limit":               strings.Repeat("#\n", 3<<20),
		"split the file":                      "{name: A, product: [" + strings.Repeat(enum, 5) + "]}",
		"more than the limit of 16384 names":  "{name: A, product: [&s {carrier: {set: [" + strings.Join(many[:4000], ",") + "]}, order: minimize, operator: union}, *s, *s, *s, *s]}",
		"too many errors":                     "{" + strings.Join(many, ": 1,") + "}",
	} {
		if _, err := spec.Parse("a.yaml", []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %.300v, want %q", err, want)
		}
	}
}

func TestAnchorsAndMergeKeys(t *testing.T) {
	got := spectest.Spec(t, "name: A\nlevels:\n  - &cost {name: X, "+nat+"}\n  - {<<: *cost, name: Y}\n").JSON()
	if want := spectest.Spec(t, "{name: A, levels: [{name: X, "+nat+"}, {name: Y, "+nat+"}]}").JSON(); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestFragmentKeepsItsPlace(t *testing.T) {
	parse := func(text string) (*spec.Spec, error) {
		return spec.ParseEmbedded(source.Excerpt{File: "p.json", Text: []byte(text), Line: 7, Column: 14})
	}
	if s, err := parse("{" + nat + "}"); err != nil || s.Name != "Value" {
		t.Error(s, err)
	}
	if _, err := parse("{dpeth: 2,\n" + nat + "}"); err == nil || !strings.HasPrefix(err.Error(), "p.json:7:15: ") {
		t.Error(err)
	}
}

func TestLiterals(t *testing.T) {
	decimal, probability := "carrier: {decimal: 2}, order: maximize, operator: add", "carrier: probability, order: maximize, operator: multiply"
	named := "levels: [{name: Late, " + nat + "}, {name: Fair, carrier: {range: [0, 3]}, order: maximize, operator: min}, {name: Fee, " + nat + "}]"
	set := "carrier: {set: [no, 007, 1]}, order: minimize, operator: union"
	for _, c := range [][3]string{
		{nat, "9007199254740993", "9007199254740993"},
		{nat, " 1.20e2 ", "120"},
		{nat, `"007"`, "7"},
		{nat, `"+INF"`, `"inf"`},
		{nat, "-0", "0"},
		{nat, "-1", "outside the carrier"},
		{nat, "0.5", "not a whole number"},
		{nat, "9223372036854775807", "too large"},
		{nat, "1e999999", "too large"},
		{nat, `"1,5"`, "has a comma"},
		{nat, "null", "want a number"},
		{nat, "1 2", "is not JSON"},
		{decimal, "90071992547409.93", "90071992547409.93"},
		{decimal, "-0.050", "-0.05"},
		{decimal, "0.001", "more than the carrier's 2 decimal places"},
		{decimal, `"Forbidden"`, `"-inf"`},
		{probability, "1e-400", `{"log10":-400}`},
		{probability, "0.5", `{"log10":-0.301029996}`},
		{probability, `{"log10":-0.3010299956639812}`, `{"log10":-0.301029996}`},
		{probability, "0", `{"log10":"-inf"}`},
		{probability, "-0.5", "is negative"},
		{probability, "{}", "want a number"},
		{set, `[1,"007","no"]`, `["no","007","1"]`},
		{set, `[7]`, "unknown name 7"},
		{named, `{"fee":4}`, "[0,3,4]"},
		{named, `["inf",1,2]`, `["inf",0,"inf"]`},
		{named, `[1,0,2]`, `[1,0,"inf"]`},
		{named, `[1,2,2]`, "level Fee must be forbidden, because Fair collapses"},
		{named, `[1,4,2]`, "Fair: 4 is outside"},
		{named, `[1,3]`, "want 3 parts"},
		{named, `{"Fee":4,"Fee":5}`, "is repeated"},
		{named, `{"Fees":4}`, "unknown key"},
		{nat + ", depth: 1", "4", "[4]"},
		{nat + ", depth: omega", `{"prefix":[1,2,3],"cycle":[2,3,2,3]}`, `{"prefix":[1],"cycle":[2,3]}`},
		{nat + ", depth: omega", `{"cycle":[1,"inf",2]}`, `{"prefix":[1],"cycle":["inf"]}`},
		{nat + ", depth: omega", `[1,2,0]`, `{"prefix":[1,2],"cycle":[0]}`},
		{nat + ", depth: omega", `{"cycle":[]}`, "the cycle is empty"},
		{decimal + ", depth: omega", `{"cycle":["inf"]}`, "level 2 must be forbidden"},
	} {
		g := spectest.Evaluator(t, "{name: A, "+c[0]+"}")
		if v, err := g.Parse(c[1]); err == nil && g.Format(v) != c[2] || err != nil && (!strings.Contains(c[2], " ") || !strings.Contains(err.Error(), c[2])) {
			t.Errorf("%s: %s gives %v, want %s", c[0], c[1], err, c[2])
		}
	}
}
