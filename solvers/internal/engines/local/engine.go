package local

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/budget"
	"github.com/monoidgen/monoidgen/solvers/internal/engines/local/graph"
	"github.com/monoidgen/monoidgen/solvers/internal/engines/local/state"
	"github.com/monoidgen/monoidgen/solvers/internal/search"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// New returns the local search, or no engine if the task does not call for it.
func New(task *search.Task) []search.Engine {
	if task.Nested || task.Algorithm != search.Local && (task.Algorithm != search.Auto || !task.LocalSearch) {
		return nil
	}
	return []search.Engine{newEngine(task)}
}

// engine shares one graph between independent workers, one for each thread.
type engine struct {
	task   *search.Task
	memory *budget.Memory
	// follow says whether the graph may have followers, and check whether every
	// move is priced from scratch too.
	follow, check bool
	// began is when the first turn did. It is zero unless the clock may be read.
	began time.Time

	g       *graph.Graph
	scales  []scale
	prices  *graph.Prices
	workers []*worker
}

func newEngine(task *search.Task) *engine {
	return &engine{task: task, memory: task.Memory.Part(), follow: true}
}

// Profile implements [search.Engine].
func (e *engine) Profile() search.Profile {
	size := e.task.Forms.Size
	p := search.Profile{Name: "local", Share: tuning.Share{Role: tuning.Improver, Weight: tuning.LocalWeight}, SetUp: tuning.LocalWait, HeedsLimits: true}
	if size.Sums == 0 {
		p.SetUp += tuning.LocalSetUp * size.Entries
	}
	if size.Sums == 0 || !e.task.Problem.Algebra.Total {
		p.Weight = tuning.LocalMinorWeight
	}
	return p
}

// Release implements [search.Engine].
func (e *engine) Release() {
	e.g, e.scales, e.prices, e.workers = nil, nil, nil, nil
	e.memory.Release()
}

// Turn implements [search.Engine].
func (e *engine) Turn(ctx context.Context, t search.Turn) (search.Report, error) {
	var report search.Report
	_, limited := ctx.Deadline()
	if limited && e.task.Threads > 1 && e.began.IsZero() {
		e.began = time.Now()
	}
	if e.followersMayHidePlans(t.Spent) {
		e.Release()
		e.follow = false
	}
	var err error
	if e.g == nil {
		t.To.Begin("local")
		report.Effort, err = e.setUp(ctx)
	}
	if e.g != nil {
		e.addWorkers(ctx, t.Threads)
	}
	if len(e.workers) == 0 {
		report.Retired = ctx.Err() == nil
		if report.Retired && e.task.Algorithm == search.Local && !errors.Is(err, graph.ErrNoPlan) {
			return report, fmt.Errorf("local search does not fit in the memory budget of %s; raise it", budget.Text(float64(e.task.Memory.Limit())))
		}
		return report, nil
	}
	workers := e.workers[:min(t.Threads, len(e.workers))]
	reports := make([]search.Report, len(workers))
	work := func(i int) { reports[i] = workers[i].turn(ctx, t.To, t.Effort/int64(len(workers))) }
	var group sync.WaitGroup
	for i := 1; i < len(workers); i++ {
		group.Go(func() { work(i) })
	}
	work(0)
	group.Wait()
	for _, r := range reports {
		report.Effort, report.Nodes = report.Effort+r.Effort, report.Nodes+r.Nodes
		report.Retired, report.Promising = report.Retired || r.Retired, report.Promising || r.Promising
	}
	return report, nil
}

// setUp builds what the workers share, and returns the effort that it took. It
// leaves no graph if there is no room or no plan, or if ctx ends.
func (e *engine) setUp(ctx context.Context) (effort int64, err error) {
	const effortPerItem = 40
	g, err := graph.Build(ctx, e.task.Problem, e.memory, e.follow)
	if err != nil {
		e.memory.Release()
		return 0, err
	}
	e.g, e.scales, effort = g, measureParts(g), effortPerItem*g.Size
	if len(e.scales) == 1 && g.Palette.Has(algebra.SumPart) && e.scales[0].step > 0 {
		e.prices = g.Price(ctx, e.scales[0].step, e.memory)
	}
	if e.prices != nil {
		effort += e.prices.Effort
	}
	return effort, nil
}

// addWorkers makes workers until there are that many, or there is no room, or ctx ends.
func (e *engine) addWorkers(ctx context.Context, workers int) {
	for len(e.workers) < workers && e.memory.Take(workerBytes(e.g)) {
		s := state.New(ctx, e.g)
		if s == nil {
			e.memory.Give(workerBytes(e.g))
			return
		}
		e.workers = append(e.workers, newWorker(e, s, len(e.workers)))
	}
}

// followersMayHidePlans reports whether the search has gone on for long without a
// plan, on a graph whose followers cannot take every value that a plan may need.
func (e *engine) followersMayHidePlans(spent int64) bool {
	return e.g != nil && e.g.Restricts && spent > tuning.LocalFollowerPatience*e.g.Size && len(e.task.Ledger.Solutions()) == 0
}
