package differential

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"
)

// tally counts what the solves and the peers decided. Any goroutine may use it.
type tally struct {
	mutex sync.Mutex
	// work is by family, and then by who did it.
	work    map[[2]string]work
	engines map[string]credit
}

type work struct {
	tried, decided int
	elapsed        time.Duration
}

// credit counts the solves in which an engine improved the solutions, those in which it
// improved the bound, and the proved ones among those in which the others were off.
type credit struct{ found, bounded, proved int }

func newTally() *tally { return &tally{work: map[[2]string]work{}, engines: map[string]credit{}} }

func (t *tally) judged(family, by string, decided bool, elapsed time.Duration) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	for _, key := range [][2]string{{family, by}, {"all", by}} {
		w := t.work[key]
		t.work[key] = work{w.tried + 1, w.decided + oneIf(decided), w.elapsed + elapsed}
	}
}

func (t *tally) solved(family string, a answer, elapsed time.Duration) {
	by := "default solves"
	if a.All || a.Top > 0 {
		by = "lists"
	} else if a.Without != nil {
		by = "one engine"
	}
	t.judged(family, by, a.proved, elapsed)
	t.mutex.Lock()
	defer t.mutex.Unlock()
	for _, e := range a.engines {
		c := t.engines[e.Name]
		c.found += oneIf(e.Solutions > 0)
		c.bounded += oneIf(e.Bounds > 0)
		c.proved += oneIf(a.proved && e.Bounds > 0 && a.Z == 1)
		t.engines[e.Name] = c
	}
}

func (t *tally) String() string {
	var text strings.Builder
	for _, key := range slices.SortedFunc(maps.Keys(t.work), func(a, b [2]string) int { return slices.Compare(a[:], b[:]) }) {
		w := t.work[key]
		mean := (w.elapsed / time.Duration(w.tried)).Round(100 * time.Microsecond)
		fmt.Fprintf(&text, "\n%-11s %-17s decided %5d of %5d, in %v each", key[0], key[1], w.decided, w.tried, mean)
	}
	for _, name := range slices.Sorted(maps.Keys(t.engines)) {
		c := t.engines[name]
		fmt.Fprintf(&text, "\n%-15s gave solutions in %5d solves, bounds in %5d, and bounds in %5d proofs with the other engines off", name, c.found, c.bounded, c.proved)
	}
	return text.String()
}
