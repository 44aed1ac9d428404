package solvers

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/monoidgen/monoidgen/generated"
	"github.com/monoidgen/monoidgen/internal/testkit/spectest"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
)

func TestAStallCountsFromTheLastImprovement(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, improved, end := untilStalled(t.Context(), time.Second)
		defer end()
		for _, step := range []struct {
			wait           time.Duration
			over, improves bool
		}{{time.Hour, false, true}, {900 * time.Millisecond, false, true}, {900 * time.Millisecond, false, false}, {200 * time.Millisecond, true, false}} {
			time.Sleep(step.wait)
			if over := ctx.Err() != nil; over != step.over {
				t.Fatalf("at %+v the context has ended: %t", step, over)
			}
			if step.improves {
				improved()
			}
		}
	})
}

func TestGaps(t *testing.T) {
	const sum = "carrier: int, order: minimize, operator: add"
	for _, c := range []struct {
		algebra, best, bound string
		within               bool
	}{
		{sum, "100", "90", true},
		{sum, "100", "89", false},
		{sum, "-100", "-110", true},
		{sum, "100", `"-inf"`, false},
		{sum, "", "5", false},
		{"carrier: int, order: maximize, operator: add", "100", "111", false},
		{"carrier: nat, order: minimize, operator: max", "100", "95", true},
		{"carrier: nat, order: maximize, operator: min", "100", `"inf"`, false},
		{sum + ", depth: 2", "[0,100]", "[0,90]", true},
		{sum + ", depth: 2", "[1,100]", "[0,100]", false},
		{sum + ", depth: 2", "[100,100]", "[99,0]", true},
		{"product: [{" + sum + "}, {" + sum + "}]", "[10,100] [100,10]", "[9,200] [95,9]", true},
		{"product: [{" + sum + "}, {" + sum + "}]", "[10,100] [100,10]", "[50,50]", false},
	} {
		g := seam.Of(spectest.Evaluator(t, "{name: A, "+c.algebra+"}"))
		values := func(literals string) (list []seam.Value) {
			for literal := range strings.FieldsSeq(literals) {
				list = append(list, spectest.Parse(t, *seam.Boxed(g), literal))
			}
			return list
		}
		if got := hasGap(g) && withinGap(g, 0.1, values(c.best), values(c.bound)); got != c.within {
			t.Errorf("%+v: got %t", c, got)
		}
	}
	if hasGap(seam.Of(spectest.Evaluator(t, "{name: A, carrier: bool, order: maximize, operator: and}"))) {
		t.Error("truth values have a gap")
	}
}

func TestASolveStopsAtItsGap(t *testing.T) {
	const gap = 0.3
	r, err := Solve(t.Context(), wrap(tangled(1, generated.CostAlgebra(), 200, 3000)), Options[generated.Cost]{Gap: gap, Threads: 1})
	if err != nil || r.Status != Feasible {
		t.Fatalf("got %s, %v", r.Status, err)
	}
	g := seam.Of(generated.CostAlgebra())
	if best, bound := g.Costs(r.Solutions[0].Value)[0], g.Costs(r.Bound[0])[0]; float64(best-bound) > gap*float64(best) {
		t.Errorf("it stopped at %d, with the bound %d", best, bound)
	}
}

func TestEachEngineGivesAnAccount(t *testing.T) {
	r, err := Solve(t.Context(), wrap(tangled(3, generated.CostAlgebra(), 60, 400)), Options[generated.Cost]{Threads: 1})
	var all EngineStats
	for _, e := range r.Engines {
		all.Effort, all.Nodes, all.Solutions, all.Bounds = all.Effort+e.Effort, all.Nodes+e.Nodes, all.Solutions+e.Solutions, all.Bounds+e.Bounds
	}
	if err != nil || len(r.Engines) < 3 || all.Nodes != r.Stats.Nodes || min(all.Effort, all.Nodes) == 0 || min(all.Solutions, all.Bounds) == 0 {
		t.Errorf("got %+v, %v", r.Engines, err)
	}
}
