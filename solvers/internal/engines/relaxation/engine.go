package relaxation

import (
	"context"

	"github.com/monoidgen/monoidgen/solvers/internal/link"
	"github.com/monoidgen/monoidgen/solvers/internal/lower"
	"github.com/monoidgen/monoidgen/solvers/internal/multiword"
	"github.com/monoidgen/monoidgen/solvers/internal/search"
	"github.com/monoidgen/monoidgen/solvers/internal/softac"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// New returns the engine, if the task's problem is packed and has sums or clauses.
func New(t *search.Task) []search.Engine {
	if !t.Relaxation || t.Algorithm != search.Auto || t.Forms.Size.Sums+t.Forms.Size.Clauses == 0 {
		return nil
	}
	return search.ByWords(t, newEngine, newEngine, newEngine, newEngine)
}

type engine[C multiword.Int] struct {
	task    *search.Task
	packed  *lower.Packed[C]
	reduced *lower.Reduced[C]
	link    *link.Link[C]
	search  *Search
}

func newEngine[C multiword.Int](t *search.Task, p *lower.Packed[C]) []search.Engine {
	return []search.Engine{&engine[C]{task: t, packed: p}}
}

func (e *engine[C]) Profile() search.Profile {
	return search.Profile{
		Name: "relaxation", Share: tuning.Share{Role: tuning.Prover, Weight: tuning.RelaxationWeight},
		SetUp: tuning.RelaxationSetUp * e.task.Forms.Size.Entries,
	}
}

func (e *engine[C]) Release() {
	if e.search != nil {
		e.search.Release()
	}
	e.search, e.reduced, e.link = nil, nil, nil
}

// Turn waits until the gap fits one word, and memory has room.
func (e *engine[C]) Turn(ctx context.Context, t search.Turn) (search.Report, error) {
	reduced, coming := e.packed.Reduced()
	if reduced == nil {
		return search.Report{Retired: !coming}, nil
	}
	net := reduced.Net
	if reduced != e.reduced || e.search == nil {
		e.Release()
		if !applies(net) || footprint(net) > tuning.ProgramBytes {
			return search.Report{Retired: true}, nil
		}
		e.reduced, e.link = reduced, link.FromPacked(e.task, t.To, e.packed, reduced)
		c := softac.Config{Directional: e.task.Directional, Seed: e.task.Seed, Memory: e.task.Memory}
		if e.search = NewSearch(ctx, net, e.link.ToBeat(), c, e.link.Offer, e.link.Suggest); e.search == nil {
			return search.Report{}, nil
		}
	}
	t.To.Begin("search on a linear relaxation")
	nodes := e.search.Nodes()
	span := multiword.Sub(multiword.Max(e.link.ToBeat(), net.Constant), net.Constant)
	e.search.Beat(span[len(span)-1])
	spent := e.search.Run(t.Effort, t.Threads)
	e.link.Prove(multiword.Add(net.Constant, multiword.Of[C](e.search.Bound())))
	return search.Report{Effort: spent, Nodes: e.search.Nodes() - nodes}, nil
}
