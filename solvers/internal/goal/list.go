package goal

import (
	"context"
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/budget"
	"github.com/monoidgen/monoidgen/solvers/internal/cp"
	"github.com/monoidgen/monoidgen/solvers/internal/encode"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
	"github.com/monoidgen/monoidgen/solvers/internal/search"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// List finds the assignments that a wish wants, each once, beginning near the task's solutions. It reports
// whether the search ended by itself, or because Found stopped it.
//
// It walks a binary tree of assumptions depth first, and asks the solver only for one model of each subtree.
// So it needs no clause for the assignments that it has listed.
func List(ctx context.Context, t *search.Task, w search.Wish) (bool, search.Report) {
	l := &lister{Wish: w, ctx: ctx, solver: newSolver(t), memory: t.Memory.Part(), excluded: make(map[seam.Value]bool)}
	defer l.memory.Release()
	finished := false
	if _, fits := encode.Size(t.Problem, t.Forms.Size, t.Memory.Free()); fits {
		l.model = encode.Build(l.solver, t.Problem, encode.Options{Symmetric: true, Going: l.going})
	}
	if l.model != nil {
		if known := t.Ledger.Solutions(); len(known) > 0 {
			l.model.Follow(known[0].Assignment)
		}
		if w.Targets != nil {
			l.model.Require(w.Targets)
		}
		finished = l.walk()
	}
	return finished, search.Report{Effort: l.solver.Effort, Nodes: l.solver.Decisions}
}

type lister struct {
	search.Wish
	ctx      context.Context
	solver   *cp.Solver
	model    *encode.Model
	memory   *budget.Memory
	excluded map[seam.Value]bool
	// It pauses when the solver's effort reaches stop.
	stop    int64
	stopped bool
	// path has the assumptions, and flipped says of each whether its other branch has been walked.
	path    []cp.Literal
	flipped []bool
}

func (l *lister) going() bool {
	if !l.stopped && (l.solver.Effort >= l.stop || l.ctx.Err() != nil) {
		l.stopped = l.ctx.Err() != nil || !reserve(l.memory, l.solver.Bytes()) || !l.Pause(l.solver.Effort)
		l.stop = l.solver.Effort + tuning.ListingTurn
	}
	return !l.stopped
}

func (l *lister) walk() bool {
	for l.going() {
		l.raise()
		switch outcome, core := l.solver.Solve(l.ctx, l.path, l.stop); {
		case outcome == cp.Unfinished:
			continue
		case outcome == cp.Satisfied:
			assignment := l.model.Assignment()
			l.descend(assignment)
			if l.wants(assignment) && !l.Found(assignment) {
				return true
			}
		case len(core) == 0:
			return true
		default:
			l.path = l.path[:slices.Index(l.path, core[len(core)-1])+1]
		}
		last := len(l.path) - 1
		for last >= 0 && l.flipped[last] {
			last--
		}
		if last < 0 {
			return true
		}
		l.path, l.flipped = append(l.path[:last], l.path[last].Not()), append(l.flipped[:last], true)
	}
	return false
}

// raise rules out what the front has come to cover.
func (l *lister) raise() {
	if l.Targets != nil {
		return
	}
	for _, v := range l.Front() {
		if !l.excluded[v] {
			l.excluded[v] = true
			l.model.Exclude(v)
		}
	}
}

// descend makes the path as long as it must be to admit only one assignment.
func (l *lister) descend(assignment []int) {
	l.solver.Keep(len(l.path))
	l.flipped = l.flipped[:len(l.path)]
	for x, v := range assignment {
		if literal := l.model.Values(x)[v]; !l.solver.Holds(literal) {
			l.solver.Assume(literal)
			l.path, l.flipped = append(l.path, literal), append(l.flipped, false)
		}
	}
}

// wants checks an assignment against a limit that the model could not state.
func (l *lister) wants(assignment []int) bool {
	p := l.model.Problem
	l.solver.Effort += tuning.PricingCost * int64(len(p.Constraints))
	return len(p.Limits) == 0 || p.Within(p.Total(assignment))
}
