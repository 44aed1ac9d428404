package bucket

import (
	"context"
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
	"github.com/monoidgen/monoidgen/solvers/internal/order"
)

// Limit bounds a mini-bucket, the eliminated variable included. A zero field
// is no bound.
type Limit struct{ Variables, Entries int }

// part is a mini-bucket.
type part[V comparable] struct {
	scope     []int
	functions []*Function[V]
	message   *Function[V]
}

// growth returns the factor by which a product over scope grows when it takes
// in extra, and whether the limit allows that. A function over too many
// variables stands alone; one that is only too large takes in what it covers.
func (l Limit) growth(sizes, scope, extra []int) (factor float64, ok bool) {
	variables, factor := len(scope), 1.0
	for _, y := range extra {
		if !slices.Contains(scope, y) {
			variables++
			factor *= float64(sizes[y])
		}
	}
	return factor, (l.Variables == 0 || variables <= l.Variables) &&
		(l.Entries == 0 || factor == 1 || factor*float64(costnet.Size(sizes, scope)) <= float64(l.Entries))
}

func union(scope, extra []int) []int {
	for _, y := range extra {
		if !slices.Contains(scope, y) {
			scope = append(scope, y)
		}
	}
	return scope
}

// byScope takes the functions widest first, and puts each in the mini-bucket
// that it enlarges least. With coveredOnly, none may be enlarged at all.
func byScope[V comparable](sizes []int, limit Limit, functions []*Function[V], coveredOnly bool) []part[V] {
	functions = slices.Clone(functions)
	slices.SortStableFunc(functions, func(a, b *Function[V]) int { return len(b.Scope) - len(a.Scope) })
	var parts []part[V]
	for _, f := range functions {
		best, least := -1, 0.0
		for i := range parts {
			factor, ok := limit.growth(sizes, parts[i].scope, f.Scope)
			if ok && (factor == 1 || !coveredOnly) && (best < 0 || factor < least) {
				best, least = i, factor
			}
		}
		if best < 0 {
			best, parts = len(parts), append(parts, part[V]{})
		}
		p := &parts[best]
		p.scope, p.functions = union(p.scope, f.Scope), append(p.functions, f)
	}
	return parts
}

// whole returns the bucket as one mini-bucket, if the limit allows.
func whole[V comparable](sizes []int, limit Limit, functions []*Function[V]) (parts []part[V], ok bool) {
	if len(functions) == 0 {
		return nil, true
	}
	scope := append(make([]int, 0, len(functions[0].Scope)+2), functions[0].Scope...)
	for _, f := range functions[1:] {
		if _, ok := limit.growth(sizes, scope, f.Scope); !ok {
			return nil, false
		}
		scope = union(scope, f.Scope)
	}
	return []part[V]{{scope: scope, functions: functions}}, true
}

func (e *Elimination[V]) partition(ctx context.Context, x int) []part[V] {
	functions := e.Buckets[x].Functions
	if parts, ok := whole(e.Net.Sizes, e.config.Limit, functions); ok {
		return parts
	}
	if e.config.ByResidual {
		return e.byResidual(ctx, x)
	}
	return byScope(e.Net.Sizes, e.config.Limit, functions, false)
}

// Forecast is what a limit leads to under the scope-based partitioner.
type Forecast struct {
	// Stored counts the entries of the messages, and Work those of the products.
	Stored, Work float64
	Messages     int
	// Exact says that no bucket is split.
	Exact bool
}

// Bytes returns the memory of the messages, given that of an entry.
func (f Forecast) Bytes(perEntry int64) float64 {
	return f.Stored*float64(perEntry) + float64(f.Messages)*bytesPerFunction
}

// Foresee runs mini-bucket elimination on the scopes alone. It stops early if
// ctx ends.
func Foresee(ctx context.Context, sizes []int, scopes [][]int, tree *order.Tree, limit Limit) Forecast {
	type outline = Function[struct{}]
	buckets := make([][]*outline, len(sizes)+1)
	place := func(scope []int) {
		x := home(tree, scope)
		buckets[x] = append(buckets[x], &outline{Table: costnet.Table[struct{}]{Scope: scope}})
	}
	for _, scope := range scopes {
		place(scope)
	}
	forecast := Forecast{Exact: true}
	for _, x := range tree.Order {
		if ctx.Err() != nil {
			break
		}
		parts, ok := whole(sizes, limit, buckets[x])
		if !ok {
			parts = byScope(sizes, limit, buckets[x], false)
		}
		forecast.Exact = forecast.Exact && len(parts) <= 1
		for _, p := range parts {
			scope := slices.DeleteFunc(p.scope, func(y int) bool { return y == x })
			size := float64(costnet.Size(sizes, scope))
			forecast.Stored += size
			forecast.Work += size * float64(sizes[x])
			forecast.Messages++
			place(scope)
		}
		buckets[x] = nil
	}
	return forecast
}
