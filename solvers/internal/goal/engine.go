package goal

import (
	"context"
	"iter"

	"github.com/monoidgen/monoidgen/solvers/internal/budget"
	"github.com/monoidgen/monoidgen/solvers/internal/cp"
	"github.com/monoidgen/monoidgen/solvers/internal/encode"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
	"github.com/monoidgen/monoidgen/solvers/internal/search"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// Config describes an engine.
type Config struct {
	// Profile has the engine's own set-up. That of stating the problem is added to it.
	search.Profile
	// Phase is what the engine announces.
	Phase string
	// Minor says that on a large sum problem with counts the engine is of use only for a first solution. It then
	// retires once there is one, and so gives back its memory.
	Minor bool
	// FromBelow says that the method needs models that are no better than the known solutions. Those
	// are then ruled out only when it has finished.
	FromBelow bool
	// Start is called once the problem has been stated. It may add propagators, and should call
	// [Search.Going] in any long loop. It returns nil if the engine is of no use.
	Start func(s *Search) Method
	// Bytes, unless it is nil, estimates the memory that the method holds.
	Bytes func() int64
}

// NewEngine returns an engine with a solver of its own, or nothing if the problem is too large.
func NewEngine(t *search.Task, c Config) []search.Engine {
	size, fits := encode.Size(t.Problem, t.Forms.Size, t.Memory.Free())
	if !fits {
		return nil
	}
	if shape := t.Forms.Size; t.Forms.Packed != nil && shape.Sums == 0 && shape.SoftTables > 0 {
		c.SetUp += int64(c.Weight * tuning.TablesFirst)
	}
	c.Bulky = t.Forms.Packed != nil && t.Forms.Size.Sums > 0 && size > tuning.BulkyBytes
	c.HeedsLimits, c.Minor = true, c.Minor && c.Bulky
	if c.HeadStart == 0 {
		c.SetUp += tuning.EncodingSetUp*size + tuning.ReadingSetUp*t.Forms.Size.Values
	}
	return []search.Engine{&engine{config: c, memory: t.Memory.Part(), search: &Search{task: t, version: -1, deferring: c.FromBelow, known: make(map[seam.Value]bool)}}}
}

// engine runs a search as a coroutine, which keeps its place between turns.
type engine struct {
	config Config
	memory *budget.Memory
	search *Search
	resume func() (struct{}, bool)
	end    func()
}

func (e *engine) Profile() search.Profile { return e.config.Profile }

func (e *engine) Release() {
	if e.end != nil {
		e.end()
	}
	e.search, e.resume, e.end, e.config = nil, nil, nil, Config{Profile: e.config.Profile}
	e.memory.Release()
}

// Turn retires the engine when its search is over, or has outgrown its memory.
func (e *engine) Turn(ctx context.Context, t search.Turn) (search.Report, error) {
	s := e.search
	if e.config.Minor && len(s.task.Ledger.Solutions()) > 0 {
		return search.Report{Retired: true}, nil
	}
	if e.resume == nil {
		s.solver = newSolver(s.task)
		e.resume, e.end = iter.Pull(e.run)
	}
	t.To.Begin(e.config.Phase)
	effort, decisions := s.solver.Effort, s.solver.Decisions
	s.ctx, s.to, s.stop, s.closed = ctx, t.To, effort+t.Effort, 0
	_, paused := e.resume()
	return search.Report{Effort: s.solver.Effort - effort, Nodes: s.solver.Decisions - decisions, Closed: s.closed, Retired: !paused || !e.reserve()}, nil
}

// reserve charges the budget for what the search has come to hold, and reports whether there is room.
func (e *engine) reserve() bool {
	s := e.search
	bytes := s.solver.Bytes()
	if s.Model != nil {
		bytes = s.Bytes()
	}
	if e.config.Bytes != nil {
		bytes += e.config.Bytes()
	}
	return reserve(e.memory, bytes)
}

// reserve raises what a part of a budget has taken to that many bytes, unless that leaves too little.
func reserve(memory *budget.Memory, bytes int64) bool {
	more := bytes - memory.Used()
	return more <= 0 || more < memory.Free()/2 && memory.Take(more) || bytes < tuning.SmallSolver && memory.Insist(more)
}

func newSolver(t *search.Task) *cp.Solver {
	s := cp.New()
	if t.Checking {
		s.Replay = t.Ledger.Fail
	}
	return s
}

func (e *engine) run(yield func(struct{}) bool) {
	s := e.search
	s.pause = func() bool { return yield(struct{}{}) }
	s.Model = encode.Build(s.solver, s.task.Problem, encode.Options{Symmetric: !s.task.Symmetry, Going: s.Going})
	if s.Model == nil {
		return
	}
	if method := e.config.Start(s); method != nil {
		s.run(method)
	}
}
