package softac

import (
	"context"
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/budget"
	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
	"github.com/monoidgen/monoidgen/solvers/internal/multiword"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// graph is the part of a search that never changes, and that threads share.
//
// Functions keep their original entries. What has been moved out of a function
// is held, value by value, in a state's cells, and subtracted on reading.
type graph[C multiword.Int] struct {
	variables []variable[C]
	functions []function[C]
	// initial holds the cells at the start: the lower bound, the unary costs and
	// each variable's ceiling on them. The cells of the functions follow.
	initial       []C
	cells, counts int
	breadth       [tuning.WidestHalving + 1]int64
	widest        int
	zeros         int32 // the first of maskValues cells that stay zero
}

const lowerBound = 0 // the cell that holds it

type variable[C multiword.Int] struct {
	size int32
	// unary is the first cell of the unary costs, and of the same places in a
	// state's domains. The cell after the last bounds them all from above.
	unary int32
	// arcs lead to the neighbours by a binary table: the first earlier of them to
	// those with lower numbers.
	arcs    []arc[C]
	earlier int
	uses    []use // of every other function
}

// arc is a binary table as seen from one of its variables.
type arc[C multiword.Int] struct {
	// rows has a row for each value of this variable, columns of the other.
	rows, columns []C
	// mine and theirs are the first cells of what has moved to each.
	other, mine, theirs, function int32
	// swept says that the table is revised by sweeps.
	swept bool
}

type use struct{ function, position int32 }

// function has a scope, and unless it is binary, one of values, sparse and
// linear.
type function[C multiword.Int] struct {
	scope  []int
	moved  []int32 // the first cell for each variable
	values []C
	sparse *costnet.Sparse[C]
	linear *costnet.Linear[C]
	// counts is the first of the function's counters in a state.
	counts int32
	// fatal is the excess at which a linear function reaches the ceiling.
	fatal int64
}

// newGraph lays out a net in which no two binary tables have the same scope. It
// shares the net's entries, and adds each binary table turned round.
func newGraph[C multiword.Int](ctx context.Context, net *costnet.Net[C], ceiling C) *graph[C] {
	g := &graph[C]{variables: make([]variable[C], len(net.Sizes)), cells: 1, breadth: breadths()}
	for x, size := range net.Sizes {
		g.variables[x] = variable[C]{size: int32(size), unary: g.take(size + 1)}
		g.widest = max(g.widest, size)
	}
	g.initial = make([]C, g.cells)
	g.initial[lowerBound] = net.Constant
	g.zeros = g.take(maskValues)
	degrees, entries, ends := make([]int, len(net.Sizes)), 0, 0
	for _, t := range net.Tables {
		if len(t.Scope) == 2 {
			entries, ends = entries+len(t.Values), ends+2
			degrees[t.Scope[0]]++
			degrees[t.Scope[1]]++
		}
	}
	slab, arcs := budget.Make[C](entries)[:0], make([]arc[C], ends)
	for x, degree := range degrees {
		g.variables[x].arcs, arcs = arcs[:0:degree], arcs[degree:]
	}
	g.functions = make([]function[C], 0, len(net.Tables)+len(net.Sparse)+len(net.Linear))
	for i := 0; i < len(net.Tables) && ctx.Err() == nil; i++ {
		slab = g.addTable(net.Tables[i], slab)
	}
	for i := range net.Sparse {
		g.add(function[C]{scope: net.Sparse[i].Scope, sparse: &net.Sparse[i]}, 1)
	}
	for i := range net.Linear {
		l := &net.Linear[i]
		g.add(function[C]{scope: l.Scope, linear: l, fatal: multiword.Fits(l.Penalty, ceiling) + 1}, len(l.Scope)+1)
	}
	for x := range g.variables {
		v := &g.variables[x]
		slices.SortFunc(v.arcs, func(a, b arc[C]) int { return int(a.other - b.other) })
		v.earlier, _ = slices.BinarySearchFunc(v.arcs, x, func(a arc[C], x int) int { return int(a.other) - x })
	}
	return g
}

func (g *graph[C]) take(cells int) int32 {
	g.cells += cells
	return int32(g.cells - cells)
}

// addTable takes what it needs from the spare capacity of slab, and returns the rest.
func (g *graph[C]) addTable(t costnet.Table[C], slab []C) []C {
	if len(t.Scope) == 1 {
		unary := g.initial[g.variables[t.Scope[0]].unary:]
		for v, c := range t.Values {
			unary[v] = multiword.Sum(unary[v], c)
		}
		return slab
	}
	rows := t.Values
	if len(t.Scope) > 2 {
		g.add(function[C]{scope: t.Scope, values: rows}, 0)
		return slab
	}
	x, y := &g.variables[t.Scope[0]], &g.variables[t.Scope[1]]
	columns := slab[:len(rows)]
	for a := range int(x.size) {
		for b, c := range rows[a*int(y.size):][:y.size] {
			columns[b*int(x.size)+a] = c
		}
	}
	id, first, second := int32(len(g.functions)), g.take(int(x.size)), g.take(int(y.size))
	g.functions = append(g.functions, function[C]{scope: t.Scope})
	swept := len(rows[0]) == 1 && max(x.size, y.size) <= maskValues && len(rows) >= tuning.SweptEntries
	x.arcs = append(x.arcs, arc[C]{rows, columns, int32(t.Scope[1]), first, second, id, swept})
	y.arcs = append(y.arcs, arc[C]{columns, rows, int32(t.Scope[0]), second, first, id, swept})
	return columns[len(columns):]
}

func (g *graph[C]) add(f function[C], counters int) {
	f.counts, g.counts = int32(g.counts), g.counts+counters
	for i, x := range f.scope {
		v := &g.variables[x]
		v.uses = append(v.uses, use{int32(len(g.functions)), int32(i)})
		if f.linear == nil {
			f.moved = append(f.moved, g.take(int(v.size)))
		}
	}
	g.functions = append(g.functions, f)
}

func (f *function[C]) isBinary() bool { return f.values == nil && f.sparse == nil && f.linear == nil }
