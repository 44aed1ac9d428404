package main

import (
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/monoidgen/monoidgen/solvers"
)

// leastExcess finds the front without the solver, from every set of
// permissions that a choice of roles can grant.
func leastExcess(jobs []Job) []Access {
	var needed Access
	granted := map[Access]bool{{}: true}
	for _, job := range jobs {
		needed = needed.Combine(job.Needs)
		next := map[Access]bool{}
		for _, role := range catalogue() {
			for held := range granted {
				if role.Grants.Leq(job.Needs) && separation(role, Role{Grants: held}) == (Access{}) {
					next[held.Combine(role.Grants)] = true
				}
			}
		}
		granted = next
	}
	excess := map[Access]bool{}
	for held := range granted {
		excess[held.Residual(needed)] = true
	}
	all := slices.Collect(maps.Keys(excess))
	return slices.DeleteFunc(slices.Clone(all), func(a Access) bool {
		return slices.ContainsFunc(all, func(b Access) bool { return b.Better(a) })
	})
}

func TestTheFrontHoldsEveryLeastExcess(t *testing.T) {
	for seed := range uint64(5) {
		jobs := newPipeline(defaultJobs, seed)
		p, _, err := newProblem(jobs)
		if err != nil {
			t.Fatal(err)
		}
		result, err := solvers.Solve(t.Context(), p, solvers.Options[Access]{})
		want := leastExcess(jobs)
		if err != nil || result.Status != solvers.Optimal || len(result.Solutions) != len(want) {
			t.Fatalf("seed %d: got %v, %v; want %v", seed, result, err, want)
		}
		for _, s := range result.Solutions {
			if !slices.Contains(want, s.Value) {
				t.Errorf("seed %d: %v is not in %v", seed, s.Value, want)
			}
		}
	}
}

func TestTheDefaultPipelineIsProved(t *testing.T) {
	var out strings.Builder
	if err := run(&out, newPipeline(defaultJobs, 1), math.MaxInt64); err != nil {
		t.Fatal(err)
	}
	if strings.Count(out.String(), "\nexcess ") < 2 || !strings.Contains(out.String(), "\noptimal after ") {
		t.Error(out.String())
	}
}
