package softac

import (
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
	"github.com/monoidgen/monoidgen/solvers/internal/work"
)

// improve is large neighbourhood search: it frees some connected variables of
// the best solution, fixes the rest, and searches briefly. Neighbourhoods grow
// while they are searched to the end, and shrink while they are not.
func (w *worker[C]) improve(effort int64) {
	ctx := w.search.ctx
	for stop := w.effort + effort; w.effort < stop && !w.refuted && ctx.Err() == nil; {
		if w.catchUp(); w.guide == nil {
			return
		}
		w.Start(work.Unit[C]{Prefix: w.fixAround(int(w.neighbourhood))})
		for done := false; !done && ctx.Err() == nil; {
			_, done = w.Step()
		}
		if w.backtracks > tuning.NeighbourhoodBacktracks {
			w.neighbourhood = max(4, w.neighbourhood*0.85)
		} else {
			w.neighbourhood = min(float64(len(w.variables)), w.neighbourhood*1.15)
		}
	}
}

// fixAround returns decisions that give their values in the best solution to
// all variables but about that many, found by random steps through functions.
func (w *worker[C]) fixAround(count int) []work.Decision {
	n := len(w.variables)
	freed, list := make([]bool, n), []int32(nil)
	for tries := 0; len(list) < count && tries < 8*count; tries++ {
		x := int32(w.rng.IntN(n))
		if len(list) > 0 && w.rng.IntN(16) > 0 {
			x = w.randomNeighbour(list[w.rng.IntN(len(list))])
		}
		if !freed[x] && w.variables[x].size > 1 {
			freed[x], list = true, append(list, x)
		}
	}
	decisions := make([]work.Decision, 0, n)
	for x, a := range w.guide {
		if !freed[x] && a >= 0 && w.variables[x].size > 1 {
			decisions = append(decisions, work.Decision{Variable: int32(x), Value: int32(a), Relation: work.Equal})
		}
	}
	w.effort += int64(100 + 10*n + 50*count)
	return decisions
}

func (w *worker[C]) randomNeighbour(x int32) int32 {
	v := &w.variables[x]
	if len(v.arcs)+len(v.uses) == 0 {
		return x
	}
	i := w.rng.IntN(len(v.arcs) + len(v.uses))
	if i < len(v.arcs) {
		return v.arcs[i].other
	}
	scope := w.functions[v.uses[i-len(v.arcs)].function].scope
	return int32(scope[w.rng.IntN(len(scope))])
}
