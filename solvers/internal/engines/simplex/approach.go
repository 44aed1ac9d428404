package simplex

import (
	"math/rand/v2"
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/cp"
	"github.com/monoidgen/monoidgen/solvers/internal/goal"
	"github.com/monoidgen/monoidgen/solvers/internal/linear"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// An approach minimises a sum by three searches in turn, in spells that grow.
type approach struct {
	*goal.Aim
	guide *linear.Guide
	rng   *rand.Rand
	// The next target from below is stride above floor.
	floor, stride int64
	// held is the share of the agreed literals that a search near the best solution assumes.
	held  float64
	found int // the models so far
}

// run returns when no better model is left. A search that has just moved a bound gets a longer spell.
func (a *approach) run(spell int64) {
	a.floor, a.held = a.Measure.Floor(), tuning.FirstHeld
	a.guide.SetThorough(false)
	// Each change of search moves the program's point far, so no spell is shorter than its first solve.
	for from := a.Solver.Effort; !a.guide.Started(); spell = max(spell, a.Solver.Effort-from) {
		if a.above(spell/2) || a.Over() {
			return
		}
	}
	searches, shares := [...]func(effort int64) bool{a.above, a.below, a.near}, [...]int64{1, tuning.BelowShare, 1}
	for ; ; spell += spell / 4 {
		for k, search := range searches {
			floor, offered := a.floor, a.found
			if search(spell*shares[k]) || a.Over() {
				return
			}
			a.guide.SetThorough(true)
			if a.floor > floor || a.found > offered {
				shares[k] = min(2*shares[k], tuning.MostShare)
			} else {
				shares[k] = max(shares[k]*3/4, 1)
			}
		}
	}
}

// above asks for any better model. Like the other searches, it reports whether none is left.
func (a *approach) above(effort int64) bool { return a.refutes(a.Better, nil, effort) }

// refutes searches within a limit and under more assumptions, for about that much effort. It reports
// whether no model is left there.
func (a *approach) refutes(limit func() cp.Literal, more []cp.Literal, effort int64) bool {
	for end := a.Solver.Effort + effort; a.Solver.Effort < end && !a.Over(); {
		// Without the assumptions that hold anyway, what the top of the search deduces is for good.
		assumptions := slices.DeleteFunc(slices.Concat(a.Given, []cp.Literal{limit()}, more), a.Solver.Fixed)
		switch outcome, _ := a.Try(assumptions, end-a.Solver.Effort); outcome {
		case cp.Refuted:
			return true
		case cp.Satisfied:
			a.found++
		}
	}
	return false
}

// below asks for a model just above the bound. Reduced costs then fix most columns, and the answer
// either raises the bound or is nearly optimal.
func (a *approach) below(effort int64) bool {
	for end := a.Solver.Effort + effort; a.Solver.Effort < end && !a.Over() && a.Measure.Plain; {
		top, known := a.guide.Top()
		best, _ := a.Best()
		a.floor = max(a.floor, a.Measure.Floor())
		if len(a.Given) > 0 && a.stride == 0 {
			a.floor = max(a.floor, top)
		}
		gap := min(best, a.Measure.Ceiling()) - a.floor
		if known && a.stride == 0 {
			_, _, unit := a.Measure.Sum.Range()
			a.stride = max(unit, min(gap, max(a.floor, -a.floor))/tuning.FirstStride)
		}
		if !known {
			return false
		}
		a.stride = min(a.stride, max(gap/2, 1))
		target, from := a.floor+a.stride-1, a.Solver.Effort
		within := func() cp.Literal {
			best, _ := a.Best()
			return a.Measure.AtMost(min(target, best-1))
		}
		if !a.refutes(within, nil, end-from) {
			return false
		}
		if best, _ = a.Best(); best <= target+1 {
			return true
		}
		a.floor = target + 1
		if len(a.Given) == 0 {
			a.Measure.Raise(a.floor)
		}
		if a.Solver.Effort-from < effort/8 {
			a.stride *= 2
		}
	}
	return false
}

// near asks for a better model that keeps most of what the best solution and the relaxation agree on,
// as in Danna, Rothberg and Le Pape (2005). It holds less after a search that ends, and more after one
// that does not.
func (a *approach) near(effort int64) bool {
	a.guide.SetThorough(false)
	for end := a.Solver.Effort + effort; a.Solver.Effort < end && !a.Over(); {
		agreed := a.guide.Agreed()
		if _, found := a.Best(); !found || len(agreed) == 0 {
			break
		}
		agreed = slices.DeleteFunc(agreed, func(cp.Literal) bool { return a.rng.Float64() > a.held })
		a.Solver.Effort += int64(10 * len(agreed))
		ended := a.refutes(a.Better, agreed, min(end-a.Solver.Effort, tuning.NearEffort))
		switch free := 1 - a.held; {
		case ended:
			a.held = max(1-free*tuning.HeldStep, 0)
		case a.Solver.Effort < end:
			a.held = 1 - max(free/tuning.HeldStep, 1e-3)
		}
	}
	return false
}
