package diagram

import (
	"cmp"
	"math"
	"slices"

	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/solvers/internal/engines/decomposition/form"
)

// automaton reads the values of some consecutive layers, and starts in state 0.
type automaton interface {
	// step returns the state and the charge after a value of a layer, which leads to
	// that node of the next layer. After its last layer, the state is settled.
	step(layer, value int, to int32, state int64) (next, cost int64)
}

// settled is the state of a rule that will charge nothing more.
const settled = math.MinInt64

// AddTable adds a table whose scope is a list of layers. It reports false, and changes
// nothing, if that would take more nodes than the limit.
func (b *Builder) AddTable(t *form.Table, limit int) bool {
	order := make([]int, len(t.Scope))
	for k := range order {
		order[k] = k
	}
	slices.SortFunc(order, func(j, k int) int { return cmp.Compare(t.Scope[j], t.Scope[k]) })
	first, last := t.Scope[order[0]], t.Scope[order[len(order)-1]]
	a := &trie{table: t, first: first, last: last, reads: make([]bool, last-first+1), children: map[[2]int64]int64{}}
	for _, layer := range t.Scope {
		a.reads[layer-first] = true
	}
	for i := range t.Count {
		tuple, node := t.Tuple(i, len(order)), int64(0)
		for _, k := range order[:len(order)-1] {
			branch := [2]int64{node, int64(tuple[k])}
			if a.children[branch] == 0 {
				a.children[branch] = int64(len(a.children) + 1)
			}
			node = a.children[branch]
		}
		a.children[[2]int64{node, int64(tuple[order[len(order)-1]])}] = int64(i)
	}
	b.Steps += 4 * len(t.Tuples)
	return b.add(a, first, last, limit)
}

// trie follows the listed tuples of a table.
type trie struct {
	table       *form.Table
	reads       []bool
	first, last int
	// children maps a node and a value to a node, or on the last layer to a tuple.
	children map[[2]int64]int64
}

func (t *trie) step(layer, value int, _ int32, state int64) (next, cost int64) {
	if !t.reads[layer-t.first] {
		return state, 0
	}
	child, listed := t.children[[2]int64{state, int64(value)}]
	switch {
	case !listed:
		return settled, t.table.Costs[t.table.Count]
	case layer == t.last:
		return settled, t.table.Costs[child]
	}
	return child, 0
}

// AddSum is like AddTable for a sum, which has at least one term.
func (b *Builder) AddSum(s *form.Sum, limit int) bool {
	a, last := &counter{sum: s, first: len(b.sizes)}, 0
	for _, t := range s.Terms {
		a.first, last = min(a.first, s.Scope[t.Position]), max(last, s.Scope[t.Position])
	}
	for _, size := range b.sizes[a.first : last+1] {
		a.weights = append(a.weights, make([]int64, size))
	}
	for _, t := range s.Terms {
		a.weights[s.Scope[t.Position]-a.first][t.Value] = t.Weight
	}
	a.rest = make([][]interval, len(a.weights))
	a.rest[last-a.first] = make([]interval, b.width(last+1))
	for i := last - a.first; i > 0; i-- {
		for row := range slices.Chunk(b.layers[a.first+i], len(a.weights[i])) {
			reach := interval{rule.NoMax, rule.NoMin}
			for v, e := range row {
				if e.to != none {
					below, w := a.rest[i][e.to], a.weights[i][v]
					reach = interval{min(reach.low, below.low+w), max(reach.high, below.high+w)}
				}
			}
			a.rest[i-1] = append(a.rest[i-1], reach)
		}
	}
	return b.add(a, a.first, last, limit)
}

type interval struct{ low, high int64 }

// counter keeps the total of a sum so far. It charges an excess as soon as that is
// certain, and takes it off the total, so that few totals stay apart.
type counter struct {
	sum   *form.Sum
	first int
	// For each layer from the first, weights has the weight of each value, and rest
	// has the range of what can still be added after each node of the next layer.
	weights [][]int64
	rest    [][]interval
}

func (c *counter) step(layer, value int, to int32, state int64) (next, cost int64) {
	next = state + c.weights[layer-c.first][value]
	rest := c.rest[layer-c.first][to]
	switch low, high := next+rest.low, next+rest.high; {
	case low > c.sum.Max:
		next, cost = c.sum.Max-rest.low, form.Times(c.sum.Penalty, low-c.sum.Max)
	case high < c.sum.Min:
		next, cost = c.sum.Min-rest.high, form.Times(c.sum.Penalty, c.sum.Min-high)
	}
	if c.sum.Min <= next+rest.low && next+rest.high <= c.sum.Max {
		next = settled
	}
	return next, cost
}
