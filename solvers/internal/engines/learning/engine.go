// Package learning is the engine that improves on the best solution by clause learning, in any algebra.
// It asks package goal for a better model, near the best one, until there is none. That is linear search
// with solution-guided phases (Demirović and Stuckey, 2019). It suits tight hard rules, bottlenecks, sets
// and fronts, and is the only engine that learns where an algebra has no known structure.
//
// Invariant: it claims only what holds at the root of its solver.
package learning

import (
	"github.com/monoidgen/monoidgen/solvers/internal/goal"
	"github.com/monoidgen/monoidgen/solvers/internal/search"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// New returns the engine.
func New(t *search.Task) []search.Engine {
	if !t.Learning || t.Algorithm != search.Auto {
		return nil
	}
	return goal.NewEngine(t, goal.Config{
		Profile: search.Profile{Name: "learning", Share: tuning.Share{Role: tuning.Prover, Weight: tuning.LearningWeight, Beside: true}},
		Phase:   "search with clause learning",
		Minor:   true,
		Start:   func(*goal.Search) goal.Method { return goal.Descend },
	})
}
