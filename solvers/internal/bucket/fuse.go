package bucket

import (
	"context"
	"slices"

	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
	"github.com/monoidgen/monoidgen/solvers/internal/work"
)

// Fuser combines tables and projects a variable out of them in one pass, a row
// at a time. It never holds their product. It is not safe for concurrent use.
type Fuser[V comparable] struct {
	algebra *algebra.Algebra[V]
	kernels algebra.Kernels[V]
	sizes   []int
	cursors []*cursor[V] // one for each thread

	identities, bottoms []V // rows of those

	// The pass under way.
	inputs       []input[V]
	outer        []int // the variables outside the row
	rows, length int
	values       int // how many the projected variable has

	tables  []costnet.Table[V]
	spreads []V // the memory of widened inputs
}

// input is a table as a pass reads it. The entries that go with one row of the
// result are one value, a run of values, or scattered.
type input[V comparable] struct {
	values  []V
	strides []int // for each outer variable
	step    int   // for the projected variable
	shape   shape
	offsets []int // of the scattered entries
}

type shape uint8

const (
	single shape = iota
	contiguous
	scattered
)

// NewFuser returns a Fuser for tables over variables of the given sizes.
func NewFuser[V comparable](g *algebra.Algebra[V], sizes []int, threads int) *Fuser[V] {
	f := &Fuser[V]{algebra: g, kernels: g.Loops(), sizes: sizes}
	for range max(threads, 1) {
		f.cursors = append(f.cursors, &cursor[V]{Fuser: f})
	}
	return f
}

// Eliminate fills out with the best combination of tables over the values of
// x, and returns the values of x that give it.
func (f *Fuser[V]) Eliminate(ctx context.Context, out costnet.Table[V], x int, tables []costnet.Table[V]) *Choices {
	choices := new(Choices)
	f.project(ctx, out, rowStart(f.sizes, out.Scope), x, tables, choices)
	return choices
}

// noVariable stands for a variable with one value that is in no scope.
const noVariable = -1

// Product fills out with the combination of tables.
func (f *Fuser[V]) Product(ctx context.Context, out costnet.Table[V], tables []costnet.Table[V]) {
	f.project(ctx, out, rowStart(f.sizes, out.Scope), noVariable, tables, nil)
}

func (f *Fuser[V]) project(ctx context.Context, out costnet.Table[V], inner, x int, tables []costnet.Table[V], choices *Choices) {
	f.plan(out.Scope, inner, x, tables)
	if choices != nil {
		choices.reset(f.rows, f.length, f.values)
	}
	f.eachRow(ctx, func(c *cursor[V], row int) {
		dst := out.Values[row*f.length:][:f.length]
		copy(dst, f.bottoms)
		for v := range f.values {
			if c.project(dst, v) && choices != nil && v > 0 {
				choices.record(row, v, c.won)
			}
		}
	})
}

// marginal returns, for each value of x, the best combination of tables over
// the variables of scope.
func (f *Fuser[V]) marginal(ctx context.Context, scope []int, inner, x int, tables []costnet.Table[V]) []V {
	f.plan(scope, inner, x, tables)
	for _, c := range f.cursors {
		c.best = c.best[:0]
	}
	f.eachRow(ctx, func(c *cursor[V], _ int) {
		for len(c.best) < f.values*f.length {
			c.best = append(c.best, f.bottoms[:f.length]...)
		}
		for v := range f.values {
			c.project(c.best[v*f.length:][:f.length], v)
		}
	})
	marginal := slices.Repeat([]V{f.algebra.Bottom}, f.values)
	for _, c := range f.cursors {
		for v := range len(c.best) / f.length {
			marginal[v] = f.algebra.Join(marginal[v], c.joinRow(c.best[v*f.length:][:f.length]))
		}
	}
	return marginal
}

func (f *Fuser[V]) tablesOf(functions []*Function[V]) []costnet.Table[V] {
	f.tables = f.tables[:0]
	for _, function := range functions {
		f.tables = append(f.tables, function.Table)
	}
	return f.tables
}

func (f *Fuser[V]) plan(scope []int, inner, x int, tables []costnet.Table[V]) {
	row := scope[inner:]
	f.outer, f.values = scope[:inner], 1
	f.rows, f.length = costnet.Size(f.sizes, f.outer), costnet.Size(f.sizes, row)
	if x != noVariable {
		f.values = f.sizes[x]
	}
	for len(f.bottoms) < f.length {
		f.identities, f.bottoms = append(f.identities, f.algebra.Identity), append(f.bottoms, f.algebra.Bottom)
	}
	f.inputs = slices.Grow(f.inputs[:0], len(tables))[:len(tables)]
	for i, t := range tables {
		in := &f.inputs[i]
		in.values, in.step, in.strides = t.Values, costnet.Stride(f.sizes, t.Scope, x), in.strides[:0]
		for _, y := range f.outer {
			in.strides = append(in.strides, costnet.Stride(f.sizes, t.Scope, y))
		}
		switch {
		case !slices.ContainsFunc(row, func(y int) bool { return slices.Contains(t.Scope, y) }):
			in.shape = single
		case len(t.Scope) >= len(row) && slices.Equal(t.Scope[len(t.Scope)-len(row):], row):
			in.shape = contiguous
		default:
			in.shape, in.offsets = scattered, costnet.Offsets(in.offsets, f.sizes, t.Scope, row)
		}
	}
	const worthWidening = 8
	if f.rows >= worthWidening {
		f.widen()
	}
}

// widen spreads each small scattered input over whole rows, once, so that the
// pass does not gather it again for every row. Those that depend on the same
// outer variables become one input.
func (f *Fuser[V]) widen() {
	const (
		fitsInCache = 1 << 16
		reuse       = 4
	)
	var widened []input[V]
	f.spreads = f.spreads[:0]
	kept := 0
	for i := range f.inputs {
		in := &f.inputs[i]
		strides, blocks := make([]int, len(f.outer)), 1
		for k := len(f.outer) - 1; k >= 0; k-- {
			if in.strides[k] != 0 {
				strides[k] = blocks * f.values * f.length
				blocks *= f.sizes[f.outer[k]]
			}
		}
		if in.shape != scattered || blocks > f.rows/reuse || blocks > fitsInCache/f.length/f.values {
			f.inputs[kept], f.inputs[i] = *in, f.inputs[kept]
			kept++
			continue
		}
		values := f.spread(in, blocks)
		if same := slices.IndexFunc(widened, func(w input[V]) bool { return slices.Equal(w.strides, strides) }); same >= 0 {
			f.kernels.Combine(widened[same].values, widened[same].values, values)
			f.spreads = f.spreads[:len(f.spreads)-len(values)]
		} else {
			widened = append(widened, input[V]{values: values, strides: strides, step: f.length, shape: contiguous})
		}
	}
	f.inputs = append(f.inputs[:kept], widened...)
}

// spread returns the rows of an input for each assignment of the outer
// variables that it depends on, and each value of the projected variable.
func (f *Fuser[V]) spread(in *input[V], blocks int) []V {
	size := blocks * f.values * f.length
	if cap(f.spreads)-len(f.spreads) < size {
		f.spreads = make([]V, 0, 2*max(size, cap(f.spreads)))
	}
	f.spreads = f.spreads[:len(f.spreads)+size]
	values := f.spreads[len(f.spreads)-size:]
	for block := range blocks {
		at, rest := 0, block
		for k := len(f.outer) - 1; k >= 0; k-- {
			if size := f.sizes[f.outer[k]]; in.strides[k] != 0 {
				at, rest = at+rest%size*in.strides[k], rest/size
			}
		}
		for v := range f.values {
			gather(values[(block*f.values+v)*f.length:][:f.length], in.values[at+v*in.step:], in.offsets)
		}
	}
	return values
}

func gather[V comparable](dst, src []V, offsets []int) {
	for i, at := range offsets[:len(dst)] {
		dst[i] = src[at]
	}
}

// eachRow visits every row with a cursor that stands on it, on several threads
// if the table is large. It stops early if ctx ends.
func (f *Fuser[V]) eachRow(ctx context.Context, visit func(c *cursor[V], row int)) {
	const entriesPerChunk = 1 << 16
	chunk := max(1, entriesPerChunk/f.length/f.values)
	work.Each(ctx, len(f.cursors), (f.rows+chunk-1)/chunk, func(thread, i int) {
		c := f.cursors[thread]
		c.seek(i * chunk)
		for row := i * chunk; row < min((i+1)*chunk, f.rows); row++ {
			visit(c, row)
			c.advance()
		}
	})
}
