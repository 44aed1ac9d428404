package main

import (
	"bytes"
	"context"
	"fmt"
	"strings"

	"github.com/monoidgen/monoidgen/solvers"
	"github.com/monoidgen/monoidgen/solvers/formats"
)

func files(ctx context.Context) {
	c := newClinic()
	check(c.Merge(must(formats.Load(ctx, PlanAlgebra(), "rules.yaml"))))
	show("merged", c.Problem, must(solvers.Solve(ctx, c.Problem, options{})))
	explain(c.Problem, solvers.Assignment{1, 1, 1, 1, 0, 0})
	explain(c.Problem, solvers.Assignment{2, 0, 1, 1, 1, 0}) // breaks only the limit

	for _, format := range []formats.Format{formats.JSON, formats.YAML} {
		var text bytes.Buffer
		e := must(formats.Write(&text, c.Problem, format))
		f := must(formats.Read(ctx, "clinic", &text, formats.Options{Format: format, Memory: 256 << 20}))
		p := must(formats.Bind(ctx, PlanAlgebra(), f))
		fmt.Println("values unchanged:", e.Note == "")
		show("through "+string(format), p, must(solvers.Solve(ctx, p, options{})))
	}

	strain := must(formats.Read(ctx, "strain.wcsp", strings.NewReader("strain 1 3 1 5\n3\n1 0 0 2\n0 5\n1 0\n"), formats.Options{}))
	wishes := must(formats.Read(ctx, "wishes.cfn", strings.NewReader(
		`{"problem": {"name": "wishes", "mustbe": ">-9.00"}, "variables": {"x0": 3},
		  "functions": {"f": {"scope": ["x0"], "costs": [8, 0.25, 1.50]}}}`), formats.Options{}))
	p := must(formats.Bind(ctx, PlanAlgebra(), strain, wishes))
	show("a file for each level", p, must(solvers.Solve(ctx, p, options{Top: 3})))
}
