package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/monoidgen/monoidgen/internal/testkit/cbc"
)

func TestMain(m *testing.M) {
	if len(os.Args) > 1 && os.Args[1] == measureArg {
		measure(os.Args[2:])
		return
	}
	os.Exit(m.Run())
}

// smallCorpus writes a corpus in which one instance has a false record.
func smallCorpus(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	const unary = "1 0 0 1 1 %a\n1 1 0 1 1 %b\n1 2 0 1 1 %c\n1 3 0 1 1 %d\n"
	for name, text := range map[string]string{
		// Three of four variables must be 1.
		"1.wcsp": "1 4 2 5 99\n2 2 2 2\n4 0 1 2 3 99 5\n0 1 1 1 0\n1 0 1 1 0\n1 1 0 1 0\n1 1 1 0 0\n1 1 1 1 0\n" +
			strings.NewReplacer("%a", "1", "%b", "2", "%c", "3", "%d", "4").Replace(unary),
		"2.wcsp":     "2 4 2 4 99\n2 2 2 2\n" + strings.NewReplacer("%a", "9", "%b", "1", "%c", "5", "%d", "2").Replace(unary),
		"m.uai":      "MARKOV\n2\n2 2\n1\n2 0 1\n4\n0.1 0.01 0.5 1\n",
		"m.uai.evid": "1\n1 0 0\n",
		"expected.jsonl": `{"name": "right", "mode": "single", "files": ["1.wcsp"], "best": 6}
			{"name": "likely", "mode": "single", "files": ["m.uai"], "log10": -1}
			{"name": "false", "mode": "single", "files": ["1.wcsp"], "best": 5}
			{"name": "levels", "mode": "lex", "files": ["1.wcsp", "2.wcsp"], "best": [6, 15]}
			{"name": "front", "mode": "pareto", "files": ["1.wcsp", "2.wcsp"], "front": [[6, 15], [7, 12], [9, 8]]}`,
		"hard.jsonl": `{"name": "unknown", "mode": "single", "files": ["1.wcsp"], "best": null}
			{"name": "unlikely", "mode": "single", "files": ["m.uai"], "best": null}`,
	} {
		if err := errors.Join(os.MkdirAll(filepath.Join(dir, "bench"), 0o755), os.WriteFile(filepath.Join(dir, "bench", name), []byte(text), 0o644)); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func TestTheHarnessChecksEverySolver(t *testing.T) {
	var out strings.Builder
	err := run(t.Context(), []string{"-corpus", smallCorpus(t), "-repeats", "1", "-suites", "single,lex,pareto,threads"}, &out, io.Discard)
	if err == nil || !strings.Contains(err.Error(), "false: monoidgen: wrong answer") || strings.Count(err.Error(), "\n") != 1 {
		t.Errorf("got the error %v", err)
	}
	wrong, want := 1, []string{"monoidgen proved 2 of 3, with 1 wrong", "### Lexicographic", "### Pareto fronts"}
	if _, err := exec.LookPath("toulbar2"); err == nil {
		wrong, want = 2, append(want, "toulbar2 proved 2 of 3, with 1 wrong")
	} else {
		want = append(want, "toulbar2 is not installed, and is skipped")
	}
	if cbc.Installed() {
		wrong, want = wrong+1, append(want, "cbc proved 2 of 3, with 1 wrong")
	}
	for _, part := range want {
		if !strings.Contains(out.String(), part) {
			t.Errorf("the output lacks %q", part)
		}
	}
	if t.Failed() || strings.Count(out.String(), "**wrong**") != wrong || strings.Contains(out.String(), "**failed**") {
		t.Errorf("the output is\n%s", &out)
	}
}

func TestInstancesWithoutARecordAndWithoutTechniques(t *testing.T) {
	var out strings.Builder
	err := run(t.Context(), []string{"-corpus", smallCorpus(t), "-repeats", "1", "-only", "^un|front", "-suites", "hard,engines"}, &out, io.Discard)
	for _, part := range []string{"monoidgen proved 2 of 2, with 0 wrong", "without a solution by monoidgen: none", "proves 3 of 3 instances", "| dominance "} {
		if err != nil || !strings.Contains(out.String(), part) || strings.Contains(out.String(), "**") {
			t.Fatalf("the error is %v, and the output should have %q:\n%s", err, part, &out)
		}
	}
}

func TestAContributionCountsLostProofsAndChangedGaps(t *testing.T) {
	quick := &ablation{name: "quick", proved: true, full: attempt{result{proved: true}, 80 * time.Millisecond, 0}}
	open := &ablation{name: "open", full: attempt{gap: 0.1}}
	var c contribution
	c.add(quick, attempt{result{proved: true}, 30 * time.Millisecond, 0})
	c.add(quick, attempt{busy: 780 * time.Millisecond, gap: 1})
	for _, g := range []float64{gap(point{8, 100}, point{8, 50}), gap(nil, point{3}), gap(point{100}, point{89}), gap(point{-99}, point{-100})} {
		c.add(open, attempt{gap: g})
	}
	got := fmt.Sprint(c.slowdowns, c.lost, c.wider, c.narrower, " ", c.slowed, "; ", c.widened)
	if want := "2.00 1 2 1 quick: 80.0 ms to > 780.0 ms; open: 10.00% to 100%"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAFieldFrontIsHeldAgainstThePublishedOne(t *testing.T) {
	c := &fieldCase{front: []point{{1, 5}, {3, 2}}}
	for output, want := range map[string]string{
		`{"status": "optimal", "solutions": [{"value": [3,2]}, {"value": [1,5]}]}`:  "2 true false",
		`{"status": "feasible", "solutions": [{"value": [3,2]}, {"value": [2,5]}]}`: "1 false false",
		`{"status": "optimal", "solutions": [{"value": [3,2]}]}`:                    "1 false true",
		`{"status": "infeasible"}`: "0 false true",
	} {
		r, _ := c.readFront(process{Stdout: output})
		if got := fmt.Sprint(r.found, r.proved, errors.Is(r.fault, errWrong)); got != want {
			t.Errorf("%s: found, proved and wrong are %s, want %s", output, got, want)
		}
	}
}

func TestAnswersAreHeldAgainstTheRecord(t *testing.T) {
	in := &instance{Mode: "pareto", best: []point{{1, 5}, {3, 2}}}
	for _, c := range []struct {
		points       []point
		proved, good bool
		found        int
	}{
		{[]point{{3, 2}, {1, 5}}, true, true, 2},
		{[]point{{3, 2}, {2, 6}}, false, true, 1},
		{[]point{{3, 2}}, true, false, 1},
		{[]point{{3, 2}, {1, 5}, {4, 4}}, true, false, 2},
		{[]point{{2, 3}}, false, false, 0},
	} {
		if found, err := in.check(c.points, c.proved); found != c.found || (err == nil) != c.good {
			t.Errorf("%+v: got %d, %v", c, found, err)
		}
	}
}
