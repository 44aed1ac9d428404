package portfolio

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/internal/testkit/spectest"
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/engines/simplex"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
	"github.com/monoidgen/monoidgen/solvers/internal/search"
	"github.com/monoidgen/monoidgen/solvers/internal/trial"
	"github.com/monoidgen/monoidgen/spec"
)

// A linearMaker draws problems whose relaxations are fractional. Its costs and weights have either
// sign, and up to so many bits.
type linearMaker struct {
	*model.Problem
	rng                  *rand.Rand
	g                    algebra.Algebra[spec.Value]
	costBits, weightBits int
}

func (m *linearMaker) number(bits int) int64 { return m.rng.Int64N(4<<bits) - 1<<bits }

func (m *linearMaker) add(scope []int, r rule.Rule, values ...seam.Value) {
	m.Constraints = append(m.Constraints, model.Constraint{Scope: scope, Rule: r, Values: m.Algebra.NewRow(values...)})
}

// variables adds n variables, with a cost for each value if they are priced, and returns them.
func (m *linearMaker) variables(n, size int, priced bool) (scope []int) {
	for range n {
		x := len(m.Variables)
		scope, m.Variables = append(scope, x), append(m.Variables, rule.Variable{Size: size})
		values := make([]seam.Value, size)
		for v := range values {
			grades := make([]int64, len(m.g.Structure.Parts))
			for k := range grades {
				grades[k] = m.number(m.costBits)
			}
			values[v] = m.g.Structure.Build(grades)
		}
		if priced {
			m.add([]int{x}, rule.Table{}, values...)
		}
	}
	return scope
}

// knapsacks adds sums that a hidden assignment just meets.
func (m *linearMaker) knapsacks() {
	size := 2 + m.rng.IntN(3)
	scope := m.variables([]int{12, 8, 6}[size-2], size, true)
	hidden := m.rng.Perm(len(scope))
	for range 2 + m.rng.IntN(3) {
		sum, value := &rule.Sum{Min: rule.NoMin}, m.rng.IntN(2*size)
		for k := range scope {
			for v := range size {
				if w := m.number(m.weightBits); w != 0 && (v == value || value >= size) {
					sum.Terms = append(sum.Terms, rule.Term{Position: int32(k), Value: int32(v), Weight: w})
					sum.Max += w * int64(1-min(v^hidden[k]%size, 1))
				}
			}
		}
		if m.rng.IntN(4) == 0 {
			sum.Min = sum.Max - 1<<m.weightBits
		}
		m.add(scope, sum, m.Algebra.Bottom)
	}
}

// sites adds customers who each choose among the few sites that are open.
func (m *linearMaker) sites() {
	sites, count := m.variables(4, 2, m.rng.IntN(3) == 0), &rule.Sum{Min: m.rng.Int64N(3), Max: 2}
	for k := range sites {
		count.Terms = append(count.Terms, rule.Term{Position: int32(k), Value: 1, Weight: 1})
	}
	m.add(sites, count, m.Algebra.Bottom)
	for _, customer := range m.variables(4, 4, true) {
		for range 5 + m.rng.IntN(4) {
			closed := &rule.Listing{Count: 1, Tuples: []int32{m.rng.Int32N(4), m.rng.Int32N(8) / 7}}
			m.add([]int{customer, sites[m.rng.IntN(4)]}, closed, m.Algebra.Bottom, m.Algebra.Identity)
		}
	}
}

// The engine proves each problem by itself, with cuts, all its searches, and each reason replayed.
func TestSimplexAgreesWithExhaustiveSearch(t *testing.T) {
	t.Parallel()
	const sum, worst = "{carrier: int, order: minimize, operator: add}", "{carrier: nat, order: minimize, operator: max}"
	var algebras []algebra.Algebra[spec.Value]
	for _, text := range []string{
		"{name: A, " + sum[1:], "{name: A, " + worst[1:], "{name: A, levels: [" + sum + ", " + sum + "]}",
		"{name: A, product: [" + sum + ", " + sum + "]}", "{name: A, product: [" + worst + ", " + sum + "]}",
	} {
		algebras = append(algebras, spectest.Evaluator(t, text))
	}
	solved := 0
	for seed := range trial.Rounds(200) {
		rng, g, bits := rand.New(rand.NewPCG(seed, 13)), algebras[seed%5], []int{1, 4, 10, 30, 53}
		m := &linearMaker{&model.Problem{Algebra: seam.Of(g)}, rng, g, bits[rng.IntN(5)], bits[rng.IntN(5)]}
		if rng.IntN(3) == 0 {
			m.sites()
		} else {
			m.knapsacks()
		}
		best := trial.Exhaust(m.Problem).Best
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			s := solveWith(t, []maker{simplex.New}, m.Problem, everything(1), best)
			if found := search.Values(s.Solutions()); !s.Ledger.Complete() || !sameValues(found, best) {
				t.Fatalf("found %v, complete %t, want %v", found, s.Ledger.Complete(), best)
			}
		})
		solved += min(len(best), 1)
	}
	if solved < int(trial.Rounds(150)) {
		t.Errorf("only %d problems had a solution", solved)
	}
}
