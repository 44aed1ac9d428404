package decomposition

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/monoidgen/monoidgen/solvers/internal/budget"
	"github.com/monoidgen/monoidgen/solvers/internal/lower"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
	"github.com/monoidgen/monoidgen/solvers/internal/pack"
	"github.com/monoidgen/monoidgen/solvers/internal/search"
	"github.com/monoidgen/monoidgen/solvers/internal/trial"
)

// run gives the engine short turns, until it retires, closes the ledger, or has had that
// many. A rival suggests random assignments between them. It checks each bound, and that
// the engine gives back its memory.
func run(t *testing.T, seed uint64, p *model.Problem, truth trial.Truth, turns int, bytes int64) *search.Ledger {
	t.Helper()
	survey, err := pack.NewSurvey(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	memory, rng := budget.New(bytes), rand.New(rand.NewPCG(seed, 5))
	ledger := search.NewLedger(p, memory, search.Observer{})
	task := &search.Task{Problem: p, Options: search.Options{Decomposition: true}, Memory: memory, Ledger: ledger, Forms: lower.NewForms(p, survey, 1)}
	e, account, guess := New(task)[0], ledger.Open("decomposition"), make([]int, len(p.Variables))
	for retired := false; turns > 0 && !retired && !ledger.Over(); turns-- {
		report, _ := e.Turn(t.Context(), search.Turn{Effort: 1 << 13, Threads: 1, To: account})
		account.Charge(report)
		retired = report.Retired
		if bound := ledger.Bound()[0]; !p.Algebra.Leq(truth.Join, bound) {
			t.Fatalf("seed %d: the bound %v excludes %v", seed, bound, truth.Join)
		}
		for x := range guess {
			guess[x] = rng.IntN(p.Variables[x].Size)
		}
		if seed%3 == 0 {
			ledger.Open("rival").Suggest(guess)
		}
	}
	e.Release()
	if ledger.Release(); ledger.Err() != nil || memory.Used() != 0 || !p.Algebra.Leq(truth.Join, ledger.Bound()[0]) {
		t.Fatalf("seed %d: the error is %v, %d bytes are kept, and the bound is %v for %v", seed, ledger.Err(), memory.Used(), ledger.Bound(), truth.Join)
	}
	return ledger
}

func TestProofsAgreeWithExhaustiveSearch(t *testing.T) {
	for name, draw := range map[string]func(uint64) *model.Problem{"roster": roster, "assignment": assignment} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var optimal, infeasible uint64
			rounds := trial.Rounds(120)
			for seed := range rounds {
				p := draw(seed)
				truth := trial.Exhaust(p)
				ledger := run(t, seed, p, truth, 1<<20, 1<<30)
				switch {
				case !ledger.Complete():
				case ledger.Bound()[0] != truth.Join:
					t.Fatalf("seed %d: proved %v, want %v", seed, ledger.Bound(), truth.Join)
				case len(truth.Best) == 0:
					infeasible++
				default:
					optimal++
				}
				turns := 1 + int(seed%40)
				first, second := run(t, seed, p, truth, turns, 1<<30), run(t, seed, p, truth, turns, 1<<30)
				if !reflect.DeepEqual(first.Stats(), second.Stats()) {
					t.Fatalf("seed %d: two runs differ: %+v and %+v", seed, first.Stats(), second.Stats())
				}
				run(t, seed, p, truth, 1<<20, 1<<(10+seed%12))
			}
			// The engine declines the rest: their costs are too far apart, or their rows are tied.
			if optimal < rounds/3 || infeasible == 0 {
				t.Errorf("of %d problems it proved %d optimal and %d infeasible", rounds, optimal, infeasible)
			}
		})
	}
}
