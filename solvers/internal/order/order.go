// Package order finds elimination orders and their pseudo-trees.
package order

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
	"github.com/monoidgen/monoidgen/solvers/internal/work"
)

// Graph is the interaction graph of a problem. Variables with one value are in
// no scope, and so have no neighbours.
type Graph struct {
	sizes    []int
	bits     []float64 // log2 of each size
	adjacent [][]int32
}

// NewGraph joins the variables of each scope pairwise.
func NewGraph(sizes []int, scopes [][]int) *Graph {
	n := len(sizes)
	g := &Graph{sizes: sizes, bits: make([]float64, n), adjacent: make([][]int32, n)}
	room, total := make([]int, n), 0
	for _, scope := range scopes {
		for _, x := range scope {
			room[x] += len(scope) - 1
			total += len(scope) - 1
		}
	}
	slab := make([]int32, total)
	for x := range n {
		g.bits[x] = math.Log2(float64(sizes[x]))
		g.adjacent[x], slab = slab[:0:room[x]], slab[room[x]:]
	}
	for _, scope := range scopes {
		for _, x := range scope {
			for _, y := range scope {
				if x != y {
					g.adjacent[x] = append(g.adjacent[x], int32(y))
				}
			}
		}
	}
	for x, list := range g.adjacent {
		slices.Sort(list)
		g.adjacent[x] = slices.Compact(list)
	}
	return g
}

// Search looks for the order with the smallest total table size. Its effort is
// counted in steps and not in time, so that it is reproducible.
type Search struct {
	graph *Graph
	seed  uint64
	tries int
	// Best is the cheapest order so far, and Steps the work spent on all.
	Best  *Tree
	Steps int64
	// Patience, if it is positive, is the number of steps after which a try is given up.
	Patience int64
}

// NewSearch starts a search whose random restarts follow from seed.
func NewSearch(g *Graph, seed uint64) *Search { return &Search{graph: g, seed: seed} }

// Improve tries further orders until about that many more steps are spent, or
// more than the tables of the best order are worth. Unless the tables are that
// small, it tries at least min-fill, the sweeps and min-degree. It returns nil if
// ctx ends, or a try runs out of patience, before any order is found.
func (s *Search) Improve(ctx context.Context, steps int64, threads int) *Tree {
	const (
		fixedTries     = 4
		entriesPerStep = 64 // a step costs as much as some eight of them
		stepsPerBatch  = 1 << 20
	)
	for stop := s.Steps + steps; ctx.Err() == nil; {
		if s.Best != nil && s.Best.Entries < entriesPerStep*float64(s.Steps) || s.Steps >= stop && (s.tries >= fixedTries || s.Best != nil && s.Patience > 0 && s.Steps > s.Patience) {
			break
		}
		batch := 1
		if s.tries >= fixedTries && threads > 1 {
			batch = max(1, int(min(stop-s.Steps, int64(threads)*stepsPerBatch)/(s.Steps/int64(s.tries))))
		}
		trees, spent := make([]*Tree, batch), make([]int64, batch)
		work.Each(ctx, threads, batch, func(_, i int) { trees[i], spent[i] = s.try(ctx, s.tries+i) })
		for i, tree := range trees {
			if s.Steps += spent[i] + 1; tree != nil && (s.Best == nil || tree.bits < s.Best.bits) {
				s.Best = tree
			}
		}
		if s.Best == nil {
			return nil
		}
		s.tries += batch
	}
	return s.Best
}

// try returns the tree of one attempt, or nil if it gave up.
func (s *Search) try(ctx context.Context, number int) (tree *Tree, steps int64) {
	var order []int
	patience := cmp.Or(s.Patience, math.MaxInt64)
	if turn := number % tuning.SweepEvery; turn == 1 || turn == 2 {
		order, steps = s.graph.sweep(rand.New(rand.NewPCG(s.seed, uint64(number-turn))), turn == 2), int64(len(s.graph.sizes))
	} else {
		e := newEliminator(s.graph, rand.New(rand.NewPCG(s.seed, uint64(number))))
		if e.byDegree = number == 3; number > 3 {
			e.noise, e.sizeWeight = []float64{0.5, 1.5, 3}[number%3], []float64{0.01, 0.3}[number%2]
		}
		if s.Best != nil {
			e.giveUp = s.Best.Entries
		}
		order = e.run(ctx, patience)
		steps = e.steps
	}
	if order == nil {
		return nil, steps
	}
	tree, more := s.graph.analyse(ctx, order, patience)
	return tree, steps + more
}

// sweep returns a breadth-first order of each component, from a variable at
// the far end of it. On a grid its frontier is one diagonal, which is a
// variable shorter if it runs one way than if it is mirrored.
func (g *Graph) sweep(rng *rand.Rand, mirrored bool) []int {
	n := len(g.sizes)
	order := make([]int, 0, n)
	visited := make([]uint8, n)
	for _, start := range rng.Perm(n) {
		if visited[start] != 0 {
			continue
		}
		first := len(order)
		for pass := uint8(1); pass <= 3; pass++ {
			order = append(order[:first], start)
			visited[start] = pass
			for i := first; i < len(order); i++ {
				reached := len(order)
				for _, y := range g.adjacent[order[i]] {
					if visited[y] != pass {
						visited[y] = pass
						order = append(order, int(y))
					}
				}
				slices.SortStableFunc(order[reached:], func(x, y int) int { return len(g.adjacent[x]) - len(g.adjacent[y]) })
				if i == first && mirrored && pass == 3 {
					slices.Reverse(order[first+1:])
				}
			}
			start = order[len(order)-1]
		}
	}
	return order
}
