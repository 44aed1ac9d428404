package main

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/monoidgen/monoidgen/solvers"
)

// rate works out a placement's cost and latency without the solver.
func rate(s System, sites []Site) Tradeoff {
	var cost, latency int64
	used := map[Site]int{}
	for i, service := range s.Services {
		if used[sites[i]] += service.Cores; used[sites[i]] > sites[i].Cores {
			return TradeoffBottom()
		}
		cost += sites[i].Price * int64(service.Cores)
		if service.Public {
			latency += sites[i].Distance
		}
		for j, calls := range service.Calls {
			latency += calls * delay(sites[i], sites[j])
		}
	}
	for _, pair := range s.Replicas {
		if sites[pair[0]] == sites[pair[1]] {
			return TradeoffBottom()
		}
	}
	return MustTradeoff(cost, latency)
}

func TestTheFrontIsThatOfTryingEverything(t *testing.T) {
	s := newSystem(7, 1)
	s.Replicas = [][]int{{5, 6}}
	p, where, err := newProblem(s)
	if err != nil {
		t.Fatal(err)
	}
	result, err := solvers.Solve(t.Context(), p, solvers.Options[Tradeoff]{})
	if err != nil || result.Status != solvers.Optimal || len(result.Solutions) < 2 {
		t.Fatalf("got %v, %v", result, err)
	}
	sites := make([]Site, len(where))
	var front []Tradeoff
	for _, solution := range result.Solutions {
		for i, x := range where {
			sites[i] = x.Value(solution.Assignment)
		}
		if front = append(front, solution.Value); rate(s, sites) != solution.Value {
			t.Errorf("%v is worth %v, not %v", sites, rate(s, sites), solution.Value)
		}
	}
	for digits := range 1 << (2 * len(sites)) {
		for i := range sites {
			sites[i] = s.Sites[digits>>(2*i)&3]
		}
		if v := rate(s, sites); !slices.ContainsFunc(front, v.Leq) || slices.ContainsFunc(front, v.Better) {
			t.Fatalf("%v, worth %v, belongs on the front %v", sites, v, front)
		}
	}
}

func TestTheDefaultFrontIsProvedAndPlotted(t *testing.T) {
	var out strings.Builder
	path := filepath.Join(t.TempDir(), "front.html")
	if err := run(&out, newSystem(defaultServices, 1), math.MaxInt64, path); err != nil {
		t.Fatal(err)
	}
	page, err := os.ReadFile(path)
	if err != nil || !strings.Contains(out.String(), "\noptimal after ") || !strings.Contains(string(page), "Latency against Cost") {
		t.Errorf("got %v and\n%s", err, out.String())
	}
}
