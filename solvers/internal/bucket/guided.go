package bucket

import (
	"context"
	"maps"
	"slices"

	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// group is a mini-bucket with its product at the sampled entries: for each, one
// value for each value of the eliminated variable.
type group[V comparable] struct {
	part[V]
	product []V
}

// byResidual starts with every function alone, and keeps merging the two
// mini-buckets for which exact / μ is worst, for each variable that merging
// adds. The scheme is that of Rollon and Dechter, "New mini-bucket partitioning
// heuristics" (2010), with residuation for the error. Greed can strand a
// function, so the scope-based partition is kept if it measures no worse.
func (e *Elimination[V]) byResidual(ctx context.Context, x int) []part[V] {
	functions := e.Buckets[x].Functions
	plain := byScope(e.Net.Sizes, e.config.Limit, functions, false)
	if len(functions) > tuning.GuidedFunctions {
		return plain
	}
	alone := e.sample(ctx, x, functions)
	merged := e.mergeGreedily(ctx, x, slices.Clone(alone))
	var plainProducts, products [][]V
	for _, p := range plain {
		product := slices.Repeat([]V{e.algebra.Identity}, len(alone[0].product))
		for _, f := range p.functions {
			e.kernels.Combine(product, product, alone[slices.Index(functions, f)].product)
		}
		plainProducts = append(plainProducts, product)
	}
	var parts []part[V]
	for _, g := range merged {
		parts, products = append(parts, g.part), append(products, g.product)
	}
	if slices.Compare(e.loss(x, products...), e.loss(x, plainProducts...)) >= 0 {
		return plain
	}
	return parts
}

func (e *Elimination[V]) mergeGreedily(ctx context.Context, x int, groups []group[V]) []group[V] {
	scores := make(map[[2]int][]float64)
	for ctx.Err() == nil {
		var best [2]int
		var worst []float64
		for j, b := range groups {
			for i, a := range groups[:j] {
				pair := [2]int{i, j}
				score, known := scores[pair]
				if !known && a.functions != nil && b.functions != nil {
					score = e.scoreMerge(x, a, b)
					scores[pair] = score
				}
				if slices.Compare(score, worst) > 0 {
					best, worst = pair, score
				}
			}
		}
		if worst == nil {
			break
		}
		a, b := &groups[best[0]], &groups[best[1]]
		product := make([]V, len(a.product))
		e.kernels.Combine(product, a.product, b.product)
		*a, *b = group[V]{part[V]{scope: union(slices.Clip(a.scope), b.scope), functions: slices.Concat(a.functions, b.functions)}, product}, group[V]{}
		maps.DeleteFunc(scores, func(pair [2]int, _ []float64) bool {
			return slices.Contains(best[:], pair[0]) || slices.Contains(best[:], pair[1])
		})
	}
	return slices.DeleteFunc(groups, func(g group[V]) bool { return g.functions == nil })
}

// scoreMerge returns nil if the limit keeps two mini-buckets apart.
func (e *Elimination[V]) scoreMerge(x int, a, b group[V]) []float64 {
	if len(a.scope) < len(b.scope) {
		a, b = b, a
	}
	if _, ok := e.config.Limit.growth(e.Net.Sizes, a.scope, b.scope); !ok {
		return nil
	}
	added := len(union(slices.Clip(a.scope), b.scope)) - len(a.scope)
	score := e.loss(x, a.product, b.product)
	for k := range score {
		score[k] /= float64(added) + 0.5
	}
	return score
}

// sample returns each function alone, at the same random entries.
func (e *Elimination[V]) sample(ctx context.Context, x int, functions []*Function[V]) []group[V] {
	var scope []int
	groups := make([]group[V], len(functions))
	for i, f := range functions {
		groups[i].part, scope = part[V]{scope: f.Scope, functions: []*Function[V]{f}}, union(scope, f.Scope)
	}
	for range tuning.PartitionSamples {
		e.randomise(scope)
		if ctx.Err() == nil {
			e.settle(x, scope, functions)
		}
		for v := range e.Net.Sizes[x] {
			e.point[x] = v
			for i := range groups {
				groups[i].product = append(groups[i].product, e.valueAt(groups[i].functions, e.point))
			}
		}
	}
	return groups
}

// settle moves the point to where the mini-buckets' messages are good, since
// only there does a loss weaken the bound: each variable in turn takes the value
// that is best if each function may choose its own value of x.
func (e *Elimination[V]) settle(x int, scope []int, functions []*Function[V]) {
	g := e.algebra
	for _, y := range scope {
		start, best, choice := e.point[y], g.Bottom, e.point[y]
		for k := 0; k < e.Net.Sizes[y] && y != x; k++ {
			e.point[y] = (start + k) % e.Net.Sizes[y]
			total := g.Identity
			for i, f := range functions {
				if slices.Contains(f.Scope, y) {
					total = g.Combine(total, e.messageAt(x, functions[i:i+1]))
				}
			}
			if g.Better(total, best) {
				best, choice = total, e.point[y]
			}
		}
		e.point[y] = choice
	}
}

// messageAt returns the entry at the point of the message of some functions.
func (e *Elimination[V]) messageAt(x int, functions []*Function[V]) V {
	join := e.algebra.Bottom
	for e.point[x] = range e.Net.Sizes[x] {
		join = e.algebra.Join(join, e.valueAt(functions, e.point))
	}
	return join
}

func (e *Elimination[V]) randomise(scope []int) {
	for _, y := range scope {
		e.point[y] = e.rng.IntN(e.Net.Sizes[y])
	}
}

// loss adds up exact / μ over the samples of some mini-buckets. Losses compare
// lexicographically: first by how often keeping them apart hides bottom, then by
// the loss in each summed part, then by how often anything is lost.
func (e *Elimination[V]) loss(x int, products ...[]V) []float64 {
	g, values := e.algebra, e.Net.Sizes[x]
	costs := make([]int64, len(g.Sums.Names))
	loss, whole := make([]float64, len(costs)+2), slices.Clone(products[0])
	for _, product := range products[1:] {
		e.kernels.Combine(whole, whole, product)
	}
	for at := 0; at < len(whole); at += values {
		exact, mu := Join(g, whole[at:at+values]), g.Identity
		for _, product := range products {
			mu = g.Combine(mu, Join(g, product[at:at+values]))
		}
		switch {
		case exact == mu:
			continue
		case exact == g.Bottom:
			loss[0]++
		case len(costs) > 0:
			g.Sums.Split(costs, g.Residual(exact, mu))
			for k, cost := range costs {
				if g.Sums.Shape == algebra.Pareto {
					k = 0
				}
				loss[1+k] += max(0, float64(cost))
			}
		}
		loss[len(loss)-1]++
	}
	return loss
}
