// Package costnet is the form in which the exact engines take a problem: dense
// tables of values, and two kinds of untabled function, for the rules whose
// tables would be too large.
//
// What is not small is a function and not a method, because Go compiles every
// method of a generic type in each package that names the type.
package costnet

import (
	"math"
	"slices"

	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/budget"
)

// Net is a set of functions over variables. The value of an assignment is the
// combination of Constant and every function. A variable with one value is in
// no scope, and no scope is empty. Nets share slices: copy before writing.
type Net[V comparable] struct {
	Algebra  *algebra.Algebra[V]
	Sizes    []int
	Constant V
	Tables   []Table[V]
	Sparse   []Sparse[V]
	Linear   []Linear[V]
}

// Table is a dense function. The last variable of its scope changes fastest.
type Table[V comparable] struct {
	Scope  []int
	Values []V
}

// Sparse is a function given by distinct tuples, one after the other, their
// values, and the value of every other tuple.
type Sparse[V comparable] struct {
	Scope   []int
	Default V
	Tuples  []int32
	Values  []V
}

// Tuple returns the i-th listed tuple.
func (s *Sparse[V]) Tuple(i int) []int32 { return s.Tuples[i*len(s.Scope) : (i+1)*len(s.Scope)] }

// Linear combines Penalty once for each unit by which a weighted sum exceeds
// Cap. Each variable's least weight is 0, Cap is not negative, and Penalty is
// worse than the identity.
type Linear[V comparable] struct {
	Scope []int
	// Weights has a row for each variable, with a weight for each value. Rows
	// share memory: see [Rows].
	Weights [][]int64
	Cap     int64
	Penalty V
}

// MaxExcess returns the most by which the sum can exceed Cap.
func (l *Linear[V]) MaxExcess() int64 {
	excess := -l.Cap
	for _, weights := range l.Weights {
		var most int64
		for _, w := range weights {
			most = max(most, w)
		}
		excess += most
	}
	return excess
}

// IsDense reports whether every function is a table.
func (n *Net[V]) IsDense() bool { return len(n.Sparse) == 0 && len(n.Linear) == 0 }

// Scopes returns the scopes of the tables.
func (n *Net[V]) Scopes() [][]int {
	scopes := make([][]int, len(n.Tables))
	for i, t := range n.Tables {
		scopes[i] = t.Scope
	}
	return scopes
}

// Entries returns the number of values and weights that the net holds.
func (n *Net[V]) Entries() int {
	count := len(n.Sizes)
	for _, t := range n.Tables {
		count += len(t.Values)
	}
	for _, s := range n.Sparse {
		count += len(s.Tuples) + len(s.Values)
	}
	for _, l := range n.Linear {
		for _, w := range l.Weights {
			count += len(w)
		}
	}
	return count
}

// Bytes estimates the memory that the net holds, but for its shared [Rows].
func (n *Net[V]) Bytes() int64 {
	const bytesPerWeightRow = 32
	bytes := budget.Bytes[int](len(n.Sizes)) + budget.Bytes[Sparse[V]](len(n.Tables)+len(n.Sparse)+len(n.Linear))
	for _, t := range n.Tables {
		bytes += budget.Bytes[V](len(t.Values))
	}
	for _, s := range n.Sparse {
		bytes += budget.Bytes[V](len(s.Values)) + budget.Bytes[int32](len(s.Tuples))
	}
	for _, l := range n.Linear {
		bytes += bytesPerWeightRow * int64(len(l.Scope))
	}
	return bytes
}

// Width returns the number of values that the variables have in all.
func (n *Net[V]) Width() (values int) {
	for _, size := range n.Sizes {
		values += size
	}
	return values
}

// Price returns the value of an assignment. It is the plain meaning of a net, which
// tests hold the engines to.
func Price[V comparable](n *Net[V], assignment []int) V {
	g, total := n.Algebra, n.Constant
	for _, t := range n.Tables {
		total = g.Combine(total, t.Values[Index(n.Sizes, t.Scope, assignment)])
	}
	for _, s := range n.Sparse {
		listing := rule.Listing{Tuples: s.Tuples, Count: len(s.Values)}
		if i, _ := listing.Charge(rule.Scope{Variables: s.Scope}, assignment); i < len(s.Values) {
			total = g.Combine(total, s.Values[i])
		} else {
			total = g.Combine(total, s.Default)
		}
	}
	for _, l := range n.Linear {
		excess := -l.Cap
		for i, x := range l.Scope {
			excess += l.Weights[i][assignment[x]]
		}
		total = g.Combine(total, g.Power(l.Penalty, excess))
	}
	return total
}

// Size returns the number of assignments of a scope, or math.MaxInt if there
// are more.
func Size(sizes, scope []int) int {
	count := 1
	for _, x := range scope {
		if (count > math.MaxInt16 || sizes[x] > math.MaxInt16) && count > math.MaxInt/sizes[x] {
			return math.MaxInt
		}
		count *= sizes[x]
	}
	return count
}

// Covers reports whether scope has every variable of part.
func Covers(scope, part []int) bool {
	return !slices.ContainsFunc(part, func(x int) bool { return !slices.Contains(scope, x) })
}

// Index returns where a table over scope holds the entry of an assignment.
func Index(sizes, scope, assignment []int) int {
	at := 0
	for _, x := range scope {
		at = at*sizes[x] + assignment[x]
	}
	return at
}

// Stride returns the distance, in a table over scope, between entries that
// differ by one in variable x. It is 0 if x is not in the scope.
func Stride(sizes, scope []int, x int) int {
	stride := 1
	for i := len(scope) - 1; i >= 0; i-- {
		if scope[i] == x {
			return stride
		}
		stride *= sizes[scope[i]]
	}
	return 0
}

// Offsets returns, for each assignment of the variables of over in table order,
// its offset in a table over scope. It reuses the memory of buffer.
func Offsets(buffer []int, sizes, scope, over []int) []int {
	offsets := buffer[:0]
	offsets = append(offsets, 0)
	for i := len(over) - 1; i >= 0; i-- {
		stride, block := Stride(sizes, scope, over[i]), len(offsets)
		for v := 1; v < sizes[over[i]]; v++ {
			for _, at := range offsets[:block] {
				offsets = append(offsets, at+v*stride)
			}
		}
	}
	return offsets
}

// Next steps the variables of scope to their next assignment in table order.
// After the last one it wraps to all zeros and returns false.
func Next(sizes, scope, assignment []int) bool {
	for i := len(scope) - 1; i >= 0; i-- {
		x := scope[i]
		if assignment[x]++; assignment[x] < sizes[x] {
			return true
		}
		assignment[x] = 0
	}
	return false
}

// Map returns the net over another algebra. convert fills dst with the image
// of src, which is never empty.
func Map[V, W comparable](n *Net[V], g *algebra.Algebra[W], convert func(dst []W, src []V)) *Net[W] {
	count := 1 + len(n.Linear)
	for _, t := range n.Tables {
		count += len(t.Values)
	}
	for _, s := range n.Sparse {
		count += len(s.Values) + 1
	}
	slab := budget.Make[W](count)
	all := func(src ...V) (dst []W) {
		if dst, slab = slab[:len(src):len(src)], slab[len(src):]; len(src) > 0 {
			convert(dst, src)
		}
		return dst
	}
	out := &Net[W]{Algebra: g, Sizes: n.Sizes, Constant: all(n.Constant)[0], Tables: make([]Table[W], len(n.Tables))}
	for i, t := range n.Tables {
		out.Tables[i] = Table[W]{t.Scope, all(t.Values...)}
	}
	for _, s := range n.Sparse {
		out.Sparse = append(out.Sparse, Sparse[W]{s.Scope, all(s.Default)[0], s.Tuples, all(s.Values...)})
	}
	for _, l := range n.Linear {
		out.Linear = append(out.Linear, Linear[W]{l.Scope, l.Weights, l.Cap, all(l.Penalty)[0]})
	}
	return out
}
