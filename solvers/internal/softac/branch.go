package softac

import (
	"github.com/monoidgen/monoidgen/solvers/internal/multiword"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
	"github.com/monoidgen/monoidgen/solvers/internal/work"
)

// chooseVariable returns the variable of the last conflict while it is open,
// and otherwise the one with the least breadth for its conflict weight. Among
// equals it takes the one with most at stake.
func (w *worker[C]) chooseVariable() int32 {
	if w.conflict >= 0 && w.isFree(w.conflict) {
		return w.conflict
	}
	candidates := w.free[:min(w.open, tuning.ScannedVariables)]
	w.effort += int64(2 * len(candidates))
	best := candidates[0]
	for _, x := range candidates[1:] {
		ours, theirs := w.breadthOf(x)*(w.degree[best]+1), w.breadthOf(best)*(w.degree[x]+1)
		if ours < theirs || ours == theirs && multiword.Less(w.stake(best), w.stake(x)) {
			best = x
		}
	}
	return best
}

func (s *state[C]) breadthOf(x int32) int64 { return s.breadth[min(s.size[x], tuning.WidestHalving)] }

func (s *state[C]) stake(x int32) C { return s.cell[s.variables[x].unary+s.variables[x].size] }

// chooseValue returns the value of x in the best solution so far if that costs
// nothing here, and else its best supported one.
func (w *worker[C]) chooseValue(x int32) int32 {
	var zero C
	unary := w.variables[x].unary
	if w.guide != nil && w.guide[x] >= 0 && w.has(x, int32(w.guide[x])) && w.cell[int(unary)+w.guide[x]] == zero {
		return int32(w.guide[x])
	}
	best := w.support[unary]
	if !w.has(x, best) {
		best = w.domain(x)[0]
	}
	for _, a := range w.domain(x) {
		if multiword.Less(w.cell[unary+a], w.cell[unary+best]) {
			best = a
		}
	}
	return best
}

// choose returns the next decision: a value, or for a large domain the half
// that holds it.
func (w *worker[C]) choose() work.Decision {
	x := w.chooseVariable()
	a := w.chooseValue(x)
	if w.size[x] <= tuning.HalvedDomain {
		return work.Decision{Variable: x, Value: a, Relation: work.Equal}
	}
	middle := w.middle(x)
	if a > middle {
		return work.Decision{Variable: x, Value: middle, Relation: work.Above}
	}
	return work.Decision{Variable: x, Value: middle, Relation: work.AtMost}
}
