package main

import (
	"encoding/json"
	"fmt"

	"github.com/monoidgen/monoidgen/generated"
	"github.com/monoidgen/monoidgen/runtime/algebra"
)

type value[V any] interface {
	comparable
	Combine(V) V
	CombineChecked(V) (V, bool)
	Residual(V) V
	Join(V) V
	Leq(V) bool
	Better(V) bool
	IsCollapsing() bool
	String() string
}

func calculate[V value[V]](g algebra.Algebra[V], parse func(string) (V, error), a, b, identity, top, bottom V) {
	_, saturated := a.CombineChecked(b)
	var back V
	check(json.Unmarshal(must(json.Marshal(a)), &back))
	costs := make([]int64, len(g.Sums.Names))
	g.Sums.Split(costs, a)
	fmt.Println(g.Name, g.Parts, g.Total, identity, top, bottom, g.Sums.Shape, costs)
	fmt.Println(" ", a.Combine(b), a.Residual(b), a.Join(b), a.Leq(b), a.Better(b), bottom.IsCollapsing(), saturated,
		back == a, must(parse(a.String())) == a, g.Sums.Build(costs) == a)
}

func readyMade() {
	calculate(generated.CostAlgebra(), generated.ParseCost, generated.MustCost(7), must(generated.NewCost(3)),
		generated.CostIdentity(), generated.CostTop(), generated.CostBottom())
	calculate(generated.Cost2Algebra(), generated.ParseCost2, generated.MustCost2(3, 6), must(generated.NewCost2(4, 2)),
		generated.Cost2Identity(), generated.Cost2Top(), generated.Cost2Bottom())
	calculate(generated.Cost3Algebra(), generated.ParseCost3, generated.MustCost3(1, 5, 2), must(generated.NewCost3(1, 3, 4)),
		generated.Cost3Identity(), generated.Cost3Top(), generated.Cost3Bottom())
	calculate(generated.Cost4Algebra(), generated.ParseCost4, generated.MustCost4(0, 2, 4, 6), must(generated.NewCost4(0, 2, 1, 9)),
		generated.Cost4Identity(), generated.Cost4Top(), generated.Cost4Bottom())
	calculate(generated.ScoreAlgebra(), generated.ParseScore, generated.MustScore(2, 10), must(generated.NewScore(1, 30)),
		generated.ScoreIdentity(), generated.ScoreTop(), generated.ScoreBottom())
	calculate(generated.SignedCostAlgebra(), generated.ParseSignedCost, generated.MustSignedCost(-7), must(generated.NewSignedCost(3)),
		generated.SignedCostIdentity(), generated.SignedCostTop(), generated.SignedCostBottom())
	calculate(generated.SignedCost2Algebra(), generated.ParseSignedCost2, generated.MustSignedCost2(-3, 6), must(generated.NewSignedCost2(4, -2)),
		generated.SignedCost2Identity(), generated.SignedCost2Top(), generated.SignedCost2Bottom())
	calculate(generated.SignedCost3Algebra(), generated.ParseSignedCost3, generated.MustSignedCost3(1, -5, 2), must(generated.NewSignedCost3(1, 3, -4)),
		generated.SignedCost3Identity(), generated.SignedCost3Top(), generated.SignedCost3Bottom())
	calculate(generated.SignedCost4Algebra(), generated.ParseSignedCost4, generated.MustSignedCost4(0, -2, 4, 6), must(generated.NewSignedCost4(0, -2, 1, 9)),
		generated.SignedCost4Identity(), generated.SignedCost4Top(), generated.SignedCost4Bottom())
	calculate(generated.Pareto2Algebra(), generated.ParsePareto2, generated.MustPareto2(3, 6), must(generated.NewPareto2(4, 2)),
		generated.Pareto2Identity(), generated.Pareto2Top(), generated.Pareto2Bottom())
	calculate(generated.Pareto3Algebra(), generated.ParsePareto3, generated.MustPareto3(1, 5, 2), must(generated.NewPareto3(1, 3, 4)),
		generated.Pareto3Identity(), generated.Pareto3Top(), generated.Pareto3Bottom())
	calculate(generated.SignedPareto2Algebra(), generated.ParseSignedPareto2, generated.MustSignedPareto2(-3, 6), must(generated.NewSignedPareto2(4, -2)),
		generated.SignedPareto2Identity(), generated.SignedPareto2Top(), generated.SignedPareto2Bottom())
	calculate(generated.SignedPareto3Algebra(), generated.ParseSignedPareto3, generated.MustSignedPareto3(1, -5, 2), must(generated.NewSignedPareto3(1, 3, -4)),
		generated.SignedPareto3Identity(), generated.SignedPareto3Top(), generated.SignedPareto3Bottom())
	calculate(generated.ProbabilityAlgebra(), generated.ParseProbability, generated.MustProbability(0.01), must(generated.NewProbability(0.1)),
		generated.ProbabilityIdentity(), generated.ProbabilityTop(), generated.ProbabilityBottom())
	score, levels, factors := generated.MustScore(2, generated.ScoreInf), generated.MustCost4(1, 2, 3, 4), generated.MustPareto3(5, 6, 7)
	fmt.Println(score.Hard(), score.Soft(), score.Compare(generated.Score{}), generated.MustCost(generated.CostInf).Value(),
		levels.Level1(), levels.Level2(), levels.Level3(), levels.Level4(), factors.Factor1(), factors.Factor2(), factors.Factor3())
	fmt.Printf("%.3f %.3f\n", generated.MustProbability(0.25).Value(), generated.MustProbability(0.25).Log10())
}
