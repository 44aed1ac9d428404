// Package cores is the engine that raises a lower bound by finding cores: sets of costs that cannot all
// be avoided. It is the OLL algorithm of Andres, Kaufmann, Matheis and Schaub (2012) as a client of
// package goal, with heavy costs first and cores shrunk, as in RC2 (Ignatiev, Morgado and Marques-Silva,
// 2019). It suits hard constraints with a few sizes of penalty, where moving cost between neighbours
// proves little. On a bottleneck it bisects the thresholds.
//
// Invariant: the sum of every model in which the given literals hold is at least the bound plus the
// weights of the charges that it makes true, and some model of each assignment has just that sum.
package cores

import (
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/encode"
	"github.com/monoidgen/monoidgen/solvers/internal/goal"
	"github.com/monoidgen/monoidgen/solvers/internal/search"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// New returns the engine.
func New(t *search.Task) []search.Engine {
	if !t.Cores || t.Algorithm != search.Auto {
		return nil
	}
	p := search.Profile{Name: "cores", Share: tuning.Share{Role: tuning.Prover, Weight: tuning.CoreWeight, Beside: true}}
	if suits(t) {
		p.HeadStart = tuning.CoreHeadStart
	}
	return goal.NewEngine(t, goal.Config{
		Profile:   p,
		Phase:     "core-guided search",
		Start:     start,
		FromBelow: true,
		Minor:     true,
	})
}

// suits reports whether a problem is made of hard tables and clauses, and of costs in a few sizes.
func suits(t *search.Task) bool {
	if size := t.Forms.Size; size.Sums > 0 || size.SoftTables > 0 || t.Forms.Packed == nil {
		return false
	}
	var sizes []int64
	for i := range t.Problem.Constraints {
		if spread := t.Forms.Survey.Spread(i); spread != 0 && !slices.Contains(sizes, spread) {
			if sizes = append(sizes, spread); len(sizes) > tuning.FewCosts {
				return false
			}
		}
	}
	return len(sizes) > 0
}

func start(s *goal.Search) goal.Method {
	if !slices.ContainsFunc(s.Measures, func(m *encode.Measure) bool { return m.Exact && m.Floor() < m.Ceiling() }) {
		return nil
	}
	// What holds of a sum whatever is given need not be found again in each zone of a front.
	known := make(map[*encode.Measure]*objective)
	return func(a *goal.Aim) {
		switch {
		case !a.Measure.Plain:
			goal.Bisect(a)
		case len(a.Given) == 0:
			if known[a.Measure] == nil {
				known[a.Measure] = newObjective(a.Measure.Sum)
			}
			known[a.Measure].minimise(a)
			if a.OnFront() { // core boosting (Jabs, Berg and Järvisalo, 2024)
				a.Measure.Restate(known[a.Measure].terms())
			}
		default:
			known[a.Measure].clone().minimise(a)
		}
	}
}
