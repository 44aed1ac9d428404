package solvers

import (
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/monoidgen/monoidgen/internal/rule"
)

// maxCalls bounds the number of assignments that a function is called on.
const maxCalls = 1 << 24

// Unary gives each value of x the value that f returns for it.
func Unary[V, A comparable](name string, x Var[A], f func(A) V) Constraint[V] {
	return tabulate(name, []ref{x.ref}, f == nil, func(at []int) V { return f(x.at(at[0])) })
}

// Binary gives each assignment of x and y the value that f returns for it.
func Binary[V, A, B comparable](name string, x Var[A], y Var[B], f func(A, B) V) Constraint[V] {
	return tabulate(name, []ref{x.ref, y.ref}, f == nil, func(at []int) V { return f(x.at(at[0]), y.at(at[1])) })
}

// Ternary gives each assignment of x, y and z the value that f returns for it.
func Ternary[V, A, B, C comparable](name string, x Var[A], y Var[B], z Var[C], f func(A, B, C) V) Constraint[V] {
	return tabulate(name, []ref{x.ref, y.ref, z.ref}, f == nil, func(at []int) V {
		return f(x.at(at[0]), y.at(at[1]), z.at(at[2]))
	})
}

// Func gives each assignment of scope the value that f returns for it. The
// slice that f receives is reused.
//
// Like [Unary], [Binary] and [Ternary], Func calls f at once on every
// assignment and keeps the results. It refuses a scope with more than 2²⁴
// assignments; [Sparse], [AllDifferent] and [AtMost] have no such limit.
func Func[V, T comparable](name string, scope []Var[T], f func([]T) V) Constraint[V] {
	values := make([]T, len(scope))
	return tabulate(name, refs(scope), f == nil, func(at []int) V {
		for i, x := range scope {
			values[i] = x.at(at[i])
		}
		return f(values)
	})
}

func tabulate[V comparable](name string, scope []ref, missing bool, price func(at []int) V) Constraint[V] {
	d, size := newFunction(name, scope, missing)
	values, at := make([]V, size), make([]int, len(scope))
	if size > 0 {
		over := d.scope().Alone()
		for i := range values {
			values[i] = price(at)
			over.Next(at)
		}
	}
	return withValues(d, values...)
}

// newFunction starts a table that a function will fill, and returns its size: 0 if
// it has a fault.
func newFunction(name string, scope []ref, missing bool) (draft, int) {
	d := newDraft(name, scope)
	d.stated.Rule = rule.Table{}
	switch {
	case d.err != nil:
		return d, 0
	case missing:
		return d.failed(errors.New("its function is nil")), 0
	case assignments(scope) > maxCalls:
		return d.failed(fmt.Errorf("its %d variables have %.3g assignments, and a function may have %d: "+
			"split it, or use Sparse, AllDifferent, AtMost or Capacity", len(scope), assignments(scope), maxCalls)), 0
	}
	return d, int(assignments(scope))
}

// assignments counts the assignments of a scope, exactly up to 2⁵³.
func assignments(scope []ref) float64 {
	size := 1.0
	for _, x := range scope {
		size *= float64(x.size())
	}
	return size
}

// Table lists the value of every assignment of scope, with the last variable
// changing fastest. With an empty scope it is a constant.
func Table[V, T comparable](name string, scope []Var[T], values []V) Constraint[V] {
	return withValues(newTable(name, refs(scope), len(values)), append([]V{}, values...)...)
}

func newTable(name string, scope []ref, values int) draft {
	d := newDraft(name, scope)
	d.stated.Rule = rule.Table{}
	if d.err == nil && assignments(scope) != float64(values) {
		return d.failed(fmt.Errorf("it has %d values for %.15g assignments", values, assignments(scope)))
	}
	return d
}

// Row is one assignment of a [Sparse] constraint's scope, with its value.
type Row[V, T comparable] struct {
	Tuple []T
	Value V
}

// Sparse gives their values to the assignments of scope that rows lists, and
// otherwise to all the rest. Its size is that of rows, however wide the scope.
func Sparse[V, T comparable](name string, scope []Var[T], otherwise V, rows ...Row[V, T]) Constraint[V] {
	values := make([]V, len(rows), len(rows)+1)
	for r, row := range rows {
		values[r] = row.Value
	}
	d := newListing(name, refs(scope), len(rows), listed{
		length: func(r int) int { return len(rows[r].Tuple) },
		value:  func(r, k int) (int, error) { return scope[k].find(rows[r].Tuple[k]) },
		text:   func(r int) string { return fmt.Sprint(rows[r].Tuple) },
	})
	return withValues(d, append(values, otherwise)...)
}

// listed gives the tuple of row r: its length, the index of its k-th value, and its
// printed form.
type listed struct {
	length func(r int) int
	value  func(r, k int) (int, error)
	text   func(r int) string
}

func newListing(name string, scope []ref, rows int, tuples listed) draft {
	d := newDraft(name, scope)
	if d.err != nil {
		return d
	}
	listing, seen := &rule.Listing{Count: rows}, make(map[string]int, rows)
	var key []byte
	for r := range rows {
		if tuples.length(r) != len(scope) {
			return d.failed(fmt.Errorf("row %d has %d values for %d variables", r+1, tuples.length(r), len(scope)))
		}
		key = key[:0]
		for k := range scope {
			i, err := tuples.value(r, k)
			if err != nil {
				return d.failed(fmt.Errorf("row %d: %w", r+1, err))
			}
			listing.Tuples, key = append(listing.Tuples, int32(i)), binary.AppendUvarint(key, uint64(i))
		}
		if earlier, ok := seen[string(key)]; ok {
			return d.failed(fmt.Errorf("rows %d and %d are both for %s", earlier+1, r+1, tuples.text(r)))
		}
		seen[string(key)] = r
	}
	d.stated.Rule = listing
	return d
}
