package live

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/monoidgen/monoidgen/solvers"
)

func TestAPipeHasNoLine(t *testing.T) {
	r, w, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	defer w.Close()
	l := Start(w, time.Now())
	if l != nil {
		t.Error("a pipe was taken for a terminal")
	}
	l.Update(solvers.Progress[string]{})
	l.Stop()
}

// screen returns what a terminal shows after text that moves only by \r and \n.
func screen(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		shown := ""
		for stroke := range strings.SplitSeq(line, "\r") {
			shown = stroke + shown[min(len(stroke), len(shown)):]
		}
		lines[i] = strings.TrimRight(shown, " ")
	}
	return strings.Join(lines, "\n")
}

func TestALineAppearsFollowsAndGoes(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var out strings.Builder
		l := start(&out, time.Now(), func() int { return 60 })
		after := func(d time.Duration, want string) {
			t.Helper()
			time.Sleep(d)
			synctest.Wait()
			l.mu.Lock()
			defer l.mu.Unlock()
			if got := screen(out.String()); !regexp.MustCompile("^" + want + "$").MatchString(got) {
				t.Errorf("the terminal shows %q, want %s", got, want)
			}
		}
		after(quiet-1, "")
		after(1, `0\.5s  [0-9.]+ MiB  best none  bound none  reading`)
		fmt.Fprintln(l, "a note")
		l.Update(solvers.Progress[string]{Phase: "search", Best: []string{strings.Repeat("9", 80)}})
		after(refresh, "a note\n.{59}")
		l.Update(solvers.Progress[string]{Phase: "search", Best: []string{`[0,"inf"]`}, Bound: []string{"1", "2"}})
		after(refresh, `a note\n0\.9s  .*  best \[0,inf\]  bound 2 points  search`)
		l.Stop()
		after(time.Second, "a note\n")
	})
}
