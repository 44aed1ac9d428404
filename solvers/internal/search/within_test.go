package search

import (
	"errors"
	"slices"
	"testing"

	"github.com/monoidgen/monoidgen/generated"
	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/solvers/internal/budget"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
)

// choice returns the ledger of a problem whose one variable picks one of some pairs
// of costs. The second cost must be under 5.
func choice(g *seam.Algebra, pairs ...[]int64) *Ledger {
	var values []seam.Value
	for _, pair := range pairs {
		values = append(values, g.Sums.Build(pair))
	}
	return NewLedger(&model.Problem{
		Algebra: g, Variables: []rule.Variable{{Size: len(values)}}, Limits: []model.Limit{{Sum: 1, Cost: 5}},
		Constraints: []model.Constraint{{Scope: []int{0}, Rule: rule.Table{}, Values: g.NewRow(values...)}},
	}, budget.New(1<<20), Observer{})
}

func wantBound(t *testing.T, l *Ledger, over bool, want ...string) {
	t.Helper()
	var got []string
	for _, v := range l.Bound() {
		got = append(got, l.algebra.Format(v))
	}
	if slices.Sort(got); !slices.Equal(got, want) || l.Over() != over || l.Complete() != over || l.Err() != nil {
		t.Fatalf("the bound is %v, Over is %t and the error %v; want %v and %t", got, l.Over(), l.Err(), want, over)
	}
}

func TestABoundWithinLimitsOnLevels(t *testing.T) {
	l := choice(seam.Of(generated.Cost2Algebra()), []int64{1, 9}, []int64{4, 2})
	a := l.Open("engine")
	a.ProveWithin(generated.MustCost2(3, 0))
	wantBound(t, l, false, "[3,0]")
	a.Offer([]int{0}) // It beats the bound, but breaks the limit.
	a.Prove(generated.MustCost2(0, 7))
	a.ProveWithin(generated.MustCost2(2, 0))
	wantBound(t, l, false, "[3,0]")
	a.ProveWithin(generated.MustCost2(4, 2))
	a.Offer([]int{1})
	wantBound(t, l, true, "[4,2]")
}

func TestBothBoundsNarrowAFront(t *testing.T) {
	l := choice(seam.Of(generated.Pareto2Algebra()), []int64{4, 2})
	a := l.Open("engine")
	a.Prove(generated.MustPareto2(0, 2))
	a.ProveWithin(generated.MustPareto2(3, 0), generated.MustPareto2(0, 5))
	wantBound(t, l, false, "[3,2]")
	a.Offer([]int{0})
	a.Settle()
	wantBound(t, l, true, "[4,2]")
}

func TestAFalseClaimWithinLimitsIsCaught(t *testing.T) {
	for _, claim := range [][]seam.Value{nil, {generated.MustCost2(4, 3)}} {
		l := choice(seam.Of(generated.Cost2Algebra()), []int64{4, 2})
		l.Open("boaster").ProveWithin(claim...)
		l.Open("finder").Offer([]int{0})
		if !errors.Is(l.Err(), ErrInternal) || l.Complete() {
			t.Errorf("after the claim %v the error is %v, and Complete is %t", claim, l.Err(), l.Complete())
		}
	}
}
