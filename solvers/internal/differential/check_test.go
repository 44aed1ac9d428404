package differential

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/monoidgen/monoidgen/internal/testkit/cbc"
	"github.com/monoidgen/monoidgen/internal/testkit/technique"
	"github.com/monoidgen/monoidgen/solvers"
	"github.com/monoidgen/monoidgen/solvers/formats"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
)

const (
	// patience ends a solve. What it has claimed by then is checked all the same.
	patience = 150 * time.Millisecond
	// mostListed is the most ties or runners-up that are counted.
	mostListed = 30
)

// check is the test of one problem.
type check struct {
	drawer
	*shard
	ctx     context.Context
	family  family
	algebra kind
	answers []answer
}

// options are those of a solve, whatever its value type.
type options struct {
	Z, Threads, Top int
	Seed            uint64
	All             bool
	Without         []solvers.Technique
}

// answer is the result of a solve.
type answer struct {
	options
	proved, truncated bool
	values, bound     []seam.Value
	assignments       [][]int
	engines           []solvers.EngineStats
}

func newCheck(ctx context.Context, s *shard, seed uint64) *check {
	rng, all := rand.New(rand.NewPCG(seed, 12)), families()
	c := &check{shard: s, ctx: ctx, family: all[seed%uint64(len(all))], algebra: s.kinds[rng.IntN(len(s.kinds))]}
	c.drawer = drawer{Rand: rng, Problem: &model.Problem{Algebra: c.algebra.Algebra}, scale: []int64{1, 1, 1, 1, 6, fineScale}[rng.IntN(6)]}
	c.family.draw(&c.drawer)
	return c
}

// run returns the first disagreement.
func (c *check) run() error {
	if c.oneIn(3) {
		if err := c.addLimit(); err != nil {
			return err
		}
	}
	usual := options{Seed: c.Uint64(), Threads: 1 + oneIf(c.oneIn(8))}
	for _, o := range []options{usual, c.alone(usual)} {
		a, err := c.solve(o)
		if err != nil {
			return err
		}
		c.answers = append(c.answers, a)
	}
	best := c.answers[max(slices.IndexFunc(c.answers, func(a answer) bool { return a.proved }), 0)]
	if best.proved && len(best.values) > 0 && c.oneIn(4) {
		confirmed, err := c.list(usual, best)
		if confirmed || err != nil {
			return errors.Join(c.compareAnswers(), err)
		}
	}
	return errors.Join(c.compareAnswers(), c.askPeer(best))
}

// addLimit puts a limit where it just keeps a best value, or just cuts it off.
func (c *check) addLimit() error {
	free, err := c.solve(options{Threads: 1})
	if err != nil || !free.proved || len(free.values) == 0 {
		return err
	}
	grades := c.Algebra.Grades(free.values[c.IntN(len(free.values))])
	part := max(c.IntN(len(grades)), c.IntN(len(grades)))
	c.Limits = append(c.Limits, model.NewLimit(c.Algebra, part, grades[part]+int64(c.between(-part, 1))))
	return nil
}

// alone returns options that leave one engine to prove the answer, beside mini-buckets
// of one variable. Now and then it leaves the mini-buckets alone instead, at any size.
func (c *check) alone(o options) options {
	candidates := slices.Clone(c.family.suits)
	for _, t := range technique.Distinct() { // An engine that no family names is tried on all.
		if technique.Proves(t) && !slices.ContainsFunc(families(), func(f family) bool { return slices.Contains(f.suits, t) }) {
			candidates = append(candidates, t)
		}
	}
	candidates = slices.DeleteFunc(candidates, func(t solvers.Technique) bool {
		return !slices.Contains(solvers.Techniques(), t) || !c.algebra.suits(t)
	})
	var kept solvers.Technique
	if len(candidates) > 0 && !c.oneIn(8) {
		kept, o.Z = candidates[c.IntN(len(candidates))], 1
	}
	for _, t := range technique.Distinct() {
		if t != kept && (technique.Proves(t) || c.oneIn(3)) {
			o.Without = append(o.Without, t)
		}
	}
	return o
}

func (c *check) solve(o options) (answer, error) {
	ctx, cancel := context.WithTimeout(c.ctx, patience)
	defer cancel()
	start := time.Now()
	a, err := c.algebra.solve(ctx, c.Problem, o)
	c.tally.solved(c.family.name, a, time.Since(start))
	for i, v := range a.values {
		if price := c.Price(a.assignments[i]); price != v || v == c.Algebra.Bottom {
			err = fmt.Errorf("a solution is worth %s, not %s", c.Algebra.Format(price), c.Algebra.Format(v))
		}
	}
	if a.proved && !o.All && o.Top == 0 && len(a.values) > 0 && !slices.Equal(a.values, a.bound) {
		err = fmt.Errorf("the proved values are %s, but the bound is %s", c.show(a.values), c.show(a.bound))
	}
	if err != nil {
		return a, fmt.Errorf("with %+v: %w", o, err)
	}
	return a, nil
}

func (c *check) show(values []seam.Value) string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = c.Algebra.Format(v)
	}
	return strings.Join(texts, " ")
}

// compareAnswers holds the solutions of each solve against the bound of each.
func (c *check) compareAnswers() error {
	for _, a := range c.answers {
		for _, b := range c.answers {
			for _, v := range a.values {
				if !slices.ContainsFunc(b.bound, func(w seam.Value) bool { return c.Algebra.Leq(v, w) }) {
					return fmt.Errorf("with %+v the bound is %s, but with %+v there is a solution of %s", b.options, c.show(b.bound), a.options, c.Algebra.Format(v))
				}
			}
		}
	}
	return nil
}

// askPeer has a peer look for an assignment that beats a bound.
func (c *check) askPeer(a answer) (err error) {
	peer, decided, start := "cbc", false, time.Now()
	switch {
	case c.cbc && c.algebra.oneSum() && (c.family.linear || c.clingo == nil):
		decided, err = c.askCBC(a)
	case c.clingo != nil:
		p, models := ground(c.Problem), 0
		for _, v := range a.bound {
			p.exclude(v, false)
		}
		peer = "clingo"
		if models, decided, err = p.count(c.ctx, c.clingo, 1); models > 0 {
			err = errors.New("clingo finds a better assignment")
		}
	default:
		return nil
	}
	c.tally.judged(c.family.name, peer, decided && a.proved, time.Since(start))
	if err != nil {
		return fmt.Errorf("with %+v the bound is %s: %w", a.options, c.show(a.bound), err)
	}
	return nil
}

// askCBC compares an answer with the optimum of the problem's LP file. Without cuts and heuristics cbc is
// quicker, but can miss the optimum, so it is asked again with them before it is believed against an answer.
func (c *check) askCBC(a answer) (decided bool, err error) {
	var text strings.Builder
	if err := c.algebra.write(&text, c.Problem, formats.LP); err != nil {
		return false, err
	}
	if decided, err = c.compareCBC(a, text.String(), "cuts", "off", "heuristics", "off", "maxNodes", "1000"); err == nil {
		return decided, nil
	}
	return c.compareCBC(a, text.String())
}

func (c *check) compareCBC(a answer, program string, settings ...string) (decided bool, err error) {
	got, err := cbc.Solve(c.ctx, c.scratch, program, settings...)
	optimum := int64(math.Round(got.Objective))
	switch {
	case got.Infeasible && len(a.values) > 0:
		err = errors.New("cbc finds no solution")
	case got.Optimal && (optimum < c.Algebra.Costs(a.bound[0])[0] || len(a.values) > 0 && optimum > c.Algebra.Costs(a.values[0])[0]):
		err = fmt.Errorf("cbc's optimum is %d", optimum)
	}
	return got.Optimal || got.Infeasible, err
}

// list asks for all ties or for the runners-up, and has clingo count them. It reports
// whether that count also shows that nothing beats the best answer.
func (c *check) list(o options, best answer) (confirmed bool, err error) {
	if o.All = !c.Algebra.Total || c.oneIn(2); !o.All {
		o.Top = c.between(2, mostListed)
	}
	a, err := c.solve(o)
	if err != nil {
		return false, err
	}
	c.answers = append(c.answers, a)
	if sorted := slices.SortedFunc(slices.Values(a.assignments), slices.Compare); len(slices.CompactFunc(sorted, slices.Equal)) < len(a.values) {
		return false, fmt.Errorf("with %+v an assignment is listed twice", o)
	}
	if c.clingo == nil || !a.proved || a.truncated && len(a.values) < mostListed {
		return false, nil
	}
	p, want, most := ground(c.Problem), len(a.values), len(a.values)+1
	switch {
	case o.All:
		for _, v := range best.values {
			p.exclude(v, true)
		}
		if a.truncated { // There is at least one more.
			want++
		}
	case len(a.values) == o.Top: // Those that tie with the last need not all be listed.
		p.exclude(a.values[o.Top-1], false)
		want = slices.Index(a.values, a.values[o.Top-1])
	}
	start := time.Now()
	models, decided, err := p.count(c.ctx, c.clingo, most)
	c.tally.judged(c.family.name, "clingo, on lists", decided, time.Since(start))
	if err == nil && (models > want || decided && models < want) {
		err = fmt.Errorf("with %+v the list is %s, in which %d count, but clingo counts %d", o, c.show(a.values), want, models)
	}
	return decided && !a.truncated, err
}
