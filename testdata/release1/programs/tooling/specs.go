package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"go/parser"
	"go/token"
	"slices"
	"strings"

	"github.com/monoidgen/monoidgen/gen"
	"github.com/monoidgen/monoidgen/solvers"
	"github.com/monoidgen/monoidgen/spec"
)

func specs(ctx context.Context) {
	kinds := map[spec.Kind]string{spec.Single: "single", spec.Levels: "levels", spec.Product: "product", spec.Repeated: "repeated", spec.Omega: "omega"}
	all := must(spec.Load("algebras.yaml"))
	for _, s := range all {
		shape, sums := s.Sums()
		r := must(s.Check())
		again := must(spec.Parse("again.json", []byte(s.JSON())))[0]
		fmt.Println(s.Name, kinds[s.Kind], len(s.Parts), s.PartNames(), s.Total(), shape, sums, s.Pos.File(), again.JSON() == s.JSON())
		fmt.Println(" ", r.Identity, r.Top, r.Bottom, r.Collapsing != "", r.Shifting != "", r.Proof != "", slices.Contains(r.Warnings, nil))
	}
	route, seal := all[0], all[1]
	spend := route.Parts[1]
	money, risk := spend.Parts[0].Base, spend.Parts[1].Base
	fmt.Println(route.Doc, kinds[spend.Kind], money.Carrier, money.Places, money.IsSum(), risk.Min, risk.Max, risk.Maximize, risk.Operator)
	table := seal.Base.Table
	fmt.Println(seal.Base.Labels(), table.Identity, table.Top, table.Bottom, table.Total, table.Collapsing)
	fmt.Println(table.Leq[1], table.Combine[1], table.Join[1], table.Residual[1])
	name := seal.Base.Names[1]
	fmt.Println(name.Text, name == seal.Base.Names[1], name.Pos == spec.Pos{}, strings.Contains(name.Pos.Errorf("no %s", "wax").Error(), "no wax"))
	fmt.Println(strings.Contains(must(seal.Dot()), "digraph"), json.Valid([]byte(spec.Schema())))
	fmt.Println([]spec.Carrier{spec.Nat, spec.Int, spec.Range, spec.Probability, spec.Bool, spec.Set, spec.Enum, spec.Go})

	user := must(spec.Parse("user.yaml", []byte("{name: Needs, carrier: {go: Level}, order: {total: true}, operator: {combine: higher}}")))[0]
	u := user.Base.User
	for _, n := range []spec.Name{u.Type, u.Combine, u.Residual, u.IsCollapsing, u.Leq, u.Join, u.Identity, u.Top, u.Bottom, u.Samples} {
		fmt.Print(n.Text, " ")
	}
	_, needsCode := user.Algebra()
	_, unlawful := spec.Parse("bad.yaml", []byte("{name: Bad, carrier: nat, order: maximize, operator: add}"))
	fmt.Println(u.Total, *u == spec.UserType{}, needsCode != nil, unlawful != nil)

	g := must(route.Algebra())
	a, b, c := must(g.Parse("[0, [2.5, 1]]")), must(g.Parse(`{"Spend": [1, 2]}`)), must(g.Parse("[1, [0, 0]]"))
	fmt.Println(g.Name, g.Parts, g.Format(g.Combine(a, b)), g.Format(g.Join(a, b)), g.Format(g.Residual(a, b)), g.Leq(c, a), g.Combine(a, g.Identity) == a)
	p := solvers.NewProblem(g)
	check(p.Add(solvers.Table("ways", []solvers.Var[int]{solvers.NewIndexVar(p, "way", 3)}, []spec.Value{a, b, c})))
	var front []string
	for _, s := range must(solvers.Solve(ctx, p, solvers.Options[spec.Value]{})).Solutions {
		front = append(front, g.Format(s.Value))
	}
	slices.Sort(front)
	fmt.Println("evaluated front:", front)
}

func generate() {
	route := must(spec.Load("algebras.yaml"))[:1]
	for _, o := range []gen.Options{
		{Package: "routes", Tests: true, Tags: "linux && !purego", Header: "A licence."},
		{Package: "routes", Dir: ".", Standalone: true},
	} {
		var lines []string
		for _, f := range must(gen.Generate(route, o)) {
			text := string(f.Content)
			file := must(parser.ParseFile(token.NewFileSet(), f.Name, text, 0))
			lines = append(lines, fmt.Sprintln(f.Name, file.Name, strings.Contains(text, o.Tags), strings.Contains(text, o.Header)))
		}
		slices.Sort(lines)
		fmt.Print(strings.Join(lines, ""))
		fmt.Println("default options:", o == gen.Options{})
	}
	_, err := gen.Generate(route, gen.Options{})
	fmt.Println("no package:", errors.Is(err, gen.ErrOptions), "size:", gen.Size(route[0]))
}
