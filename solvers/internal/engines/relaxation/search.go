// Package relaxation is the engine that bounds a net by its linear relaxation. Soft arc consistency looks
// at one counting or capacity constraint at a time, and so cannot see that they
// compete. The multipliers of the linear program put a price on each. Charging
// those prices changes no total, and gives a net in which a search starts from
// the bound of the program and is drawn to its solution. The program is solved by
// the primal-dual hybrid gradient method (Chambolle and Pock, 2011).
//
// Invariant: floating point only chooses the prices. They are charged in exact
// integers, so any prices give a sound bound.
package relaxation

import (
	"context"

	"github.com/monoidgen/monoidgen/solvers/internal/budget"
	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
	"github.com/monoidgen/monoidgen/solvers/internal/multiword"
	"github.com/monoidgen/monoidgen/solvers/internal/softac"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

type cost = [1]int64

// effortPerEntry is what it takes to copy a net and set up a search on it.
const effortPerEntry = 15

// Search is a search that can be run in slices. Its totals leave out the
// constant of the net.
type Search struct {
	ctx            context.Context
	config         softac.Config
	found, guessed func(assignment []int)
	formulation    *formulation
	held           int64

	ceiling, bound int64
	// estimate is the latest bound of the program, and shiftedAt what it was when
	// the net was shifted.
	estimate, shiftedAt float64
	converged           bool

	net   *costnet.Net[cost] // as it was shifted
	scale int64
	// The search looks only for totals below target, which is at most reach above
	// the bound. The prices then rule out most values at once.
	search        *softac.Search[cost]
	target, reach int64
	nodes         int64
}

// NewSearch prepares a search for totals below a ceiling. It returns nil if that is too
// far above the constant, or the memory budget has no room. No two binary tables
// may have the same scope. The search calls found with solutions, and guessed with
// assignments that may be forbidden. It is over once ctx ends. The caller releases it.
func NewSearch[C multiword.Int](ctx context.Context, net *costnet.Net[C], ceiling C, c softac.Config, found, guessed func(assignment []int)) *Search {
	span, bytes := multiword.Sub(ceiling, net.Constant), footprint(net)
	if !multiword.Less(multiword.Of[C](0), span) || multiword.Less(multiword.Of[C](1<<multiword.FirstWordBits), span) || bytes > c.Memory.Free()/4 || !c.Memory.Take(bytes) {
		return nil
	}
	narrowed := costnet.Map(net, multiword.Algebra[cost](), func(dst []cost, src []C) {
		for i, c := range src {
			c = multiword.Min(c, span)
			dst[i][0] = c[len(c)-1]
		}
	})
	s := &Search{ctx: ctx, config: c, found: found, guessed: guessed, held: bytes, ceiling: span[len(span)-1]}
	s.formulation = formulate(ctx, narrowed, s.ceiling)
	return s
}

// footprint estimates the memory of a net's program, and of its shifted copy.
func footprint[C multiword.Int](net *costnet.Net[C]) int64 {
	const termsPerRow = 4 // most values of a variable have its usual weight
	columns, terms, weights := 0, 0, 0
	for _, l := range net.Linear {
		for _, row := range l.Weights {
			terms, weights = terms+min(len(row), termsPerRow), weights+len(row)
		}
	}
	for _, s := range net.Sparse {
		terms += len(s.Tuples)
	}
	for _, size := range net.Sizes {
		columns += 2 * size
	}
	for _, t := range net.Tables {
		columns, terms = columns+len(t.Values), terms+len(t.Values)*(1+len(t.Scope))
	}
	return 2*(budget.Bytes[column](columns)+budget.Bytes[term](terms)) + 2*net.Bytes() + budget.Bytes[int64](weights)
}

// Release gives the search's memory back to the budget.
func (s *Search) Release() {
	s.endSearch()
	s.formulation, s.net = nil, nil
	s.config.Memory.Give(s.held)
}

func (s *Search) endSearch() {
	if s.search != nil {
		s.nodes += s.search.Nodes()
		s.search.Release()
		s.search = nil
	}
}

// Beat makes the search look only for totals below a value.
func (s *Search) Beat(value int64) { s.ceiling = min(s.ceiling, value) }

// Bound returns a total that no assignment is below, unless the search was told
// to beat a lower one.
func (s *Search) Bound() int64 { return min(s.bound, s.ceiling) }

// Nodes returns the number of decisions tried.
func (s *Search) Nodes() int64 {
	if s.search == nil {
		return s.nodes
	}
	return s.nodes + s.search.Nodes()
}

// Run spends about that much effort, and returns what it spent.
func (s *Search) Run(effort int64, threads int) (spent int64) {
	if s.bound >= s.ceiling {
		return 0
	}
	share := effort
	if s.net != nil {
		share /= 2
	}
	if spent = s.price(share); s.ctx.Err() != nil {
		return spent
	}
	if gain := s.estimate - s.shiftedAt; gain > tuning.WorthShifting*max(float64(s.target)-s.shiftedAt, 0) {
		spent += s.restart()
	}
	for stop := max(effort, spent+effort/2); spent < stop && s.net != nil && s.bound < s.ceiling && s.ctx.Err() == nil; {
		spent += s.deepen(stop-spent, threads)
	}
	return spent
}

// deepen searches below the target, and reaches further once nothing is there.
func (s *Search) deepen(effort int64, threads int) (spent int64) {
	setUp := effortPerEntry * int64(s.net.Entries())
	if s.search == nil {
		s.target, spent = min(s.bound+s.reach, s.ceiling), setUp
		if s.search = softac.New(s.ctx, s.net, s.scaled(s.target), s.config, s.found); s.search == nil {
			return effort
		}
	}
	before := s.search.Effort()
	s.search.Beat(s.scaled(s.ceiling), nil)
	finished := s.search.Run(effort, threads)
	if spent += s.search.Effort() - before; s.ctx.Err() == nil {
		s.prove(s.search.Bound())
	}
	if finished {
		depth := max(s.bound-s.net.Constant[0]/s.scale, 0)
		if s.reach = max(depth/4, 1); s.search.Effort() < setUp {
			s.reach = max(depth/2, 1)
		}
		s.endSearch()
	}
	return spent
}

// price works on the program until the effort is spent and its bound is at a
// peak, or that bound is final.
func (s *Search) price(effort int64) (spent int64) {
	const tolerance, relative = 0.02, 1e-7
	m, latest := s.formulation, s.estimate
	for !s.converged && (spent < effort || latest < s.estimate && spent < effort+effort/2) && s.ctx.Err() == nil {
		if spent += m.stepEffort(); !m.step() && m.steps%32 != 0 {
			continue
		}
		latest, s.converged = m.estimate(tolerance + relative*s.estimate)
		s.estimate, spent = max(s.estimate, latest), spent+m.stepEffort()
		s.converged = s.converged || latest > float64(s.ceiling)-1+tolerance+relative*latest
	}
	if s.estimate = latest; spent > 0 && s.ctx.Err() == nil {
		s.guessed(m.rounded())
	}
	return spent
}

// restart shifts the net as the program now prices it.
func (s *Search) restart() (spent int64) {
	const firstReach = 16 // bits below the bound
	s.endSearch()
	s.net, s.scale = s.formulation.shifted(s.ceiling)
	s.shiftedAt, s.reach, spent = s.estimate, 1+min(max(s.net.Constant[0]/s.scale, 0), s.ceiling)>>firstReach, effortPerEntry*int64(s.net.Entries())
	if s.prove(s.net.Constant); s.net.Constant[0] < 0 || s.bound >= s.ceiling {
		s.net = nil
	} else {
		forbidFrom(s.net, s.scaled(s.ceiling))
	}
	return spent
}

// scaled returns the scaled ceiling that lets in the same whole totals.
func (s *Search) scaled(ceiling int64) cost { return cost{(ceiling-1)*s.scale + 1} }

// prove takes a scaled bound, which rounds up as totals are whole.
func (s *Search) prove(scaled cost) { s.bound = max(s.bound, (scaled[0]+s.scale-1)/s.scale) }
