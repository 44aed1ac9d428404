package order

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// contexts eliminates plainly, on an adjacency matrix.
func contexts(g *Graph, order []int) (all [][]int32, fills [][]int) {
	n := len(order)
	joined, gone := make([][]bool, n), make([]bool, n)
	for x := range joined {
		joined[x] = make([]bool, n)
		for _, y := range g.adjacent[x] {
			joined[x][y] = true
		}
	}
	around := func(x int) (list []int32) {
		for _, y := range order {
			if joined[x][y] && !gone[y] && y != x {
				list = append(list, int32(y))
			}
		}
		return list
	}
	all = make([][]int32, n)
	for _, x := range order {
		fill := make([]int, n)
		for y := range fill {
			for _, u := range around(y) {
				for _, v := range around(y) {
					if u < v && !joined[u][v] {
						fill[y]++
					}
				}
			}
		}
		all[x], gone[x], fills = around(x), true, append(fills, fill)
		for _, u := range all[x] {
			for _, v := range all[x] {
				joined[u][v] = true
			}
		}
	}
	return all, fills
}

func TestMinFillAndItsTreeMatchPlainElimination(t *testing.T) {
	for seed := range uint64(30) {
		const n = 24
		rng := rand.New(rand.NewPCG(seed, 0))
		var scopes [][]int
		for range 10 + seed {
			scopes = append(scopes, rng.Perm(n)[:1+rng.IntN(3)])
		}
		g := NewGraph(slices.Repeat([]int{2}, n), scopes)
		order := newEliminator(g, rng).run(t.Context(), math.MaxInt64)
		want, fills := contexts(g, order)
		tree, width, entries := g.Tree(t.Context(), order), 0, 0.0
		for i, x := range order {
			if slices.ContainsFunc(order[i:], func(y int) bool { return fills[i][y] < fills[i][x] }) {
				t.Fatalf("seed %d: step %d does not take the least fill", seed, i)
			}
			if got := tree.Contexts(t.Context(), 63)[x]; !slices.Equal(got, want[x]) || tree.Parent[x] != int(append(got, n)[0]) {
				t.Fatalf("seed %d: variable %d has context %v and parent %d, want %v", seed, x, got, tree.Parent[x], want[x])
			}
			width, entries = max(width, len(want[x])), entries+float64(int(2)<<len(want[x]))
		}
		if tree.Width != width || math.Abs(tree.Entries-entries) > 0.01 {
			t.Fatalf("seed %d: width %d and %g entries, want %d and %g", seed, tree.Width, tree.Entries, width, entries)
		}
	}
}

func TestAGridGetsItsShortSideForWidth(t *testing.T) {
	const short, long = 12, 30
	number := rand.New(rand.NewPCG(1, 0)).Perm(short * long)
	var scopes [][]int
	for at := range short * long {
		if at%short > 0 {
			scopes = append(scopes, []int{number[at], number[at-1]})
		}
		if at >= short {
			scopes = append(scopes, []int{number[at], number[at-short]})
		}
	}
	if tree := NewSearch(NewGraph(slices.Repeat([]int{3}, short*long), scopes), 0).Improve(t.Context(), 1e6, 2); tree.Width != short {
		t.Errorf("width %d, want %d", tree.Width, short)
	}
}
