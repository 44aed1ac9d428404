package bucket

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/monoidgen/monoidgen/solvers/internal/budget"
	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
	"github.com/monoidgen/monoidgen/solvers/internal/work"
)

// pageSize is the number of entries whose fronts are stored together. Memory is
// taken from the budget page by page, as the fronts turn out.
const pageSize = 1 << 10

// page holds fronts one after the other.
type page[V comparable] struct {
	starts []uint32
	values []V
}

// Front returns an entry as a front. That of a scalar table may hold bottom.
func (f *Function[V]) Front(entry int) []V {
	if f.pages == nil {
		return f.Values[entry : entry+1]
	}
	p, i := &f.pages[uint(entry)/pageSize], uint(entry)%pageSize
	return p.values[p.starts[i]:p.starts[i+1]]
}

// pager is one thread's scratch for building pages.
type pager[V comparable] struct {
	odometer
	sets          *Sets[V]
	front, values []V
}

// eliminateSets fills message with the undominated combinations of functions
// over the values of x. Joins would not do: no assignment need reach them.
func (e *Elimination[V]) eliminateSets(ctx context.Context, x int, functions []*Function[V], message *Function[V]) error {
	sizes := e.Net.Sizes
	size := costnet.Size(sizes, message.Scope)
	if int64(size) > e.config.Memory.Free()/4 {
		return budget.ErrFull
	}
	var shape odometer
	for _, y := range message.Scope {
		shape.radix = append(shape.radix, sizes[y])
	}
	steps := make([]int, len(functions))
	for i, f := range functions {
		strides := make([]int, len(message.Scope))
		for k, y := range message.Scope {
			strides[k] = costnet.Stride(sizes, f.Scope, y)
		}
		shape.strides, steps[i] = append(shape.strides, strides), costnet.Stride(sizes, f.Scope, x)
	}
	for len(e.pagers) < max(e.config.Threads, 1) {
		e.pagers = append(e.pagers, &pager[V]{sets: NewSets(ctx, e.algebra, e.config.SetSize)})
	}
	message.pages = make([]page[V], (size+pageSize-1)/pageSize)
	var held atomic.Int64
	var full atomic.Bool
	work.Each(ctx, len(e.pagers), len(message.pages), func(thread, i int) {
		if full.Load() {
			return
		}
		p := e.pagers[thread]
		p.radix, p.strides = shape.radix, shape.strides
		p.sets.Room = e.room(len(e.pagers), 0)
		starts := p.fill(ctx, i*pageSize, min(pageSize, size-i*pageSize), sizes[x], functions, steps, e.config.Memory.Free())
		bytes := budget.Bytes[V](len(p.values)) + budget.Bytes[uint32](len(starts))
		bytes += bytes / 8 // the allocator rounds sizes up
		if p.sets.Full || !e.config.Memory.Take(bytes) {
			full.Store(true)
			return
		}
		held.Add(bytes)
		message.pages[i] = page[V]{starts, slices.Clone(p.values)}
	})
	e.held += held.Load()
	for _, p := range e.pagers {
		e.Buckets[x].Inexact = e.Buckets[x].Inexact || p.sets.Capped
		p.sets.Capped = false
	}
	if full.Load() {
		return budget.ErrFull
	}
	return nil
}

// room returns how many values each of some fronts under way may have, if each value
// will need that many more bytes later.
func (e *Elimination[V]) room(fronts int, later int64) int64 {
	const buffers = 10 // that hold the front, with room to grow
	return 1 + e.config.Memory.Free()/int64(fronts)/(budget.Bytes[V](buffers)+later)
}

// fill computes that many entries from the first on into p.values, and returns
// where they start. It stops short if ctx ends, or once they take more than room bytes.
func (p *pager[V]) fill(ctx context.Context, first, entries, values int, functions []*Function[V], steps []int, room int64) []uint32 {
	starts := make([]uint32, entries+1)
	p.values = p.values[:0]
	p.seek(first)
	for entry := 0; entry < entries && ctx.Err() == nil && budget.Bytes[V](len(p.values)) <= room && !p.sets.Full; {
		if end := min(p.forbiddenUntil(first+entry, functions, steps)-first, entries); end > entry {
			for ; entry < end; entry++ {
				starts[entry+1] = uint32(len(p.values))
			}
			p.seek(first + entry)
			continue
		}
		p.front = p.front[:0]
		for v := range values {
			for i, f := range functions {
				if steps[i] != 0 && !p.sets.Times(f.Front(p.offsets[i]+v*steps[i])) {
					break
				}
			}
			p.front = p.sets.AddTo(p.front)
		}
		p.values = append(p.values, p.front...)
		entry++
		starts[entry] = uint32(len(p.values))
		p.advance()
	}
	return starts
}

// forbiddenUntil returns the end of the run of entries, from the current one on,
// that some mask without the eliminated variable forbids.
func (p *pager[V]) forbiddenUntil(entry int, functions []*Function[V], steps []int) int {
	run := 0
	for i, f := range functions {
		if steps[i] == 0 && f.Values[p.offsets[i]] == p.sets.algebra.Bottom {
			block := 1
			for k := len(p.radix) - 1; p.strides[i][k] == 0; k-- {
				block *= p.radix[k]
			}
			run = max(run, block-entry%block)
		}
	}
	return entry + run
}
