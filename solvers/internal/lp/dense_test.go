package lp

import (
	"math"
	"slices"
)

// dense is the plain twin of Program: a statement of the program, solved from nothing on a
// full tableau by Bland's rule. Lower bounds are finite.
type dense struct {
	cost, lower, upper []float64
	rows               [][]float64
	low, high          []float64
}

// solve returns the status and the optimum.
func (d *dense) solve() (Status, float64) {
	// Every limit becomes a·z ≤ b, over z = x - lower ≥ 0.
	n := len(d.cost)
	var limits [][]float64
	limit := func(row []float64, sign, side float64) {
		if math.IsInf(side, 0) {
			return
		}
		line := make([]float64, n+1)
		line[n] = sign * (side - dot(row, d.lower))
		for j, a := range row {
			line[j] = sign * a
		}
		limits = append(limits, line)
	}
	for i, row := range d.rows {
		limit(row, 1, d.high[i])
		limit(row, -1, d.low[i])
	}
	for j := range n {
		unit := make([]float64, n)
		unit[j] = 1
		limit(unit, 1, d.upper[j])
	}
	// The columns are z, the slacks, one artificial variable and the right-hand side. The last
	// two lines are the objective and that of the first phase.
	m := len(limits)
	artificial, side := n+m, n+m+1
	t, basis, worst := make([][]float64, m+2), make([]int, m), -1
	for i := range t {
		t[i] = make([]float64, side+1)
	}
	for i, line := range limits {
		copy(t[i], line[:n])
		t[i][n+i], t[i][artificial], t[i][side], basis[i] = 1, -1, line[n], n+i
		if line[n] < 0 && (worst < 0 || line[n] < t[worst][side]) {
			worst = i
		}
	}
	copy(t[m], d.cost)
	t[m+1][artificial] = 1
	pivot := func(i, j int) {
		scale := t[i][j]
		for k := range t[i] {
			t[i][k] /= scale
		}
		for other, line := range t {
			if times := line[j]; other != i && times != 0 {
				for k := range line {
					line[k] -= times * t[i][k]
				}
			}
		}
		basis[i] = j
	}
	minimise := func(objective []float64) bool {
		for {
			j := slices.IndexFunc(objective[:artificial], func(c float64) bool { return c < -1e-8 })
			if j < 0 {
				return true
			}
			best, ratio := -1, math.Inf(1)
			for i := range m {
				r := t[i][side] / t[i][j]
				if t[i][j] > 1e-8 && (r < ratio-1e-10 || r < ratio+1e-10 && basis[i] < basis[best]) {
					best, ratio = i, r
				}
			}
			if best < 0 {
				return false
			}
			pivot(best, j)
		}
	}
	if worst >= 0 {
		pivot(worst, artificial)
		minimise(t[m+1])
		if t[m+1][side] < -1e-7 {
			return Infeasible, 0
		}
		if i := slices.Index(basis, artificial); i >= 0 {
			pivot(i, slices.IndexFunc(t[i][:artificial], func(a float64) bool { return math.Abs(a) > 1e-7 }))
		}
	}
	if !minimise(t[m]) {
		return Unbounded, 0
	}
	return Optimal, dot(d.cost, d.lower) - t[m][side]
}

func dot(a, b []float64) float64 {
	sum := 0.0
	for k, x := range a {
		sum += x * b[k]
	}
	return sum
}

// bound returns the lower bound that multipliers of the rows give for a multiple of the costs.
func (d *dense) bound(y []float64, times float64) float64 {
	least := func(a, lower, upper float64) float64 {
		x := lower
		if a < 0 {
			x = upper
		}
		if math.IsInf(x, 0) && math.Abs(a) < 1e-4 {
			return 0
		}
		return a * x
	}
	sum := 0.0
	for i := range d.rows {
		sum += least(y[i], d.low[i], d.high[i])
	}
	for j, c := range d.cost {
		c *= times
		for i, row := range d.rows {
			c -= y[i] * row[j]
		}
		sum += least(c, d.lower[j], d.upper[j])
	}
	return sum
}
