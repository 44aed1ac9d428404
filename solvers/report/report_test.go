package report_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/monoidgen/monoidgen/generated"
	"github.com/monoidgen/monoidgen/internal/testkit/corpus"
	"github.com/monoidgen/monoidgen/solvers"
	"github.com/monoidgen/monoidgen/solvers/report"
	"github.com/monoidgen/monoidgen/spec"
)

type score = generated.Score

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func written(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var out strings.Builder
	check(t, write(&out))
	return out.String()
}

// cutShort returns a problem whose names all contain the given text, and a
// result of MBE on it.
func cutShort(t *testing.T, text string) (*solvers.Problem[score], solvers.Result[score]) {
	p := solvers.NewProblem(generated.ScoreAlgebra())
	day := solvers.NewVar(p, "day"+text, "mon"+text, "tue")
	room := solvers.NewIndexVar(p, "attic", 3)
	check(t, p.Add(
		solvers.Unary("rent"+text, room, func(r int) score { return generated.MustScore(0, int64(r)) }),
		solvers.Unary("away", day, func(string) score { return generated.MustScore(1, 0) })))
	loss := generated.MustScore(0, 4)
	return p, solvers.Result[score]{
		Status:    solvers.Feasible,
		Solutions: []solvers.Solution[score]{{Value: generated.MustScore(1, 2), Assignment: solvers.Assignment{0, 2}}},
		Bound:     []score{generated.MustScore(1, 0)},
		Stats:     solvers.Stats{Method: "mbe", Packing: "int32", Width: 3, Z: 2, Entries: 40, Elapsed: 1234567 * time.Microsecond},
		Engines:   []solvers.EngineStats{{Name: "cores", Turns: 2, Effort: 900, Nodes: 7, Solutions: 1, Bounds: 3}},
		Quality: &solvers.Quality[score]{
			Optimistic: generated.MustScore(1, 0), Pessimistic: generated.MustScore(1, 4),
			Buckets: []solvers.BucketQuality[score]{{Variable: 0, Loss: loss, Refinements: []score{{}, loss}, Product: loss}},
		},
	}
}

func TestTextAndJSON(t *testing.T) {
	p, r := cutShort(t, "")
	want := `day   = mon
attic = 2

split bucket  measure  loss    product  refinements
day           sampled  [0, 4]  [0, 4]   [0, 0]; [0, 4]

estimate (sampled): the best value is no better than Hard 1, Soft 0 and no worse than Hard 1, Soft 4

value:  Hard 1, Soft 2
bound:  Hard 1, Soft 0
status: feasible (not proved best)
time:   1.23s
{"status":"feasible","solutions":[{"value":[1,2],"assignment":{"day":"mon","attic":2}}],"bound":[[1,0]],` +
		`"stats":{"method":"mbe","packing":"int32","width":3,"z":2,"entries":40,"nodes":0,"truncated":false,"seconds":1.234567,"engines":[{"name":"cores","turns":2,"effort":900,"nodes":7,"entries":0,"solutions":1,"bounds":3}],` +
		`"quality":{"measure":"sampled","optimistic":[1,0],"pessimistic":[1,4],` +
		`"buckets":[{"variable":"day","measure":"sampled","loss":[0,4],"refinements":[[0,0],[0,4]],"product":[0,4]}]}}}
`
	got := written(t, func(w io.Writer) error { return errors.Join(report.Text(w, p, r), report.JSON(w, p, r)) })
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestNamesStayText(t *testing.T) {
	for _, text := range []string{`</title><script>alert("x")</script>`, `"><img src=x onerror=y>&amp;`, "\x1b[2J\n\\", "日本\u2028"} {
		p, r := cutShort(t, text)
		a := r.Solutions[0].Assignment
		conflict := solvers.Conflict{Rules: []solvers.Rule{{Kind: solvers.ConstraintRule, Name: text, Scope: []int{0}}}}

		var decoded struct{ Assignment map[string]json.RawMessage }
		var value string
		check(t, json.Unmarshal([]byte(written(t, func(w io.Writer) error { return report.BreakdownJSON(w, p, a) })), &decoded))
		if check(t, json.Unmarshal(decoded.Assignment["day"+text], &value)); value != "mon"+text {
			t.Errorf("%q came back as %q", "mon"+text, value)
		}
		if got := written(t, func(w io.Writer) error { return report.ConflictJSON(w, p, conflict) }); !json.Valid([]byte(got)) {
			t.Errorf("not JSON: %s", got)
		}
		if got := written(t, func(w io.Writer) error {
			return errors.Join(report.Text(w, p, r), report.Breakdown(w, p, a), report.Conflict(w, p, conflict))
		}); strings.Contains(got, "\x1b") {
			t.Errorf("a name can drive the terminal: %q", got)
		}

		tags := func(text string) int {
			p, r := cutShort(t, text)
			conflict.Rules[0].Name = text
			page := written(t, func(w io.Writer) error {
				return report.HTML(w, p, r, report.Page[score]{Title: text, Conflict: conflict})
			})
			return strings.Count(page, "<") + strings.Count(page, `"`)
		}
		if tags(text) != tags("plain") {
			t.Errorf("%q adds markup", text)
		}
	}
}

func TestValuesShowTheirParts(t *testing.T) {
	for _, c := range []struct{ spec, literal, want string }{
		{"cost", "7", "7"},
		{"cost", `"inf"`, "forbidden"},
		{"cost3", `[1,2,"inf"]`, "Level1 1, Level2 2, Level3 inf"},
		{"plan", "[1,[2,3]]", "Late 1, Spend.Money 2, Spend.Risk 3"},
		{"parties", `[[1,2],["cash"]]`, "Buyer [1, 2], Seller [cash]"},
		{"crisp", "true", "true"},
	} {
		specs, err := spec.Load(corpus.Testdata(t, "conformance", "specs", c.spec+".yaml"))
		check(t, err)
		g, err := specs[0].Algebra()
		check(t, err)
		v, err := g.Parse(c.literal)
		check(t, err)
		if got := report.Value(solvers.NewProblem(g), v); got != c.want {
			t.Errorf("%s %s: got %q, want %q", c.spec, c.literal, got, c.want)
		}
	}
	p := solvers.NewProblem(generated.ProbabilityAlgebra())
	for literal, want := range map[string]string{"0.01": "0.01 (log10 -2)", `{"log10":-400.5}`: "log10 -400.5"} {
		v, err := generated.ParseProbability(literal)
		if got := report.Value(p, v); err != nil || got != want {
			t.Errorf("%s: got %q, %v; want %q", literal, got, err, want)
		}
	}
}

func TestALargeFrontIsPlottedAndCut(t *testing.T) {
	type value = generated.Pareto3
	const points = 150
	p := solvers.NewProblem(generated.Pareto3Algebra())
	worth := func(i int) value { return generated.MustPareto3(int64(i), 7, int64(points-i)) }
	check(t, p.Add(solvers.Unary("c", solvers.NewIndexVar(p, "x", points), worth)))
	r := solvers.Result[value]{Status: solvers.Optimal, Stats: solvers.Stats{Elapsed: time.Second}}
	for i := range points {
		r.Solutions = append(r.Solutions, solvers.Solution[value]{Value: worth(i), Assignment: solvers.Assignment{i}})
		r.Bound = append(r.Bound, worth(i))
	}
	history := []solvers.Progress[value]{{Bound: []value{{}}}, {Elapsed: time.Millisecond, Best: r.Bound[:1], Bound: []value{{}}}}
	page := written(t, func(w io.Writer) error { return report.HTML(w, p, r, report.Page[value]{History: history}) })
	for text, want := range map[string]int{
		"Factor3 against Factor1": 1, "against Factor": 1, "against seconds": 3, // Factor2 does not vary.
		"<circle": points + 3, `href="#solution-`: 100, "<details": 100, "These are the first 100.": 1,
		"NaN": 0, "Inf": 0, "ZgotmplZ": 0, "<script": 0, "http:": 0, "https:": 0, "src=": 0,
	} {
		if got := strings.Count(page, text); got != want {
			t.Errorf("%q occurs %d times, want %d", text, got, want)
		}
	}
}

type brokenWriter struct{}

func (brokenWriter) Write([]byte) (int, error) { return 0, io.ErrClosedPipe }

func TestWriteErrorsAreReturned(t *testing.T) {
	p, r := cutShort(t, "")
	w, a := brokenWriter{}, r.Solutions[0].Assignment
	for i, err := range []error{
		report.Text(w, p, r), report.JSON(w, p, r), report.HTML(w, p, r, report.Page[score]{}),
		report.Breakdown(w, p, a), report.BreakdownJSON(w, p, a),
		report.Conflict(w, p, solvers.Conflict{}), report.ConflictJSON(w, p, solvers.Conflict{}),
	} {
		if !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("writer %d: got %v", i, err)
		}
	}
}

func BenchmarkJSON(b *testing.B) {
	for _, n := range []int{100_000, 1_000_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			p := solvers.NewProblem(generated.ScoreAlgebra())
			for range n {
				solvers.NewIndexVar(p, "", 2)
			}
			r := solvers.Result[score]{Solutions: []solvers.Solution[score]{{Assignment: make(solvers.Assignment, n)}}}
			for b.Loop() {
				check(b, report.JSON(io.Discard, p, r))
			}
		})
	}
}

func TestABreakdownNamesTheVariablesThatCauseACharge(t *testing.T) {
	p, one := solvers.NewProblem(generated.ScoreAlgebra()), generated.MustScore(0, 1)
	var vars []solvers.Var[int]
	for range 8 {
		vars = append(vars, solvers.NewIndexVar(p, "", 9))
	}
	check(t, p.Add(
		solvers.AllDifferent("apart", vars, one),
		solvers.AtMost("few", 1, solvers.Count(vars, 4, 6), one),
		solvers.AtLeast("some", 2, solvers.Count(vars[:2], 8), one)))
	got := written(t, func(w io.Writer) error { return report.Breakdown(w, p, solvers.Assignment{0, 1, 2, 3, 4, 5, 6, 5}) })
	for _, want := range []string{"  x5 = 5, x7 = 5\n", "  2 (at most 1): x4 = 4, x6 = 6\n", "  0 (at least 2): x0 = 0, x1 = 1\n"} {
		if !strings.Contains(got, want) {
			t.Errorf("got\n%s\nwant %q", got, want)
		}
	}
}
