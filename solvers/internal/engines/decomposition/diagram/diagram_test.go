package diagram

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
	"github.com/monoidgen/monoidgen/solvers/internal/engines/decomposition/form"
	"github.com/monoidgen/monoidgen/solvers/internal/trial"
)

const scale = 4

func randomCost(rng *rand.Rand) int64 {
	return [...]int64{0, 0, 1, 2, 7, form.Forbidden}[rng.IntN(6)]
}

func randomTable(rng *rand.Rand, sizes, scope []int) form.Table {
	t, entries := form.Table{Scope: scope}, costnet.Size(sizes, scope)
	for _, entry := range rng.Perm(entries)[:rng.IntN(entries+1)] {
		for _, x := range scope {
			t.Tuples, entry = append(t.Tuples, int32(entry%sizes[x])), entry/sizes[x]
		}
		t.Count, t.Costs = t.Count+1, append(t.Costs, randomCost(rng))
	}
	t.Costs = append(t.Costs, randomCost(rng))
	return t
}

func randomSum(rng *rand.Rand, sizes, scope []int) form.Sum {
	s := form.Sum{Scope: scope, Penalty: max(randomCost(rng), 1)}
	for k, x := range scope {
		for v := range sizes[x] {
			if w := rng.Int64N(6) - 2; w != 0 || len(s.Terms) == 0 {
				s.Terms = append(s.Terms, rule.Term{Position: int32(k), Value: int32(v), Weight: w | 1})
			}
		}
	}
	s.Min = rng.Int64N(8) - 3
	s.Max = s.Min + rng.Int64N(4)
	switch rng.IntN(3) {
	case 0:
		s.Min = rule.NoMin
	case 1:
		s.Max = rule.NoMax
	}
	return s
}

// randomDiagram returns a diagram, and the problem of the rules that fitted in it.
func randomDiagram(rng *rand.Rand) (d *Diagram, p *form.Problem, sizes []int) {
	p = &form.Problem{First: []int{0}}
	for x := range 2 + rng.IntN(6) {
		sizes = append(sizes, 1+rng.IntN(3))
		p.First = append(p.First, p.First[x]+sizes[x])
	}
	p.Unary = make([]int64, p.First[len(sizes)])
	b, limit := NewBuilder(sizes), 8<<rng.IntN(8)
	for range rng.IntN(7) {
		scope := rng.Perm(len(sizes))[:1+rng.IntN(len(sizes))]
		if rng.IntN(2) == 0 {
			if t := randomTable(rng, sizes, scope[:min(len(scope), 3)]); b.AddTable(&t, limit) {
				p.Tables = append(p.Tables, t)
			}
		} else if s := randomSum(rng, sizes, scope); b.AddSum(&s, limit) {
			p.Sums = append(p.Sums, s)
		}
	}
	return b.Diagram(scale), p, sizes
}

// enumerate calls visit with the literals of each assignment, and its cost with prices.
func enumerate(p *form.Problem, sizes []int, prices []int64, visit func(literals []int32, cost int64)) {
	scope, assignment, literals := make([]int, len(sizes)), make([]int, len(sizes)), make([]int32, len(sizes))
	for x := range scope {
		scope[x] = x
	}
	for more := true; more; more = costnet.Next(sizes, scope, assignment) {
		cost := form.Times(p.Cost(assignment), scale)
		for x, v := range assignment {
			literals[x] = int32(p.First[x] + v)
			if price := prices[literals[x]]; price == form.Forbidden || cost == form.Forbidden {
				cost = form.Forbidden
			} else {
				cost += price
			}
		}
		visit(literals, cost)
	}
}

// only returns prices that forbid all but some literals.
func only(prices []int64, literals []int32) []int64 {
	kept := slices.Repeat([]int64{form.Forbidden}, len(prices))
	for _, l := range literals {
		kept[l] = prices[l]
	}
	return kept
}

func TestDiagramsAgreeWithEnumeration(t *testing.T) {
	w, shrunk := NewWalker(1<<12), 0
	for seed := range trial.Rounds(600) {
		rng := rand.New(rand.NewPCG(seed, 1))
		d, p, sizes := randomDiagram(rng)
		prices := make([]int64, len(p.Unary))
		for l := range prices {
			if prices[l] = rng.Int64N(40) - 20; rng.IntN(15) == 0 {
				prices[l] = form.Forbidden
			}
		}
		want := slices.Repeat([]int64{form.Forbidden}, len(prices))
		enumerate(p, sizes, prices, func(literals []int32, cost int64) {
			if got := w.Least(d, only(prices, literals)); got != cost {
				t.Fatalf("seed %d: the path %v costs %d, want %d", seed, literals, got, cost)
			}
			for _, l := range literals {
				want[l] = min(want[l], cost)
			}
		})
		least := w.Least(d, prices)
		if least != slices.Min(want) {
			t.Fatalf("seed %d: the least cost is %d, want %d", seed, least, slices.Min(want))
		}
		if least == form.Forbidden {
			continue
		}
		path, through := make([]int32, len(sizes)), make([]int64, len(prices))
		cost := w.Path(path)
		for _, l := range path {
			cost += prices[l]
		}
		w.Through(through)
		limit := least + rng.Int64N(20)
		within := w.Within(limit)
		if cost != least || w.Least(d, only(prices, path)) != least || !slices.Equal(through, want) {
			t.Fatalf("seed %d: a path of cost %d and costs by literal %v, want %d and %v", seed, cost, through, least, want)
		}
		if within != d {
			shrunk++
		}
		enumerate(p, sizes, prices, func(literals []int32, cost int64) {
			if got := w.Least(within, only(prices, literals)); got != cost && (cost <= limit || got != form.Forbidden) {
				t.Fatalf("seed %d: within %d the path %v costs %d, want %d", seed, limit, literals, got, cost)
			}
		})
	}
	if shrunk == 0 {
		t.Error("no diagram was filtered")
	}
}

func TestAWideBeamFindsTheCheapestPathWithinResources(t *testing.T) {
	w := NewWalker(1 << 12)
	for seed := range trial.Rounds(300) {
		rng := rand.New(rand.NewPCG(seed, 2))
		d, p, sizes := randomDiagram(rng)
		draw := func() (row []int64) {
			for range p.Unary {
				row = append(row, rng.Int64N(7)-3)
			}
			return row
		}
		prices, resources := draw(), []Resource{{draw(), -1, 1}, {draw(), rule.NoMin, 0}}
		admitted := func(literals []int32) bool {
			return resources[0].Admits(literals, 0) && resources[1].Admits(literals, 0)
		}
		want := int64(form.Forbidden)
		enumerate(p, sizes, prices, func(literals []int32, cost int64) {
			if admitted(literals) {
				want = min(want, cost)
			}
		})
		if w.Least(d, prices) == form.Forbidden {
			continue
		}
		path := make([]int32, len(sizes))
		cost, found := w.Beam(resources, 1<<11, path)
		for _, l := range path {
			cost += prices[l]
		}
		if found != (want != form.Forbidden) || found && (cost != want || !admitted(path) || w.Least(d, only(prices, path)) != want) {
			t.Fatalf("seed %d: got %v of cost %d and %t, want the cost %d", seed, path, cost, found, want)
		}
	}
}

func TestACountHasANodeForEachTotalThatMatters(t *testing.T) {
	s := form.Sum{Scope: []int{0, 1, 2, 3, 4, 5}, Sum: rule.Sum{Min: 2, Max: 2}, Penalty: form.Forbidden}
	for k := range s.Scope {
		s.Terms = append(s.Terms, rule.Term{Position: int32(k), Value: 1, Weight: 1})
	}
	b := NewBuilder(slices.Repeat([]int{2}, len(s.Scope)))
	if b.AddSum(&s, 10) || !b.AddSum(&s, 100) {
		t.Fatal("the count should fit in 100 nodes, and not in 10")
	}
	if got, want := b.Diagram(1).Nodes(), 1+2+3+3+3+2+1; got != want {
		t.Errorf("got %d nodes, want %d", got, want)
	}
}
