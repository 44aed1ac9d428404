package local

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/monoidgen/monoidgen/generated"
	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/solvers/internal/budget"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
	"github.com/monoidgen/monoidgen/solvers/internal/search"
)

// bench runs the engine alone on a problem.
type bench struct {
	*engine
	tb      testing.TB
	account *search.Account
	total   search.Report
}

func newBench(tb testing.TB, p *model.Problem) *bench {
	memory := budget.New(1 << 30)
	task := &search.Task{Problem: p, Memory: memory, Ledger: search.NewLedger(p, memory, search.Observer{}), Options: search.Options{Threads: 1}}
	return &bench{engine: newEngine(task), tb: tb, account: task.Ledger.Open("local")}
}

// until gives turns until done, which may be nil, or until the engine has retired
// or spent an effort. It returns the solutions.
func (b *bench) until(effort int64, done func([]search.Solution) bool) []search.Solution {
	b.tb.Helper()
	ledger := b.task.Ledger
	for b.total.Effort < effort && !b.total.Retired && !ledger.Over() && (done == nil || !done(ledger.Solutions())) {
		r, err := b.Turn(context.Background(), search.Turn{Effort: 1 << 17, Threads: b.task.Threads, Spent: b.total.Effort, To: b.account})
		if err != nil {
			b.tb.Fatal(err)
		}
		b.total = search.Report{Effort: b.total.Effort + r.Effort, Nodes: b.total.Nodes + r.Nodes, Retired: r.Retired}
	}
	if err := ledger.Err(); err != nil {
		b.tb.Fatal(err)
	}
	return ledger.Solutions()
}

func anyPlan(plans []search.Solution) bool { return len(plans) > 0 }

// reaches fails the test unless the search finds a plan of that cost or less.
func (b *bench) reaches(cost int64) {
	b.tb.Helper()
	g := b.task.Problem.Algebra
	enough := func(plans []search.Solution) bool { return len(plans) > 0 && g.Costs(plans[0].Value)[0] <= cost }
	if plans := b.until(plenty, enough); !enough(plans) {
		b.tb.Fatalf("found %v, want a cost of %d", search.Values(plans), cost)
	}
}

// hard stands for bottom in a list of costs.
const hard = -1

// sketch builds a problem. Its values are given as costs.
type sketch struct {
	*model.Problem
	value func(cost int64) seam.Value
}

func newSketch() sketch {
	g := seam.Of(generated.CostAlgebra())
	return sketch{&model.Problem{Algebra: g}, func(cost int64) seam.Value { return g.Sums.Build([]int64{cost}) }}
}

func (s sketch) variables(n, size int) []int {
	scope := make([]int, n)
	for i := range scope {
		scope[i] = len(s.Variables)
		s.Variables = append(s.Variables, rule.Variable{Size: size})
	}
	return scope
}

func (s sketch) add(scope []int, r rule.Rule, costs ...int64) {
	values := make([]seam.Value, len(costs))
	for i, cost := range costs {
		values[i] = s.Algebra.Bottom
		if cost != hard {
			values[i] = s.value(cost)
		}
	}
	s.Constraints = append(s.Constraints, model.Constraint{Scope: scope, Rule: r, Values: s.Algebra.NewRow(values...)})
}

func (s sketch) forbid(scope []int, tuple ...int32) {
	s.add(scope, &rule.Listing{Tuples: tuple, Count: 1}, hard, 0)
}

func (s sketch) sum(scope []int, least, most, penalty int64, weight func(k, v int) int64) {
	r := &rule.Sum{Min: least, Max: most}
	for k, x := range scope {
		for v := range s.Variables[x].Size {
			if w := weight(k, v); w != 0 {
				r.Terms = append(r.Terms, rule.Term{Position: int32(k), Value: int32(v), Weight: w})
			}
		}
	}
	s.add(scope, r, penalty)
}

// is weighs one value 1, and nonZero all values but the first.
func is(value int) func(k, v int) int64 {
	return func(_, v int) int64 {
		if v == value {
			return 1
		}
		return 0
	}
}

func nonZero(_, v int) int64 { return int64(min(v, 1)) }

func column(rows [][]int, j int) (scope []int) {
	for _, row := range rows {
		scope = append(scope, row[j])
	}
	return scope
}

// roster has a rota of two shifts that costs nothing, if the people are a multiple
// of 4 and the days of 28. A variable for each weekend says whether it is worked.
func roster(people, days int) sketch {
	s := newSketch()
	var rows [][]int
	for range people {
		row := s.variables(days, 3)
		rows = append(rows, row)
		s.sum(row, int64(days/2-1), int64(days/2+1), hard, nonZero)
		for d := range days - 1 {
			s.forbid(row[d:d+2], 2, 1)
			if d+4 <= days {
				s.sum(row[d:d+4], 1, rule.NoMax, hard, is(0))
			}
		}
		weekends := s.variables(days/7, 2)
		for w, y := range weekends {
			for _, x := range row[7*w+5 : 7*w+7] {
				s.add([]int{x, y}, &rule.Listing{Tuples: []int32{1, 0, 2, 0}, Count: 2}, hard, hard, 0)
			}
		}
		s.sum(weekends, rule.NoMin, int64(3*len(weekends)/4), hard, is(1))
	}
	for d := range days {
		for shift := 1; shift <= 2; shift++ {
			s.sum(column(rows, d), int64(people/4), rule.NoMax, 100, is(shift))
			s.sum(column(rows, d), rule.NoMin, int64(people/4), 1, is(shift))
		}
	}
	return s
}

// sites opens some of n points on a line, and serves each point from an open one.
func sites(s sketch, n int, opened int64) sketch {
	open := s.variables(n, 2)
	s.sum(open, opened, opened, hard, is(1))
	for c, x := range s.variables(n, n) {
		distances := make([]int64, n)
		for f, y := range open {
			distances[f] = int64(max(f-c, c-f))
			s.forbid([]int{x, y}, int32(f), 0)
		}
		s.add([]int{x}, rule.Table{}, distances...)
	}
	return s
}

func latinSquare(n int) sketch {
	s := newSketch()
	var rows [][]int
	for range n {
		rows = append(rows, s.variables(n, n))
	}
	for i, row := range rows {
		s.add(row, &rule.Distinct{}, hard)
		s.add(column(rows, i), &rule.Distinct{}, hard)
	}
	return s
}

// assignment gives jobs to agents who have no room to spare when job j goes to
// agent j modulo their number. That plan costs 10 a job, and no plan costs less.
func assignment(agents, jobs int) sketch {
	s, rng := newSketch(), rand.New(rand.NewPCG(1, 1))
	scope := s.variables(jobs, agents)
	sizes, capacities := make([][]int64, jobs), make([]int64, agents)
	for j, x := range scope {
		costs := make([]int64, agents)
		for i := range costs {
			sizes[j] = append(sizes[j], 1+rng.Int64N(9))
			costs[i] = 20 - sizes[j][i] + rng.Int64N(6)
		}
		own := j % agents
		sizes[j][own], costs[own] = 10, 10
		capacities[own] += 10
		s.add([]int{x}, rule.Table{}, costs...)
	}
	for i, capacity := range capacities {
		s.sum(scope, rule.NoMin, capacity, hard, func(j, v int) int64 { return is(i)(j, v) * sizes[j][i] })
	}
	return s
}
