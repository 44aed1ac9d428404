package portfolio

import (
	"context"
	"encoding/binary"
	"math"
	"slices"
	"sort"

	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/budget"
	"github.com/monoidgen/monoidgen/solvers/internal/engines/tables"
	"github.com/monoidgen/monoidgen/solvers/internal/lower"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
	"github.com/monoidgen/monoidgen/solvers/internal/search"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// list searches the problem as it was stated, since presolve and lowering keep only
// one of equal choices. At most that many assignments are wanted, unless it is 0. It
// reports whether the search ended by itself.
func (s *Solver) list(ctx context.Context, most int, w tables.Wish) bool {
	if s.Forms == nil {
		return false
	}
	t := s.Task
	t.Forms = lower.NewForms(s.Problem, s.Forms.Survey, most)
	before := s.Ledger.Stats().Method
	account := s.Ledger.Open("listing")
	defer account.Describe(func(stats *search.Stats) { stats.Method = before })
	return tables.List(ctx, &t, account, w)
}

// Ties yields every assignment that has the value of one of the solutions: first
// one for each value, and then the rest. It reports whether it got through them all
// or yield stopped it. If most is positive, yield stops it within that many.
func (s *Solver) Ties(most int, yield func(search.Solution) bool) bool {
	known := s.Solutions()
	seen, remembered := make(map[string]bool), 0
	for _, first := range known {
		if seen[keyOf(first.Assignment)] = true; !yield(first) {
			return true
		}
	}
	if len(known) == 0 {
		return true
	}
	return s.list(s.ctx, most, tables.Wish{
		Targets: search.Values(known),
		Settled: func() bool { return remembered >= tuning.RememberedTies },
		Found: func(assignment []int) bool {
			const bytesPerKey = 32
			key := keyOf(assignment)
			if seen[key] {
				return true
			}
			if remembered < tuning.RememberedTies {
				seen[key], remembered = true, remembered+len(key)+bytesPerKey
			}
			return yield(search.Solution{Value: s.Problem.Total(assignment), Assignment: assignment})
		},
	})
}

func keyOf(assignment []int) string {
	key := make([]byte, 0, len(assignment))
	for _, v := range assignment {
		key = binary.AppendUvarint(key, uint64(v))
	}
	return string(key)
}

// MostSolutions returns how many solutions a list may have: a quarter of the budget.
func (s *Solver) MostSolutions() int {
	const bytesPerSolution = 192
	each := 2*budget.Bytes[int](len(s.Problem.Variables)) + bytesPerSolution
	return int(min(max(s.Memory.Limit()/4/each, 1), math.MaxInt32-1))
}

// Top returns the k best assignments under a total order, best first, and whether
// that is proved.
func (s *Solver) Top(k int) ([]search.Solution, bool) {
	if best := s.Ledger.Solutions(); len(best) == 0 || k == 1 {
		return best, s.Ledger.Complete()
	}
	return s.runnersUp(s.ctx, k, func([]int) {})
}

// runnersUp is Top by a search of its own, which tells found of each assignment
// that it keeps for a time.
func (s *Solver) runnersUp(ctx context.Context, k int, found func(assignment []int)) ([]search.Solution, bool) {
	p := s.Problem
	r := &ranking{algebra: p.Algebra, most: k, held: make(map[string]bool), floor: p.Algebra.Bottom}
	if limit := lower.FirstLimit(p); limit != algebra.Worst {
		costs := slices.Repeat([]int64{algebra.Best}, len(p.Algebra.Sums.Names))
		costs[0] = limit
		r.floor = p.Algebra.Sums.Build(costs)
	}
	for _, known := range s.Ledger.Solutions() {
		r.insert(known)
	}
	complete := s.list(ctx, k, tables.Wish{Bar: r.bar, Settled: func() bool { return false }, Found: func(assignment []int) bool {
		if value := p.Price(assignment); value != p.Algebra.Bottom {
			r.insert(search.Solution{Value: value, Assignment: assignment})
			found(assignment)
		}
		return true
	}})
	return r.best, complete
}

// ranking holds the best assignments so far, best first.
type ranking struct {
	algebra *seam.Algebra
	most    int
	best    []search.Solution
	held    map[string]bool
	// floor is the best value that is forbidden, with all that are worse.
	floor seam.Value
}

func (r *ranking) insert(s search.Solution) {
	key := keyOf(s.Assignment)
	if r.held[key] {
		return
	}
	at := sort.Search(len(r.best), func(i int) bool { return r.algebra.Better(s.Value, r.best[i].Value) })
	r.held[key], r.best = true, slices.Insert(r.best, at, s)
	if len(r.best) > r.most {
		delete(r.held, keyOf(r.best[r.most].Assignment))
		r.best = r.best[:r.most]
	}
}

// bar returns the value that an assignment has to beat.
func (r *ranking) bar() seam.Value {
	if len(r.best) == r.most {
		return r.best[r.most-1].Value
	}
	return r.floor
}
