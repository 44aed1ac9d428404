package main

import (
	"context"
	"fmt"
	"iter"
	"time"

	"github.com/monoidgen/monoidgen/solvers"
	"github.com/monoidgen/monoidgen/solvers/formats"
)

// A program may define types of its own from the library's, and convert.
type (
	settings solvers.Options[Plan]
	answer   solvers.Solution[Plan]
	work     solvers.Stats
	model    solvers.Problem[Plan]
	reading  formats.Options
)

// language leans on the shape of the API: conversions, comparisons, map keys,
// zero values and function values.
func language(ctx context.Context) {
	c := newClinic()
	type solver func(context.Context, *solvers.Problem[Plan], options) (solvers.Result[Plan], error)
	solve := solver(solvers.Solve[Plan])
	type streamer func(context.Context, *solvers.Problem[Plan], options) iter.Seq2[solvers.Solution[Plan], error]
	_ = streamer(solvers.Ties[Plan])
	var _ fmt.Stringer = c.room

	m := (*model)(c.Problem)
	r := must(solve(ctx, (*solvers.Problem[Plan])(m), options(settings{Threads: 1})))
	a := answer(r.Solutions[0])
	fmt.Println("converted:", a.Value, []int(a.Assignment), string(r.Status), formats.Options(reading{Format: "uai"}).Format == formats.UAI)

	stats := solvers.Stats{Method: "m", Packing: "tuple", Width: 1, Z: 2, Entries: 3, Nodes: 4, Truncated: true, Elapsed: time.Second}
	fmt.Println("compared:", solvers.Stats(work(r.Stats)) == r.Stats, stats == solvers.Stats{},
		formats.Options{} == formats.Options{Evidence: "e"}, c.room.Is(1) == c.room.Is(1), c.room.Is(1) == c.room.Is(2))
	chosen := map[solvers.Choice]bool{c.late.Is(true): true}
	fmt.Println("keys:", chosen[c.late.Is(true)], chosen[c.late.Is(false)])

	progress := solvers.Progress[Plan]{Elapsed: time.Second, Phase: "p", Best: r.Bound, Bound: r.Bound}
	quality := solvers.Quality[Plan]{Buckets: []solvers.BucketQuality[Plan]{
		{Variable: 1, Loss: wish(-1), Refinements: []Plan{{}}, Product: wish(-2), Exact: true},
	}}
	charge := solvers.Charge[Plan]{Rule: solvers.Rule{Kind: solvers.RuleKind("pin"), Name: "n"}}
	fmt.Println("literals:", progress.Best, quality.Buckets[0].Loss, charge.Name, charge.Kind == solvers.PinRule)
	fmt.Printf("zero: %q %v\n", solvers.Var[int]{}.Name(), Plan{} == PlanIdentity())
	fmt.Println("constants:", solvers.Optimal, solvers.Feasible, solvers.Infeasible, solvers.Unknown, solvers.DefaultMemory)
}
