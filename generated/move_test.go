package generated_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/monoidgen/monoidgen/generated"
	"github.com/monoidgen/monoidgen/runtime/algebra"
)

//go:generate go run ../cmd/monoidgen-gen testdata/service.yaml

// walk imitates a local search over rules that each charge one value. A step
// changes the charges of one to four rules, and nine steps in ten are undone.
type walk[V comparable] struct {
	identity V
	move     func(*V, []int64, []V, []algebra.Change) bool
	values   []V
	steps    []step // They end where they start.

	charges  []algebra.Change // one for each rule
	total    V
	ties     []int64
	restarts int
}

// step has two changes for each rule: its old charge leaves, and its new one enters.
type step struct {
	rules   []int
	changes []algebra.Change
}

func (s step) undone() step {
	back := step{rules: s.rules}
	for pair := range slices.Chunk(s.changes, 2) {
		back.changes = append(back.changes, algebra.Change{Value: pair[1].Value, Times: -1}, algebra.Change{Value: pair[0].Value, Times: 1})
	}
	return back
}

func newWalk[V comparable](g algebra.Algebra[V], draw func(*rand.Rand) V) *walk[V] {
	const rules, choices = 400, 8
	r := rand.New(rand.NewPCG(1, 2))
	w := &walk[V]{identity: g.Identity, move: g.Loops().Move, ties: make([]int64, len(g.Structure.Parts))}
	for rule := range int32(rules) {
		w.charges = append(w.charges, algebra.Change{Value: rule * choices, Times: 1})
		for range choices {
			w.values = append(w.values, draw(r))
		}
	}
	now := slices.Clone(w.charges)
	var homeward []step
	for range 1000 {
		s := step{rules: slices.Clone(r.Perm(rules)[:1+r.IntN(4)])}
		kept := r.IntN(10) == 0
		for _, rule := range s.rules {
			next := algebra.Change{Value: int32(rule*choices + r.IntN(choices)), Times: 1}
			s.changes = append(s.changes, algebra.Change{Value: now[rule].Value, Times: -1}, next)
			if kept {
				now[rule] = next
			}
		}
		w.steps = append(w.steps, s)
		if kept {
			homeward = append(homeward, s.undone())
		} else {
			w.steps = append(w.steps, s.undone())
		}
	}
	slices.Reverse(homeward)
	w.steps = append(w.steps, homeward...)
	for i, s := range w.steps { // A search has just written its changes, so keep them close together.
		w.steps[i].changes = slices.Clone(s.changes)
	}
	w.restart()
	return w
}

func (w *walk[V]) restart() {
	w.total = w.identity
	clear(w.ties)
	w.move(&w.total, w.ties, w.values, w.charges)
}

// round takes every step once.
func (w *walk[V]) round() {
	recorded := 0
	for i := range w.steps {
		if !w.move(&w.total, w.ties, w.values, w.steps[i].changes) {
			w.record(w.steps[recorded : i+1])
			recorded = i + 1
			w.restarts++
			w.restart()
		}
	}
	if recorded > 0 {
		w.record(w.steps[recorded:])
	}
}

// record brings the charges up to date. Only a restart needs them.
func (w *walk[V]) record(steps []step) {
	for _, s := range steps {
		for k, rule := range s.rules {
			w.charges[rule] = s.changes[2*k+1]
		}
	}
}

// drawLevels charges one level, the less important ones more often.
func drawLevels(r *rand.Rand) generated.Cost3 {
	var costs [3]int64
	costs[min(r.IntN(5), 2)] = r.Int64N(100)
	return generated.MustCost3(costs[0], costs[1], costs[2])
}

// drawService charges a distance to both parts.
func drawService(r *rand.Rand) Service {
	distance := r.Int64N(1000)
	return MustService(distance, distance)
}

func TestMoveAllocatesNothingAndSeldomGivesUp(t *testing.T) {
	checkWalk(t, newWalk(generated.Cost3Algebra(), drawLevels), 0)
	checkWalk(t, newWalk(ServiceAlgebra(), drawService), 0.02)
}

func checkWalk[V comparable](t *testing.T, w *walk[V], mostRestarts float64) {
	t.Helper()
	start := w.total
	w.round()
	if share := float64(w.restarts) / float64(len(w.steps)); w.total != start || share > mostRestarts {
		t.Errorf("a round trip from %v ends at %v, with %v restarts a move", start, w.total, share)
	}
	if n := testing.AllocsPerRun(3, w.round); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

// BenchmarkMove compares the generated kernel with the plain loop, restarts included.
func BenchmarkMove(b *testing.B) {
	benchmarkMove(b, generated.Cost3Algebra(), drawLevels)
	benchmarkMove(b, ServiceAlgebra(), drawService)
}

func benchmarkMove[V comparable](b *testing.B, g algebra.Algebra[V], draw func(*rand.Rand) V) {
	run := func(b *testing.B) {
		w := newWalk(g, draw)
		b.ReportAllocs()
		for b.Loop() {
			w.round()
		}
		moves := float64(b.N * len(w.steps))
		b.ReportMetric(float64(b.Elapsed().Nanoseconds())/moves, "ns/move")
		b.ReportMetric(float64(w.restarts)/moves, "restarts/move")
	}
	b.Run(g.Name+"/generated", run)
	g.Kernels.Move = nil
	b.Run(g.Name+"/plain", run)
}
