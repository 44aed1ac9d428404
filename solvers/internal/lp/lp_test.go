package lp

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// A pair is a Program and its twin, which are edited alike. The sides of rows lie around a
// hidden point, so that most programs are feasible.
type pair struct {
	*testing.T
	rng     *rand.Rand
	p       Program
	d       dense
	hidden  []float64
	density float64
	spread  int // of the coefficients; 1 gives degenerate programs
}

func newPair(t *testing.T, seed uint64, rows, columns int) *pair {
	rng := rand.New(rand.NewPCG(seed, 1))
	w := &pair{T: t, rng: rng, density: min(0.6, (2+6*rng.Float64())/float64(rows+1)), spread: []int{1, 3, 40}[seed%3]}
	for range columns {
		w.addColumn()
	}
	for range rows {
		w.addRow()
	}
	return w
}

func (w *pair) number() float64 { return float64(w.rng.IntN(2*w.spread+1) - w.spread) }

func (w *pair) line(n int) (line []float64, entries []Entry) {
	line = make([]float64, n)
	for k := range line {
		if w.rng.Float64() < w.density {
			line[k] = w.number()
			entries = append(entries, Entry{int32(k), line[k]})
		}
	}
	return line, entries
}

// around returns limits that hold x.
func (w *pair) around(x float64) (low, high float64) {
	low, high = x-float64(w.rng.IntN(3)), x+float64(w.rng.IntN(3))
	if w.rng.IntN(6) == 0 {
		high = math.Inf(1)
	}
	return low, high
}

func (w *pair) sides(row []float64) (low, high float64) {
	low, high = w.around(dot(row, w.hidden))
	if w.rng.IntN(3) == 0 {
		low = math.Inf(-1)
	}
	return low, high
}

func (w *pair) addColumn() {
	d := &w.d
	line, entries := w.line(len(d.rows))
	x := 0.0
	if len(d.rows) == 0 {
		x = float64(w.rng.IntN(3))
	}
	lower, upper := w.around(x)
	w.hidden = append(w.hidden, x)
	d.cost, d.lower, d.upper = append(d.cost, w.number()), append(d.lower, lower), append(d.upper, upper)
	for i := range d.rows {
		d.rows[i] = append(d.rows[i], line[i])
	}
	if math.IsInf(upper, 1) && len(d.cost) > 20 {
		d.cost[len(d.cost)-1] = math.Abs(w.number())
	}
	w.p.AddColumn(d.cost[len(d.cost)-1], lower, upper, entries)
}

func (w *pair) addRow() {
	d := &w.d
	line, entries := w.line(len(d.cost))
	low, high := w.sides(line)
	d.rows, d.low, d.high = append(d.rows, line), append(d.low, low), append(d.high, high)
	w.p.AddRow(low, high, entries)
}

func (w *pair) edit() {
	d := &w.d
	i, j := w.rng.IntN(len(d.rows)), w.rng.IntN(len(d.cost))
	switch kind := w.rng.IntN(9); {
	case kind == 0:
		w.addColumn()
	case kind == 1:
		w.addRow()
	case kind == 2:
		d.cost[j] = w.number()
		w.p.SetCost(j, d.cost[j])
	case kind == 3:
		d.low[i], d.high[i] = w.sides(d.rows[i])
		w.p.SetSides(i, d.low[i], d.high[i])
	case kind == 4 && len(d.rows) > 1:
		d.rows, d.low, d.high = slices.Delete(d.rows, i, i+1), slices.Delete(d.low, i, i+1), slices.Delete(d.high, i, i+1)
		w.p.RemoveRows(func(k int) bool { return k == i })
	case kind == 5 && len(d.cost) > 1:
		for _, s := range []*[]float64{&d.cost, &d.lower, &d.upper, &w.hidden} {
			*s = slices.Delete(*s, j, j+1)
		}
		for k := range d.rows {
			d.rows[k] = slices.Delete(d.rows[k], j, j+1)
		}
		w.p.RemoveColumns(func(k int) bool { return k == j })
	default:
		d.lower[j], d.upper[j] = w.around(w.hidden[j] + float64(w.rng.IntN(8)/7))
		w.p.SetBounds(j, d.lower[j], d.upper[j])
	}
}

// solve solves in calls of the given limits, and checks the evidence for the result.
func (w *pair) solve(limits Limits) Status {
	w.Helper()
	p, d := &w.p, &w.d
	status := Unfinished
	for calls := 0; status == Unfinished; calls++ {
		if calls > 1e5 {
			w.Fatal("the solve does not end")
		}
		status = p.Solve(context.Background(), limits)
	}
	x, y := make([]float64, p.Columns()), make([]float64, p.Rows())
	for j := range x {
		x[j] = p.Value(j)
	}
	for i := range y {
		y[i] = p.Dual(i)
	}
	switch status {
	case Infeasible:
		clear(y)
		for _, e := range p.Ray() {
			y[e.Index] = e.Value
		}
		if gap := d.bound(y, 0); gap <= 0 {
			w.Fatalf("the ray has the gap %g", gap)
		}
	case CutOff:
		if bound := d.bound(y, 1); bound < limits.Cutoff-w.tolerance(true) {
			w.Fatalf("cut off at %g with the bound %g", limits.Cutoff, bound)
		}
	case Optimal:
		for j := range x {
			if x[j] < d.lower[j]-1e-6 || x[j] > d.upper[j]+1e-6 {
				w.Fatalf("column %d is %g, outside its bounds", j, x[j])
			}
		}
		for i, row := range d.rows {
			if a := dot(row, x); a < d.low[i]-1e-5 || a > d.high[i]+1e-5 || math.Abs(a-p.Activity(i)) > 1e-5 {
				w.Fatalf("row %d is %g, and is said to be %g", i, a, p.Activity(i))
			}
		}
		cost, bound := dot(d.cost, x), d.bound(y, 1)
		if max(math.Abs(cost-bound), math.Abs(cost-p.Objective())) > w.tolerance(limits.Rough) {
			w.Fatalf("the point costs %g, the duals give %g, and the objective is %g", cost, bound, p.Objective())
		}
	case Failed:
		w.Fatal("the solve failed")
	}
	return status
}

func (w *pair) tolerance(rough bool) float64 {
	if rough {
		return 2e-5 * float64(w.spread*len(w.d.cost))
	}
	return 1e-5 * float64(w.spread)
}

func TestEditedProgramsAgreeWithTheDenseTwin(t *testing.T) {
	seen := map[Status]int{}
	for seed := range uint64(600) {
		w := newPair(t, seed, 1+int(seed%13), 1+int(seed%17))
		for step := range 25 {
			want, optimum := w.d.solve()
			limits := Limits{Effort: int64(w.rng.IntN(2)), Rough: w.rng.IntN(2) == 0}
			if want == Optimal && w.rng.IntN(4) == 0 {
				limits.Cutoff, limits.HasCutoff = optimum+w.number()+0.5, true
			}
			got := w.solve(limits)
			seen[got]++
			if got == CutOff && optimum > limits.Cutoff {
				continue
			}
			if got != want || got == Optimal && math.Abs(w.p.Objective()-optimum) > w.tolerance(limits.Rough) {
				t.Fatalf("seed %d, step %d: status %d at %g, want %d at %g", seed, step, got, w.p.Objective(), want, optimum)
			}
			for range 1 + w.rng.IntN(3) {
				w.edit()
				if w.rng.IntN(5) == 0 {
					w.p.Solve(context.Background(), Limits{Effort: 1})
				}
			}
		}
	}
	for _, status := range []Status{Optimal, Infeasible, CutOff, Unbounded} {
		if seen[status] < 100 {
			t.Errorf("only %d solves ended with status %d", seen[status], status)
		}
	}
}

func TestLargeProgramsComeWithEvidence(t *testing.T) {
	optimal := 0
	for seed := range uint64(12) {
		w := newPair(t, seed, 150+20*int(seed), 400)
		for range 15 {
			if w.solve(Limits{Rough: seed%2 == 0}) == Optimal {
				optimal++
			}
			for range 6 {
				w.edit()
			}
		}
	}
	if optimal < 40 {
		t.Errorf("only %d solves ended optimal", optimal)
	}
}

func TestFixingAndFreeingMostColumns(t *testing.T) {
	parked := 0
	for seed := range uint64(30) {
		w := &pair{T: t, rng: rand.New(rand.NewPCG(seed, 2)), density: 0.3, spread: 5}
		for range 12 {
			w.addRow()
		}
		for range 90 {
			w.addColumn()
		}
		for step := range 120 {
			for j := range w.d.cost {
				if step%40 == 0 || j < 20 && w.rng.IntN(3) == 0 {
					w.d.lower[j], w.d.upper[j] = 0, float64(w.rng.IntN(5)/4+max(0, 20-j)*w.rng.IntN(2))
					w.p.SetBounds(j, 0, w.d.upper[j])
				}
			}
			if w.solve(Limits{Rough: seed%2 == 0}) != Optimal {
				continue
			}
			parked += min(len(w.p.parked), 1)
			for j, want := range w.d.cost {
				for i, row := range w.d.rows {
					want -= w.p.Dual(i) * row[j]
				}
				if got := w.p.ReducedCost(j); math.Abs(got-want) > 1e-3 {
					t.Fatalf("seed %d: column %d has the reduced cost %g, want %g", seed, j, got, want)
				}
			}
		}
	}
	if parked < 500 {
		t.Errorf("only %d solves had parked columns", parked)
	}
}

func TestProbesMatchSolvesAndChangeNothing(t *testing.T) {
	for seed := range uint64(200) {
		w := newPair(t, seed, 12, 16)
		if w.solve(Limits{}) != Optimal {
			continue
		}
		before := w.p.Objective()
		for j, lower := range w.d.lower {
			upper := w.d.upper[j]
			w.d.upper[j] = lower
			status, want := w.d.solve()
			w.d.upper[j] = upper
			if status == Infeasible {
				want = math.Inf(1)
			}
			got := w.p.Probe(context.Background(), j, lower, lower, math.Inf(1), 50)
			if got != want && math.Abs(got-want) > w.tolerance(true) {
				t.Fatalf("seed %d, column %d: the probe gives %g, want %g", seed, j, got, want)
			}
		}
		pivots := w.p.Iterations()
		if w.solve(Limits{}) != Optimal || w.p.Iterations() != pivots || math.Abs(w.p.Objective()-before) > 1e-9 {
			t.Fatalf("seed %d: the probes changed the program", seed)
		}
	}
}

func TestInverseRowsInvertTheBasis(t *testing.T) {
	for seed := range uint64(50) {
		w := newPair(t, seed, 30, 40)
		w.solve(Limits{})
		for j := range w.p.Columns() {
			if !w.p.IsBasic(j) {
				continue
			}
			y := w.p.InverseRow(nil, j)
			for k := range w.p.Columns() {
				sum := 0.0
				for _, e := range y {
					sum += e.Value * w.d.rows[e.Index][k]
				}
				if k == j {
					sum--
				}
				if w.p.IsBasic(k) && math.Abs(sum) > 1e-7 {
					t.Fatalf("seed %d: row %d is off by %g at column %d", seed, j, sum, k)
				}
			}
		}
	}
}

func TestAnEndedContextStopsASolve(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	w := newPair(t, 1, 200, 400)
	if status := w.p.Solve(ctx, Limits{}); status != Unfinished || w.p.Iterations() > 16 {
		t.Errorf("status %d after %d pivots", status, w.p.Iterations())
	}
}

func TestAnEmptyProgramIsOptimal(t *testing.T) {
	var p Program
	if status := p.Solve(context.Background(), Limits{}); status != Optimal || p.Objective() != 0 {
		t.Errorf("status %d at %g", status, p.Objective())
	}
}
