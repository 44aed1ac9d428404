package tables

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/bucket"
	"github.com/monoidgen/monoidgen/solvers/internal/budget"
	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
	"github.com/monoidgen/monoidgen/solvers/internal/link"
	"github.com/monoidgen/monoidgen/solvers/internal/lower"
	"github.com/monoidgen/monoidgen/solvers/internal/order"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
	"github.com/monoidgen/monoidgen/solvers/internal/search"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// form is what goes with a net's type of value.
type form[W comparable] struct {
	link *link.Link[W]
	// loss maps up a difference between two totals.
	loss func(W) seam.Value
	// reached, unless it is nil, is told of each bound under a total order.
	reached func(W)
	// room is as in [bucket.Config].
	room      []int64
	packing   string
	entryCost float64
}

// solver holds the order and the tables of one net.
type solver[W comparable] struct {
	*search.Task
	form[W]
	net    *costnet.Net[W]
	memory *budget.Memory

	// The turn under way. Its horizon is the effort that may go into one table.
	ctx     context.Context
	turn    search.Turn
	horizon int64
	report  search.Report

	orders *order.Search
	tree   *order.Tree
	growth[W]
}

// newSolver charges to memory what a search takes for each variable and value.
func newSolver[W comparable](t *search.Task, net *costnet.Net[W], f form[W], memory *budget.Memory) (methods, error) {
	const bytesPerVariable, bytesPerValue, valuesPerValue = 400, 48, 5
	net, err := lower.Densify(net, tuning.DenseTable, memory)
	if err != nil {
		return nil, err
	}
	if !memory.Insist(bytesPerVariable*int64(len(net.Sizes)) + int64(net.Width())*(bytesPerValue+budget.Bytes[W](valuesPerValue))) {
		return nil, budget.ErrFull
	}
	s := &solver[W]{Task: t, form: f, net: net, memory: memory}
	if s.sets() {
		s.entryCost *= tuning.SetEntryFactor
	}
	return s, nil
}

func (s *solver[W]) begin(ctx context.Context, t search.Turn) {
	s.ctx, s.turn, s.horizon, s.report, s.link.To = ctx, t, max(t.Effort, t.Granted), search.Report{}, t.To
}

func (s *solver[W]) end() search.Report { return s.report }

// prove claims a bound, or with no values that the search is exhausted.
func (s *solver[W]) prove(bound ...W) {
	if s.reached != nil && len(bound) == 1 {
		s.reached(bound[0])
	}
	s.link.Prove(bound...)
}

func (s *solver[W]) budgetText() string { return budget.Text(float64(s.Memory.Limit())) }

// needText gives the budget under which that many more bytes would be free.
func (s *solver[W]) needText(bytes float64) string {
	scale := float64(s.Memory.Limit()) / float64(max(s.memory.Limit(), 1))
	return budget.Text(scale*bytes + float64(s.Memory.Used()))
}

// sets reports whether messages must carry fronts.
func (s *solver[W]) sets() bool { return !s.net.Algebra.Total }

// entryBytes guesses at the memory of one entry of a message.
func (s *solver[W]) entryBytes() int64 {
	if s.sets() {
		return budget.Bytes[W](2) + 4
	}
	return budget.Bytes[W](1)
}

func (s *solver[W]) config(limit bucket.Limit) bucket.Config {
	c := bucket.Config{
		Limit: limit, ByResidual: s.ByResidual, Match: s.Matching, Sets: s.sets(), SetSize: s.SetSize,
		Threads: s.Threads, Seed: s.Seed, Memory: s.memory,
	}
	if c.Room = s.room; c.Room == nil && len(s.net.Algebra.Sums.Names) > 0 && s.net.Algebra.Sums.Build != nil {
		c.Match = false // the sums are too close to overflow
	}
	return c
}

// findOrder spends that much more effort on the order, and reports whether
// there is one: there is unless the context has ended, or it has to wait for a later turn.
func (s *solver[W]) findOrder(effort int64) bool {
	if s.orders == nil {
		scopes := s.joinedScopes()
		graph := order.NewGraph(s.net.Sizes, scopes)
		if s.orders = order.NewSearch(graph, s.Seed); s.Order != nil {
			s.tree = graph.Tree(s.ctx, s.givenOrder())
		}
	}
	if s.Order == nil {
		steps := s.orders.Steps
		if s.Algorithm == search.Auto && s.turn.Effort > 0 {
			// A first order of a dense graph must not keep the other engines waiting.
			patience := max(s.horizon/tuning.OrderStepCost, tuning.OrderPatience)
			if s.tree == nil && patience < 4*s.orders.Patience {
				s.report.Effort++
				return false
			}
			s.orders.Patience = patience
		}
		s.tree = s.orders.Improve(s.ctx, effort/tuning.OrderStepCost, s.threadsFor(4*effort))
		s.report.Effort += tuning.OrderStepCost * (s.orders.Steps - steps)
	}
	return s.tree != nil
}

// joinedScopes returns the sets of variables that an order should keep together:
// those of the tables, and while memory allows, runs of those of other functions.
func (s *solver[W]) joinedScopes() [][]int {
	const bytesPerEdge = 16
	scopes := s.net.Scopes()
	var previous []int
	edges := min(tuning.WeakTableBytes, s.memory.Free()/4) / bytesPerEdge
	join := func(scope []int) {
		more := int64(len(scope) * min(len(scope), tuning.JoinedVariables))
		if more <= edges && !slices.Equal(scope, previous) && s.memory.Take(bytesPerEdge*more) {
			scopes, edges = slices.AppendSeq(scopes, slices.Chunk(scope, tuning.JoinedVariables)), edges-more
		}
		previous = scope
	}
	for _, l := range s.net.Linear {
		join(l.Scope)
	}
	for _, f := range s.net.Sparse {
		join(f.Scope)
	}
	return scopes
}

// givenOrder extends the caller's order to the variables that unfolding added.
// Each follows the first of the caller's variables that it shares a table with.
func (s *solver[W]) givenOrder() []int {
	given := s.Forms.Numbering.Variables(s.Order)
	n := len(given)
	rank := slices.Repeat([]int{2 * n}, len(s.net.Sizes))
	for i, x := range given {
		rank[x] = 2 * i
	}
	for _, table := range s.net.Tables {
		for _, x := range table.Scope {
			for _, y := range table.Scope {
				if x >= n && y < n {
					rank[x] = min(rank[x], rank[y]+1)
				}
			}
		}
	}
	all := make([]int, len(rank))
	for x := range all {
		all[x] = x
	}
	slices.SortStableFunc(all, func(x, y int) int { return cmp.Compare(rank[x], rank[y]) })
	return all
}

func (s *solver[W]) record(method string) {
	s.link.To.Describe(func(stats *search.Stats) { stats.Packing, stats.Width = s.packing, s.tree.Width })
	s.link.To.Begin(method)
}

func (s *solver[W]) recordZ(z int) {
	s.link.To.Describe(func(stats *search.Stats) { stats.Z = z })
}

// threadsFor leaves the other threads asleep for short work.
func (s *solver[W]) threadsFor(effort int64) int {
	if effort < tuning.WorthThreads {
		return 1
	}
	return s.Threads
}

// exactBytes returns the memory that BE needs: for fronts, a guess.
func (s *solver[W]) exactBytes() (bytes float64) {
	if !s.sets() {
		return bucket.ExactBytes[W](s.net.Sizes, s.tree)
	}
	for x := range s.net.Sizes {
		bytes += s.tree.ContextSize(x) * float64(budget.Bytes[W](1)+4)
	}
	return bytes
}

func (s *solver[W]) exact() error {
	s.link.To.Announce("ordering")
	unfolded := costnet.Unfold(s.ctx, s.net, int(min(s.memory.Free()/s.entryBytes()/2, math.MaxInt32)))
	if unfolded == nil || !s.memory.Insist(max(unfolded.Bytes()-s.net.Bytes(), 0)) {
		return fmt.Errorf("bucket elimination cannot hold the widest constraints as tables in the memory budget of %s; use dfbb or auto", s.budgetText())
	}
	if s.net = unfolded; !s.findOrder(tuning.QuickLook) || s.exactBytes() < tuning.Hopeless*float64(s.memory.Limit()) && !s.findOrder(tuning.LongLook) {
		return s.ctx.Err()
	}
	need := s.exactBytes()
	if need <= float64(s.memory.Free()) {
		if err := s.eliminate(math.MaxInt64); !errors.Is(err, budget.ErrFull) {
			return err
		}
		return fmt.Errorf("bucket elimination at induced width %d needs more than the memory budget of %s; raise it, or use dfbb or auto", s.tree.Width, s.budgetText())
	}
	return fmt.Errorf("bucket elimination at induced width %d needs %s, and the memory budget is %s; raise it, or use mbe, dfbb or auto",
		s.tree.Width, s.needText(need), s.budgetText())
}

// eliminate runs BE on a dense net, with some effort for merging large fronts.
func (s *solver[W]) eliminate(forFronts int64) error {
	s.record("bucket elimination")
	s.recordZ(s.tree.Width + 1)
	c := s.config(bucket.Limit{})
	if s.sets() {
		c.SetSize = 0
		allowance := bucket.Allow(s.ctx, forFronts)
		guide, err := s.build(allowance, c)
		s.report.Effort += allowance.Spent()
		if err != nil {
			return err
		}
		defer guide.Release()
		if !s.isExact(guide) { // the allowance ran out among the constants
			return allowance.Err()
		}
		s.decode(guide)
		return nil
	}
	best, assignment, entries, err := bucket.Exact(s.ctx, s.net, s.tree, c)
	s.report.Entries += entries
	s.report.Effort += int64(float64(entries)*s.entryCost) + 1
	if err != nil {
		return err
	}
	if best != s.net.Algebra.Bottom {
		s.link.Offer(assignment)
	}
	s.prove()
	return nil
}

// build runs MBE for a search. The caller releases the guide.
func (s *solver[W]) build(ctx context.Context, c bucket.Config) (*bucket.Guide[W], error) {
	e, err := bucket.Mini(ctx, s.net, s.tree, c)
	if err != nil {
		return nil, err
	}
	s.report.Entries += e.Entries
	s.recordZ(e.Z)
	s.report.Effort += int64(float64(e.Entries)*s.buildCost()) + tuning.FunctionCost*int64(len(e.Messages)+len(s.net.Tables))
	guide := e.Guide()
	if guide == nil {
		e.Release()
		return nil, budget.ErrFull
	}
	s.prove(s.bound(e)...)
	return guide, nil
}

// bound returns the bound of MBE, in which each untabled function stands alone.
func (s *solver[W]) bound(e *bucket.Elimination[W]) []W {
	rest := costnet.BestOfUntabled(s.net)
	var bound []W
	for run := range slices.Chunk(e.Bound(), 1+len(e.Bound())/tuning.BoundValues) { // the ledger would join them too
		bound = append(bound, s.net.Algebra.Combine(bucket.Join(s.net.Algebra, run), rest))
	}
	return bound
}

func (s *solver[W]) foresee(limit bucket.Limit) bucket.Forecast {
	s.report.Effort += tuning.ForecastCost * int64(len(s.net.Sizes)+len(s.net.Tables))
	return bucket.Foresee(s.ctx, s.net.Sizes, s.net.Scopes(), s.tree, limit)
}

func convert[A, B comparable](values []A, f func(A) B) []B {
	out := make([]B, len(values))
	for i, v := range values {
		out[i] = f(v)
	}
	return out
}
