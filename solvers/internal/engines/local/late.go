package local

import (
	"context"

	"github.com/monoidgen/monoidgen/solvers/internal/seam"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// lateAcceptance judges moves by the order of the algebra, and needs no distance.
// A move is kept if the total is then better than it was some moves ago.
type lateAcceptance struct {
	// history is a ring of recent totals, of which the one at oldest is next to go.
	history seam.Row
	oldest  int
}

// begin starts a run of some effort. A history of bottoms lets the first moves
// leave the plan that it starts from.
func (l *lateAcceptance) begin(g *seam.Algebra, effort int64) {
	l.history, l.oldest = g.Make(int(min(1+effort/tuning.LocalEffortPerHistory, tuning.LocalLongestHistory))), 0
	for i := range l.history.Len() {
		g.Set(l.history, i, g.Bottom)
	}
}

func (w *worker) acceptLate(context.Context) phase {
	progress := w.progress()
	if progress >= 1 {
		return w.endRun()
	}
	g, l, temperature := w.g.Problem.Algebra, &w.late, w.temperature(progress)
	for until := w.state.Effort + tuning.LocalSlice; w.state.Effort < until; {
		w.try(w.pickRule(), temperature, (*worker).beatsHistory)
		g.Copy(l.history, l.oldest, w.state.Total(), 0)
		l.oldest = (l.oldest + 1) % l.history.Len()
	}
	return (*worker).acceptLate
}

// beatsHistory judges a move by late acceptance. It lets no rule break, and leaves
// it to the prices to judge a move that ties with the total or does not compare.
func (w *worker) beatsHistory() bool {
	if w.cost.Hard != 0 {
		return w.cost.Hard < 0
	}
	g, l := w.g.Problem.Algebra, &w.late
	trial, total := w.state.Trial(), w.state.Total()
	noWorse, noBetter := g.LeqAt(total, 0, trial, 0), g.LeqAt(trial, 0, total, 0)
	if noWorse == noBetter {
		return w.rise() <= w.allowance
	}
	return noWorse || g.LeqAt(l.history, l.oldest, trial, 0) && !g.LeqAt(trial, 0, l.history, l.oldest)
}
