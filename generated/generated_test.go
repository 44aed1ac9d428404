package generated_test

import (
	"fmt"
	"testing"

	"github.com/monoidgen/monoidgen/generated"
	"github.com/monoidgen/monoidgen/internal/testkit/spectest"
)

func TestAlgebrasAgreeWithTheirSpecs(t *testing.T) {
	spectest.Agree(t, generated.CostAlgebra())
	spectest.Agree(t, generated.Cost2Algebra())
	spectest.Agree(t, generated.Cost3Algebra())
	spectest.Agree(t, generated.Cost4Algebra())
	spectest.Agree(t, generated.ScoreAlgebra())
	spectest.Agree(t, generated.SignedCostAlgebra())
	spectest.Agree(t, generated.SignedCost2Algebra())
	spectest.Agree(t, generated.SignedCost3Algebra())
	spectest.Agree(t, generated.SignedCost4Algebra())
	spectest.Agree(t, generated.Pareto2Algebra())
	spectest.Agree(t, generated.Pareto3Algebra())
	spectest.Agree(t, generated.SignedPareto2Algebra())
	spectest.Agree(t, generated.SignedPareto3Algebra())
	spectest.Agree(t, generated.ProbabilityAlgebra())
	spectest.Agree(t, ServiceAlgebra())
}

func ExampleScore() {
	late, untidy := generated.MustScore(1, 0), generated.MustScore(0, 500)
	fmt.Println(late.Combine(untidy), untidy.Better(late))
	// Output: [1,500] true
}

// The residual depends on the order: a loss on the second level is free once
// the first has settled the comparison, but not in a product.
func ExampleCost2_Residual() {
	fmt.Println(generated.MustCost2(3, 6).Residual(generated.MustCost2(4, 2)))
	fmt.Println(generated.MustPareto2(3, 6).Residual(generated.MustPareto2(4, 2)))
	// Output:
	// [0,0]
	// [0,4]
}

func ExampleCost_CombineChecked() {
	fmt.Println(generated.MustCost(generated.CostInf - 1).CombineChecked(generated.MustCost(5)))
	// Output: 9223372036854775806 true
}

func ExampleProbability() {
	p := generated.MustProbability(0.1).Combine(generated.MustProbability(0.01))
	fmt.Printf("%v %.3f\n", p, p.Value())
	// Output: {"log10":-3} 0.001
}
