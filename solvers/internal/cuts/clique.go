package cuts

import (
	"cmp"
	"slices"
)

// A Graph says which literals exclude each other. A literal is a variable times two, plus one
// if it is negated.
type Graph struct {
	// Effort counts the work done, in about nanoseconds.
	Effort int64

	pairs  [][2]int32 // those not yet indexed
	starts []int32    // of each literal's neighbours
	// neighbours has literals, and the complemented numbers of groups.
	neighbours []int32
	groups     [][]int32

	stamps            []int64
	stamp             int64
	seeds, candidates []int32
	used              []bool
}

// AddPair says that two literals are never both true.
func (g *Graph) AddPair(a, b int32) { g.pairs = append(g.pairs, [2]int32{a, b}, [2]int32{b, a}) }

// AddGroup says that no two of some literals are true. It keeps the slice.
func (g *Graph) AddGroup(literals []int32) {
	for _, l := range literals {
		g.pairs = append(g.pairs, [2]int32{l, int32(^len(g.groups))})
	}
	g.groups = append(g.groups, literals)
}

// Index ends the additions. All their variables are below the given number.
func (g *Graph) Index(variables int) {
	g.starts, g.neighbours = make([]int32, 2*variables+1), make([]int32, len(g.pairs))
	for _, p := range g.pairs {
		g.starts[p[0]]++
	}
	for l := 1; l < len(g.starts); l++ {
		g.starts[l] += g.starts[l-1]
	}
	for _, p := range g.pairs {
		g.starts[p[0]]--
		g.neighbours[g.starts[p[0]]] = p[1]
	}
	g.Effort += int64(15*len(g.pairs) + 10*variables)
	g.pairs, g.stamps, g.used = nil, make([]int64, 2*variables), make([]bool, 2*variables)
}

// Bytes estimates the memory in use.
func (g *Graph) Bytes() int64 { return int64(8*len(g.neighbours) + 13*len(g.starts)) }

func (g *Graph) around(l int32) []int32 { return g.neighbours[g.starts[l]:g.starts[l+1]] }

// Degree returns the number of pairs and groups that have a literal of a variable.
func (g *Graph) Degree(x int32) int {
	if 2*int(x)+2 >= len(g.starts) {
		return 0
	}
	return int(g.starts[2*x+2] - g.starts[2*x])
}

func valueOf(point []float64, l int32) float64 {
	if l&1 == 1 {
		return 1 - point[l>>1]
	}
	return point[l>>1]
}

// Broken yields cliques around the pairs that the point breaks. It looks from the given
// variables, and so finds every pair in which one of those has a positive literal. It takes
// into a clique only literals that are open.
func (g *Graph) Broken(point []float64, variables []int32, open func(l int32) bool, yield func(Row) bool) {
	g.seeds = g.seeds[:0]
	defer g.release()
	for _, x := range variables {
		for l := 2 * x; l <= 2*x+1; l++ {
			room := 1 + integral - valueOf(point, l)
			if room >= 1 {
				continue
			}
			g.Effort += int64(4 + 2*len(g.around(l)))
			for _, other := range g.around(l) {
				if other < 0 || valueOf(point, other) <= room || g.used[l] && g.used[other] {
					continue
				}
				if !yield(g.row(g.grow(point, []int32{l, other}, open, 0))) {
					return
				}
			}
		}
	}
}

// Cliques yields cliques that the point breaks, grown greedily from each literal of the given
// variables that is fractional, until Effort reaches stop.
func (g *Graph) Cliques(point []float64, variables []int32, open func(l int32) bool, stop int64, yield func(Row) bool) {
	g.seeds = g.seeds[:0]
	defer g.release()
	for _, x := range variables {
		for l := 2 * x; l <= 2*x+1 && g.Effort < stop; l++ {
			if v := valueOf(point, l); v < integral || v > 1-integral || g.used[l] {
				continue
			}
			if clique := g.grow(point, []int32{l}, open, 1.02); clique != nil && !yield(g.row(clique)) {
				return
			}
		}
	}
}

func (g *Graph) release() {
	for _, l := range g.seeds {
		g.used[l] = false
	}
}

// visit calls f for each neighbour of l, perhaps more than once.
func (g *Graph) visit(l int32, f func(other int32)) {
	for _, other := range g.around(l) {
		if other >= 0 {
			f(other)
			continue
		}
		for _, member := range g.groups[^other] {
			f(member)
		}
		g.Effort += int64(2 * len(g.groups[^other]))
	}
	g.Effort += int64(10 + 2*len(g.around(l)))
}

// keepNeighbours returns the candidates that l excludes.
func (g *Graph) keepNeighbours(candidates []int32, l int32) []int32 {
	g.stamp++
	g.visit(l, func(other int32) { g.stamps[other] = g.stamp })
	g.Effort += int64(2 * len(candidates))
	return slices.DeleteFunc(candidates, func(c int32) bool { return g.stamps[c] != g.stamp || c>>1 == l>>1 })
}

// grow extends a clique by the literals of the highest value, and then by some of value 0. It
// returns nil if the values add up to less than least.
func (g *Graph) grow(point []float64, clique []int32, open func(l int32) bool, least float64) []int32 {
	const mostLifted = 32
	first, candidates := clique[0], g.candidates[:0]
	g.stamp++
	g.visit(first, func(other int32) {
		if g.stamps[other] != g.stamp && other>>1 != first>>1 {
			g.stamps[other], candidates = g.stamp, append(candidates, other)
		}
	})
	g.candidates = candidates
	total := valueOf(point, first)
	for _, l := range clique[1:] {
		candidates, total = g.keepNeighbours(candidates, l), total+valueOf(point, l)
	}
	candidates = slices.DeleteFunc(candidates, func(c int32) bool { return !open(c) })
	for lifted := 0; len(candidates) > 0 && lifted < mostLifted; {
		l := slices.MaxFunc(candidates, func(a, b int32) int { return cmp.Compare(valueOf(point, a), valueOf(point, b)) })
		g.Effort += int64(8 * len(candidates))
		if valueOf(point, l) < integral {
			if total < least {
				return nil
			}
			lifted++
		}
		clique, total = append(clique, l), total+valueOf(point, l)
		candidates = g.keepNeighbours(candidates, l)
	}
	if total < least {
		return nil
	}
	return clique
}

// row states a clique, and marks its literals as used.
func (g *Graph) row(clique []int32) Row {
	terms, bound := make([]Term, len(clique)), int64(1)
	for k, l := range clique {
		terms[k], bound = Term{l >> 1, 1 - 2*int64(l&1)}, bound-int64(l&1)
		g.used[l], g.seeds = true, append(g.seeds, l)
	}
	g.Effort += int64(100 + 30*len(clique))
	return AtMost(terms, bound)
}
