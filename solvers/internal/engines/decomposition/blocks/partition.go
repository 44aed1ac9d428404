package blocks

import (
	"cmp"
	"math"
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/engines/decomposition/form"
)

// groups is a union-find structure. A root holds minus the size of its group.
type groups []int

func (g groups) root(x int) int {
	for g[x] >= 0 {
		x = g[x]
	}
	return x
}

// join merges the groups of a scope, and returns the size of the result.
func (g groups) join(scope []int) int {
	a := g.root(scope[0])
	for _, x := range scope[1:] {
		if b := g.root(x); a != b {
			if g[b] < g[a] {
				a, b = b, a
			}
			g[a], g[b] = g[a]+g[b], a
		}
	}
	return -g[a]
}

// partition returns the variables of each block. Tables and hard sums tie their
// variables together, those with the fewest first. The rules of one size are passed over
// if they would make a block of more than half of the variables.
func partition(p *form.Problem) (blocks [][]int) {
	bySize := map[int][][]int{}
	var sizes []int
	tie := func(scope []int) {
		if bySize[len(scope)] == nil {
			sizes = append(sizes, len(scope))
		}
		bySize[len(scope)] = append(bySize[len(scope)], scope)
	}
	for _, t := range p.Tables {
		tie(t.Scope)
	}
	for _, s := range p.Sums {
		if s.Penalty == form.Forbidden {
			tie(s.Scope)
		}
	}
	slices.Sort(sizes)
	tied := slices.Repeat(groups{-1}, p.Variables())
	for _, size := range sizes {
		tried := slices.Clone(tied)
		if !slices.ContainsFunc(bySize[size], func(scope []int) bool { return 2*tried.join(scope) > len(tied) }) {
			tied = tried
		}
	}
	number := make([]int, len(tied)) // of a root's block, from 1
	for x := range tied {
		root := tied.root(x)
		if number[root] == 0 {
			blocks = append(blocks, nil)
			number[root] = len(blocks)
		}
		blocks[number[root]-1] = append(blocks[number[root]-1], x)
	}
	return blocks
}

// arrange orders the variables of each block for its diagram. They keep the order in
// which they were declared, but one that is far from those that it shares tables with,
// as a helper variable often is, moves among them.
func arrange(p *form.Problem, blocks [][]int, blockOf []int) {
	place, neighbours := make([]float64, p.Variables()), make([][]int, p.Variables())
	for _, block := range blocks {
		for i, x := range block {
			place[x] = float64(i)
		}
	}
	for _, t := range p.Tables {
		for k, x := range t.Scope[1:] {
			if y := t.Scope[k]; blockOf[x] == blockOf[y] {
				neighbours[x], neighbours[y] = append(neighbours[x], y), append(neighbours[y], x)
			}
		}
	}
	byPlace := func(x, y int) int { return cmp.Compare(place[x], place[y]) }
	for x, near := range neighbours {
		if len(near) == 0 {
			continue
		}
		slices.SortFunc(near, byPlace)
		among := place[near[len(near)/2]] + 0.5
		var before, after float64
		for _, y := range near {
			before, after = before+math.Abs(place[x]-place[y]), after+math.Abs(among-place[y])
		}
		if 2*after < before {
			place[x] = among
		}
	}
	for _, block := range blocks {
		slices.SortStableFunc(block, byPlace)
	}
}
