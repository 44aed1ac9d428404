package order

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/heap"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// eliminator builds a min-fill or min-degree order. It keeps every fill count
// up to date as edges come and go, after Kask, Gelfand, Otten and Dechter,
// "Pushing the power of stochastic greedy ordering schemes" (2011).
type eliminator struct {
	graph      *Graph
	rng        *rand.Rand
	byDegree   bool
	noise      float64 // the scale of the random term in a score
	sizeWeight float64 // the weight of log2(table size) in a score
	giveUp     float64 // the total table size that is not worth finishing
	steps      int64

	adjacent [][]int32 // may still list eliminated variables
	gone     []bool
	degree   []int32
	fill     []int64   // missing edges among the neighbours
	bits     []float64 // log2 of the size of the table that eliminating builds
	jitter   []float64
	mark     []int32
	stamp    int32
	dirty    []int32
	isDirty  []bool
	queue    heap.Min
}

func newEliminator(g *Graph, rng *rand.Rand) *eliminator {
	n := len(g.sizes)
	e := &eliminator{
		graph: g, rng: rng, noise: 0.001, sizeWeight: 0.01, giveUp: math.Inf(1),
		adjacent: make([][]int32, n), gone: make([]bool, n), degree: make([]int32, n), fill: make([]int64, n),
		bits: slices.Clone(g.bits), jitter: make([]float64, n), mark: make([]int32, n), isDirty: make([]bool, n),
		queue: heap.New(n),
	}
	total := 0
	for _, list := range g.adjacent {
		total += 2 * len(list)
	}
	slab := make([]int32, total)
	for x, list := range g.adjacent {
		d := len(list)
		e.adjacent[x], slab = append(slab[:0:2*d], list...), slab[2*d:]
		e.degree[x], e.fill[x] = int32(d), int64(d)*int64(d-1)/2
		for _, y := range list {
			e.bits[x] += g.bits[y]
		}
	}
	e.steps = int64(total + 16*n)
	return e
}

// run returns the order, or nil if it gave up or ctx ended.
func (e *eliminator) run(ctx context.Context, patience int64) []int {
	n := len(e.gone)
	if !e.discountTriangles(ctx) {
		return nil
	}
	for x := range int32(n) {
		e.jitter[x] = e.rng.Float64() * e.noise
		e.queue.Set(x, e.score(x))
	}
	order := make([]int, 0, n)
	for entries := 0.0; len(order) < n; {
		x := e.queue.Pop()
		if entries += math.Exp2(e.bits[x]); entries > e.giveUp || e.steps > patience || ctx.Err() != nil {
			return nil
		}
		if e.degree[x] > tuning.HopelessDegree {
			return e.finishByDegree(order)
		}
		e.eliminate(x)
		order = append(order, int(x))
	}
	return order
}

func (e *eliminator) score(x int32) float64 {
	if e.byDegree {
		return e.bits[x] + e.jitter[x]
	}
	if e.fill[x] == 0 { // eliminating x costs nothing that is not owed anyway
		return -1 / (1 + e.bits[x] + e.jitter[x])
	}
	return float64(e.fill[x]) + e.sizeWeight*e.bits[x] + e.jitter[x]
}

// discountTriangles visits each edge from its end of higher degree, so that a
// hub's list is not scanned once for each spoke.
func (e *eliminator) discountTriangles(ctx context.Context) bool {
	for x, list := range e.adjacent {
		if ctx.Err() != nil {
			return false
		}
		e.markAll(list)
		for _, y := range list {
			if e.degree[y] > e.degree[x] || e.degree[y] == e.degree[x] && int(y) > x {
				continue
			}
			e.steps += int64(e.degree[y])
			for _, z := range e.adjacent[y] {
				if e.mark[z] == e.stamp {
					e.fill[z]--
				}
			}
		}
	}
	return true
}

func (e *eliminator) markAll(list []int32) {
	e.stamp++
	for _, y := range list {
		e.mark[y] = e.stamp
	}
	e.steps += int64(len(list))
}

// neighbours returns the neighbours of x that remain.
func (e *eliminator) neighbours(x int32) []int32 {
	if len(e.adjacent[x]) != int(e.degree[x]) {
		e.adjacent[x] = slices.DeleteFunc(e.adjacent[x], func(y int32) bool { return e.gone[y] })
	}
	return e.adjacent[x]
}

func (e *eliminator) eliminate(x int32) {
	around := e.neighbours(x)
	for i := 0; e.fill[x] > 0; i++ {
		u := around[i]
		e.markAll(e.neighbours(u))
		for _, v := range around[i+1:] {
			if e.mark[v] != e.stamp {
				e.connect(u, v)
			}
		}
	}
	e.gone[x] = true
	for _, u := range around {
		e.fill[u] -= int64(e.degree[u] - e.degree[x])
		e.degree[u]--
		e.bits[u] -= e.graph.bits[x]
		e.touch(u)
	}
	for _, u := range e.dirty {
		if e.isDirty[u] = false; !e.gone[u] {
			e.queue.Set(u, e.score(u))
		}
	}
	e.steps += 8 * int64(len(e.dirty)+1)
	e.dirty = e.dirty[:0]
}

// connect adds the edge from u, whose neighbours are marked, to v.
func (e *eliminator) connect(u, v int32) {
	var common int32
	for _, w := range e.neighbours(v) {
		if e.mark[w] == e.stamp {
			common++
			e.fill[w]--
			e.touch(w)
		}
	}
	e.steps += int64(e.degree[v])
	e.mark[v] = e.stamp
	for _, ends := range [2][2]int32{{u, v}, {v, u}} {
		from, to := ends[0], ends[1]
		e.fill[from] += int64(e.degree[from] - common)
		e.adjacent[from] = append(e.adjacent[from], to)
		e.degree[from]++
		e.bits[from] += e.graph.bits[to]
	}
}

func (e *eliminator) touch(x int32) {
	if !e.isDirty[x] {
		e.isDirty[x] = true
		e.dirty = append(e.dirty, x)
	}
}

func (e *eliminator) finishByDegree(order []int) []int {
	done := len(order)
	for x, gone := range e.gone {
		if !gone {
			order = append(order, x)
		}
	}
	slices.SortStableFunc(order[done:], func(x, y int) int { return cmp.Compare(e.degree[x], e.degree[y]) })
	return order
}
