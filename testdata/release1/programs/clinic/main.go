// Clinic states a rota over generated levels of sums, and solves, repairs and
// explains it.
package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/monoidgen/monoidgen/solvers"
)

type options = solvers.Options[Plan]

func main() {
	ctx := context.Background()
	methods(ctx)
	lists(ctx)
	repair(ctx)
	conflict(ctx)
	refusals(ctx)
	files(ctx)
	reports(ctx)
	language(ctx)
}

func show(title string, p *solvers.Problem[Plan], r solvers.Result[Plan]) {
	fmt.Println(title+":", r.Status, "bound", r.Bound)
	for _, s := range r.Solutions {
		fmt.Print("  ", s.Value)
		for _, x := range p.Vars() {
			fmt.Printf(" %s=%s", x, x.Label(s.Assignment))
		}
		fmt.Println()
	}
}

func methods(ctx context.Context) {
	c := newClinic()
	var last Plan
	var history []solvers.Progress[Plan]
	r := must(solvers.Solve(ctx, c.Problem, options{
		OnSolution: func(s solvers.Solution[Plan]) { last = s.Value },
		OnProgress: func(p solvers.Progress[Plan]) { history = append(history, p) },
	}))
	show("default", c.Problem, r)
	best, mon := r.Solutions[0], c.days[0]
	fmt.Println("typed:", mon.Value(best.Assignment), c.room.Value(best.Assignment), c.late.Value(best.Assignment))
	fmt.Println("variable:", mon.Name(), mon.String(), c.late.Index(), mon.Values(), c.room.Labels(), c.late.Indexed().Values())
	fmt.Println("callbacks:", last == best.Value, len(history) > 0)

	without := []solvers.Technique{"matching", "caching", "elimination", "dominance", "shifting", "consistency",
		"directional", "local-search", "cliques", "cores", "relaxation"}
	for _, o := range []options{
		{Algorithm: solvers.Auto, Threads: 2, Seed: 7, Memory: solvers.DefaultMemory / 16},
		{Algorithm: solvers.BE, Order: []int{5, 4, 3, 2, 1, 0}},
		{Algorithm: solvers.DFBB, Z: 3, Partition: solvers.ByScope, NoPack: true},
		{Without: without, Threads: 1},
		{Without: solvers.Techniques()},
	} {
		show("method "+string(o.Algorithm), c.Problem, must(solvers.Solve(ctx, c.Problem, o)))
	}

	r = must(solvers.Solve(ctx, c.Problem, options{Algorithm: solvers.MBE, Z: 3, Partition: solvers.ByResidual, Measure: true}))
	q := r.Quality
	fmt.Println("mini-buckets bound the best:", slices.ContainsFunc(r.Bound, best.Value.Leq),
		!q.Exact || q.Pessimistic.Leq(best.Value) && best.Value.Leq(q.Optimistic))
}

func lists(ctx context.Context) {
	c := newClinic()
	show("top", c.Problem, must(solvers.Solve(ctx, c.Problem, options{Top: 4})))

	solvers.NewVar(c.Problem, "", "tea", "coffee", "water")
	var all, streamed []string
	for _, s := range must(solvers.Solve(ctx, c.Problem, options{All: true})).Solutions {
		all = append(all, fmt.Sprint(s.Value, s.Assignment))
	}
	for s, err := range solvers.Ties(ctx, c.Problem, options{}) {
		check(err)
		streamed = append(streamed, fmt.Sprint(s.Value, s.Assignment))
	}
	slices.Sort(all)
	slices.Sort(streamed)
	fmt.Println("ties over", c.Vars()[6].Name()+":", all, slices.Equal(all, streamed))
	fmt.Println("limited:", len(must(solvers.Solve(ctx, c.Problem, options{All: true, Limit: 2})).Solutions))
}

func explain(p *solvers.Problem[Plan], a solvers.Assignment) {
	e := must(solvers.Explain(p, a))
	worstFirst := slices.IsSortedFunc(e.Charges, func(a, b solvers.Charge[Plan]) int { return a.Value.Compare(b.Value) })
	fmt.Println("explained:", e.Value, "worst first:", worstFirst)
	var lines []string
	for _, c := range e.Charges {
		lines = append(lines, fmt.Sprint(describe(c.Rule), " ", c.Value))
	}
	printSorted(lines)
}

func describe(r solvers.Rule) string {
	if r.Kind == solvers.LimitRule {
		return fmt.Sprint(r.Kind, " ", r.Index)
	}
	if r.Kind == solvers.PinRule {
		return fmt.Sprint(r.Kind, " ", r.Index, " ", r.Scope)
	}
	return fmt.Sprintf("%s %d %q %v", solvers.ConstraintRule, r.Index, r.Name, r.Scope)
}

func printSorted(lines []string) {
	slices.Sort(lines)
	for _, line := range lines {
		fmt.Println(" ", line)
	}
}

func repair(ctx context.Context) {
	c := newClinic()
	pin := c.days[0].Is("joe")
	check(c.Pin(pin))
	start := must(c.Assign(c.days[1].Is("ida"), c.days[2].Is("kim"), c.days[3].Is("kim"), c.room.Is(2), c.late.Is(false)))
	explain(c.Problem, start)
	explain(c.Problem, solvers.Assignment{0, 0, 0, 0, 2, 1})
	check(c.Start(start))

	ended, cancel := context.WithCancel(ctx)
	cancel()
	r := must(solvers.Solve(ended, c.Problem, options{}))
	fmt.Println("the start is kept:", r.Status == solvers.Feasible || r.Status == solvers.Optimal,
		must(solvers.Explain(c.Problem, start)).Value.Leq(r.Solutions[0].Value))
	show("pinned", c.Problem, must(solvers.Solve(ctx, c.Problem, options{})))
	check(c.Start(nil))
	check(c.Unpin(pin))
	show("unpinned", c.Problem, must(solvers.Solve(ctx, c.Problem, options{})))
}

// conflict makes a problem that has only one minimal conflict.
func conflict(ctx context.Context) {
	c := newClinic()
	fmt.Println("rules in conflict:", len(must(solvers.FindConflict(ctx, c.Problem, options{})).Rules))
	check(c.Pin(c.days[3].Is("joe"), c.room.Is(2), c.late.Is(true)))
	show("overbooked", c.Problem, must(solvers.Solve(ctx, c.Problem, options{})))
	found := must(solvers.FindConflict(ctx, c.Problem, options{Threads: 1}))
	fmt.Println("minimal:", found.Minimal)
	var lines []string
	for _, r := range found.Rules {
		lines = append(lines, describe(r))
	}
	printSorted(lines)
}

func refusals(ctx context.Context) {
	c, other := newClinic(), newClinic()
	fmt.Println("refused:",
		c.Add(solvers.Table("short", c.days, []Plan{{}})) != nil,
		c.Add(solvers.AllDifferent("foreign", other.days, PlanBottom())) != nil,
		c.Add(solvers.AtMost("typo", 1, solvers.Count(c.days, "jo"), PlanBottom())) != nil,
		c.Pin(c.room.Is(3)) != nil)
	_, incomplete := c.Assign(c.room.Is(0))
	_, unknown := solvers.Solve(ctx, c.Problem, options{Algorithm: "guess"})
	fmt.Println("refused:", incomplete != nil, unknown != nil)
	show("unharmed", c.Problem, must(solvers.Solve(ctx, c.Problem, options{})))
}
