package cores

import (
	"context"

	"github.com/monoidgen/monoidgen/solvers/internal/budget"
	"github.com/monoidgen/monoidgen/solvers/internal/link"
	"github.com/monoidgen/monoidgen/solvers/internal/lower"
	"github.com/monoidgen/monoidgen/solvers/internal/multiword"
	"github.com/monoidgen/monoidgen/solvers/internal/search"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

const bytesPerLiteral = 48

// New returns the engine, if the task's problem is packed.
func New(t *search.Task) []search.Engine {
	size := t.Forms.Size
	if !t.Cores || t.Algorithm != search.Auto || size.Sums > 0 && bytesPerLiteral*size.Literals > tuning.ClauseBytes {
		return nil
	}
	switch p := t.Forms.Packed.(type) {
	case *lower.Packed[[1]int64]:
		return newEngine(t, p)
	case *lower.Packed[[2]int64]:
		return newEngine(t, p)
	case *lower.Packed[[4]int64]:
		return newEngine(t, p)
	case *lower.Packed[[8]int64]:
		return newEngine(t, p)
	}
	return nil
}

// engine works on the net as it was packed: presolve would scatter its costs.
type engine[C multiword.Int] struct {
	task   *search.Task
	packed *lower.Packed[C]
	memory *budget.Memory
	link   *link.Link[C]
	search *Search[C]
}

func newEngine[C multiword.Int](t *search.Task, p *lower.Packed[C]) []search.Engine {
	return []search.Engine{&engine[C]{task: t, packed: p, memory: t.Memory.Part()}}
}

func (e *engine[C]) Profile() search.Profile {
	return search.Profile{
		Name: "cores", Share: tuning.Share{Role: tuning.Prover, Weight: tuning.CoreWeight, Beside: true},
		SetUp: tuning.CoreSetUp * e.task.Forms.Size.Literals,
	}
}

func (e *engine[C]) Release() {
	e.search = nil
	e.memory.Release()
}

// start states the net as clauses, and reports whether they suit and fit.
func (e *engine[C]) start(ctx context.Context, to *search.Account) bool {
	net, err := e.packed.Net(ctx, e.memory)
	if err != nil {
		return false
	}
	bytes := bytesPerLiteral * int64(Size(net))
	if bytes < 0 || bytes > e.memory.Free()/2 || !e.memory.Take(bytes) {
		return false
	}
	e.link = link.FromPacked(e.task, to, e.packed, nil)
	e.search = NewSearch(ctx, net, e.link.ToBeat(), func(assignment []int) C {
		e.link.Offer(assignment)
		return e.link.ToBeat()
	})
	e.memory.Release()
	return ctx.Err() == nil
}

// Turn gives up when memory runs out.
func (e *engine[C]) Turn(ctx context.Context, t search.Turn) (search.Report, error) {
	if e.search == nil && !e.start(ctx, t.To) {
		return search.Report{Retired: true}, nil
	}
	s := e.search
	if growth := 2*s.Bytes() - e.memory.Used(); growth > 0 && !e.memory.Take(growth) {
		return search.Report{Retired: true}, nil
	}
	t.To.Begin("core-guided search")
	nodes, effort := s.Nodes(), s.Effort()
	s.Beat(e.link.ToBeat())
	s.Run(ctx, t.Effort)
	e.link.Prove(s.Bound())
	return search.Report{Effort: s.Effort() - effort, Nodes: s.Nodes() - nodes}, nil
}
