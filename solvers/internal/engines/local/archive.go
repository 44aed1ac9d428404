package local

import (
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/engines/local/graph"
	"github.com/monoidgen/monoidgen/solvers/internal/engines/local/state"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
	"github.com/monoidgen/monoidgen/solvers/internal/search"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// archive keeps the undominated values that a worker knows of, and the plans
// that it has yet to offer. An offer prices a plan from scratch, so a run of
// improvements is offered as one.
type archive struct {
	// front[:size] holds the values, which include those of the ledger at version.
	front   seam.Row
	size    int
	version int64
	// latest is the last plan that entered the front. Its value is the only one of
	// value, and unsent says that it has not been offered.
	latest []int
	value  seam.Row
	unsent bool
	// stale lists the variables that may have changed since, and isStale marks them.
	stale   []int32
	isStale []bool
	// queue holds earlier plans that have not been offered, under a partial order.
	queue []search.Solution
	// due is the effort from which the next offer is affordable.
	due int64
	// entered counts the plans that the worker has added to the front.
	entered int
}

func newArchive(g *graph.Graph) archive {
	n, a := len(g.Variables), g.Problem.Algebra
	r := archive{front: a.Make(1), value: a.Make(1), latest: make([]int, n), stale: make([]int32, n), isStale: slices.Repeat([]bool{true}, n)}
	for x := range r.stale {
		r.stale[x] = int32(x)
	}
	return r
}

func (a *archive) note(steps []state.Step) {
	for _, step := range steps {
		if !a.isStale[step.Variable] {
			a.isStale[step.Variable] = true
			a.stale = append(a.stale, step.Variable)
		}
	}
}

// record enters the present assignment, which breaks no rule, unless some value
// of the front is as good.
func (w *worker) record() {
	const effortPerComparison = 6
	a, g, total := &w.archive, w.g.Problem.Algebra, w.state.Total()
	for i := range a.size {
		w.state.Effort += effortPerComparison
		if g.LeqAt(total, 0, a.front, i) {
			// What covers one assignment is likely to cover the next, so it goes first.
			a.promote(g, i)
			return
		}
	}
	if g.Holds(total, 0, g.Bottom) {
		return
	}
	if a.unsent && !g.LeqAt(a.value, 0, total, 0) {
		a.queue = append(a.queue, search.Solution{Value: g.At(a.value, 0), Assignment: slices.Clone(a.latest)})
		w.state.Effort += int64(len(a.latest))
	}
	a.insert(g, total)
	a.entered++
	for _, x := range a.stale {
		a.latest[x], a.isStale[x] = int(w.state.Values[x]), false
	}
	a.stale, a.unsent = a.stale[:0], true
	g.Copy(a.value, 0, total, 0)
	w.state.Effort += effortPerComparison * int64(a.size)
	if len(a.queue) >= min(tuning.LocalQueuedPlans, 1+tuning.LocalQueuedValues/(len(a.latest)+1)) {
		w.publish()
	}
}

// promote swaps a value of the front with the first, by way of the spare place
// that follows them.
func (a *archive) promote(g *seam.Algebra, i int) {
	if i > 0 {
		g.Copy(a.front, a.size, a.front, i)
		g.Copy(a.front, i, a.front, 0)
		g.Copy(a.front, 0, a.front, a.size)
	}
}

// insert adds the first value of a row to the front, and drops those it dominates.
func (a *archive) insert(g *seam.Algebra, value seam.Row) {
	old, kept := a.front, 0
	if a.size+2 > old.Len() {
		a.front = g.Make(2*a.size + 2)
	}
	for i := range a.size {
		if !g.LeqAt(old, i, value, 0) {
			g.Copy(a.front, kept, old, i)
			kept++
		}
	}
	g.Copy(a.front, kept, value, 0)
	a.size = kept + 1
}

func (a *archive) has(g *seam.Algebra, v seam.Value) bool {
	for i := range a.size {
		if g.Holds(a.front, i, v) {
			return true
		}
	}
	return false
}

// publish offers the plans that are still on the front, and then takes the front
// of the ledger, which has those of the other workers and engines too.
func (w *worker) publish() {
	const effortPerItem, effortPerValue = 3, 30
	a, g, before := &w.archive, w.g.Problem.Algebra, w.state.Effort
	offer := w.to.Offer
	if len(w.g.Limits) > 0 {
		// Under a limit the charges may be so large that their total overflows.
		offer = w.to.Suggest
	}
	if a.unsent {
		a.queue = append(a.queue, search.Solution{Value: g.At(a.value, 0), Assignment: a.latest})
	}
	for _, s := range a.queue {
		if a.has(g, s.Value) {
			offer(s.Assignment)
			w.state.Effort += effortPerItem*w.g.Size + effortPerValue*int64(a.size)
		}
	}
	clear(a.queue)
	a.queue, a.unsent = a.queue[:0], false
	ledger := w.engine.task.Ledger
	if version := ledger.Version(); version != a.version {
		values := search.Values(ledger.Solutions())
		a.version, a.size, a.front = version, len(values), g.NewRow(append(values, g.Bottom)...)
		w.state.Effort += effortPerValue * int64(a.size)
	}
	a.due = w.state.Effort + tuning.LocalSearchPerOffer*(w.state.Effort-before)
}
