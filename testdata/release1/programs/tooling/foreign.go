package main

import (
	"bytes"
	"context"
	"fmt"
	"strings"

	"github.com/monoidgen/monoidgen/generated"
	"github.com/monoidgen/monoidgen/solvers"
	"github.com/monoidgen/monoidgen/solvers/formats"
)

func best[V comparable](ctx context.Context, p *solvers.Problem[V]) solvers.Solution[V] {
	return must(solvers.Solve(ctx, p, solvers.Options[V]{})).Solutions[0]
}

func foreign(ctx context.Context) {
	for _, f := range []formats.Format{formats.JSON, formats.YAML, formats.WCSP, formats.CFN, formats.UAI, formats.LG, formats.CNF, formats.WCNF} {
		byName, ok := formats.FormatOf("a." + string(f) + ".gz")
		fmt.Print(f, ":", ok && byName == f && must(formats.ParseFormat(strings.ToUpper(string(f)))) == f, " ")
	}
	fmt.Println(must(formats.ParseFormat("native")))

	f := must(formats.Open(ctx, "rain.uai", formats.Options{Evidence: "wet.evid"}))
	likely := best(ctx, must(formats.Bind(ctx, generated.ProbabilityAlgebra(), f)))
	fmt.Println(f.Evidence(), likely.Value, likely.Assignment)

	clauses := must(formats.Read(ctx, "a.wcnf", strings.NewReader("h 1 2 0\n3 -1 0\n5 -2 0\n"), formats.Options{}))
	p := must(formats.Bind(ctx, generated.SignedCostAlgebra(), clauses))
	check(p.Add(solvers.Unary("gain", p.Vars()[1], func(v int) generated.SignedCost { return generated.MustSignedCost(int64(-4 * v)) })))
	stated := best(ctx, p)
	fmt.Println("clauses:", stated.Value, stated.Assignment)
	for _, format := range []formats.Format{formats.WCSP, formats.CFN} {
		var text bytes.Buffer
		e := must(formats.Write(&text, p, format))
		written := must(formats.Read(ctx, "written", &text, formats.Options{Format: format}))
		s := best(ctx, must(formats.Bind(ctx, generated.SignedCostAlgebra(), written)))
		fmt.Println(format, s.Assignment, s.Value.Value() == e.Offset+e.Weights[0]*stated.Value.Value())
	}
}
