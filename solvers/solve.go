package solvers

import (
	"context"
	"iter"

	"github.com/monoidgen/monoidgen/solvers/internal/seam"
)

// Solve finds the best assignments of p. When ctx ends, it returns the best
// solutions and bound so far, with a status that says so, and no error. An
// error means that the problem or the options were refused, or that an engine
// was caught in a false claim, which is a fault of this package.
func Solve[V comparable](ctx context.Context, p *Problem[V], o Options[V]) (Result[V], error) {
	r, err := solve(ctx, p.model(), o.settings())
	if err != nil {
		return Result[V]{}, err
	}
	typed := Result[V]{Status: r.status, Bound: seam.Unbox[V](r.bound), Stats: r.stats}
	for _, s := range r.solutions {
		typed.Solutions = append(typed.Solutions, Solution[V]{s.Value.(V), s.Assignment})
	}
	typed.Engines = r.engines
	if q := r.quality; q != nil {
		typed.Quality = &Quality[V]{Pessimistic: q.Pessimistic.(V), Optimistic: q.Optimistic.(V), Exact: true}
		for _, b := range q.Buckets {
			bucket := BucketQuality[V]{b.Variable, b.Loss.(V), seam.Unbox[V](b.Refinements), b.Product.(V), b.Exact}
			typed.Quality.Buckets, typed.Quality.Exact = append(typed.Quality.Buckets, bucket), typed.Quality.Exact && b.Exact
		}
	}
	return typed, nil
}

// Ties streams every assignment that reaches a best value: first one for each
// value, and then the rest. It first proves the best values, as [Solve] does. If
// the problem is refused, or ctx ends before the last assignment, the final pair
// holds the error.
func Ties[V comparable](ctx context.Context, p *Problem[V], o Options[V]) iter.Seq2[Solution[V], error] {
	return func(yield func(Solution[V], error) bool) {
		err := ties(ctx, p.model(), o.settings(), func(value seam.Value, a Assignment) bool { return yield(Solution[V]{value.(V), a}, nil) })
		if err != nil {
			yield(Solution[V]{}, err)
		}
	}
}
