// Package simplex is the engine that searches by branch and cut with clause learning: package goal
// states the objectives, and package linear solves a linear relaxation at each node. It suits sums
// over counts and weighted sums, their fronts, and bottlenecks whose thresholds leave a covering problem.
//
// Invariant: it claims only what holds at the root of its solver, where every bound has been
// confirmed in exact integers.
package simplex

import (
	"math/rand/v2"

	"github.com/monoidgen/monoidgen/solvers/internal/encode"
	"github.com/monoidgen/monoidgen/solvers/internal/goal"
	"github.com/monoidgen/monoidgen/solvers/internal/linear"
	"github.com/monoidgen/monoidgen/solvers/internal/search"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// New returns the engine, if the problem has sums or clauses. Other tables relax too weakly.
func New(t *search.Task) []search.Engine {
	if !t.Simplex || t.Algorithm != search.Auto || t.Forms.Size.Sums+t.Forms.Size.Clauses == 0 {
		return nil
	}
	if bytes, _ := encode.Size(t.Problem, t.Forms.Size, t.Memory.Free()); bytes > tuning.SimplexBytes {
		return nil
	}
	m := &method{rng: rand.New(rand.NewPCG(t.Seed, 0))}
	return goal.NewEngine(t, goal.Config{
		Profile: search.Profile{
			Name: "simplex", Share: tuning.Share{Role: tuning.Prover, Weight: tuning.SimplexWeight, Beside: true},
			SetUp: tuning.SimplexSetUp * t.Forms.Size.Terms,
		},
		Phase: "branch and cut",
		Start: m.start,
		Bytes: m.bytes,
	})
}

type method struct {
	guide *linear.Guide
	rng   *rand.Rand
}

func (m *method) bytes() int64 {
	if m.guide == nil {
		return 0
	}
	return m.guide.Bytes()
}

func (m *method) start(s *goal.Search) goal.Method {
	c := linear.Config{Definitions: s.Definitions, Going: s.Going}
	for _, measure := range s.Measures {
		if measure.Sum != nil {
			c.Followed = append(c.Followed, measure.Sum)
		}
		c.Ignored = append(c.Ignored, measure.Thresholds()...)
	}
	if len(c.Followed)+len(c.Ignored) == 0 {
		return nil
	}
	if m.guide = linear.New(s.Solver, c); m.guide == nil && !s.Over() {
		return nil
	}
	return m.minimise
}

func (m *method) minimise(a *goal.Aim) {
	m.guide.Minimise(a.Measure.Sum)
	if a.Measure.Sum == nil {
		m.guide.Raise = nil
		m.guide.SetThorough(true)
		goal.Bisect(a)
		return
	}
	m.guide.Raise = a.Measure.RaiseSum
	(&approach{Aim: a, guide: m.guide, rng: m.rng}).run()
}
