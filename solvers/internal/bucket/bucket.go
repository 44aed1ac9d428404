// Package bucket eliminates variables: exactly (BE), or in mini-buckets (MBE).
// The two are Algorithms 2 and 1 of Gadducci and Santini, "Residuation for Soft
// Constraints", with the departures that docs/theory.md gives.
package bucket

import (
	"context"
	"math/rand/v2"

	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/budget"
	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
	"github.com/monoidgen/monoidgen/solvers/internal/order"
)

// Config says how to eliminate.
type Config struct {
	Limit Limit
	// ByResidual chooses the partitioner that measures what a split loses.
	ByResidual bool
	// Match turns on moment matching. Room is how much it may add to each summed
	// part of a total without overflow, and nil if the algebra is not all sums.
	Match bool
	Room  []int64
	// Sets makes messages carry fronts, of at most SetSize values if that is
	// positive. Without it they carry joins.
	Sets    bool
	SetSize int
	Threads int
	Seed    uint64
	Memory  *budget.Memory
}

// Function is a table in a bucket: one of the problem's, or a message. If it
// holds a front for each entry, Values is nil.
type Function[V comparable] struct {
	costnet.Table[V]
	pages []page[V]
	// ID numbers the messages from 0, and From is the variable whose elimination
	// made one. For a table of the problem it is negative.
	ID, From int32
}

// Bucket holds the functions whose first variable to be eliminated is its own.
type Bucket[V comparable] struct {
	// Functions starts with Own tables of the problem. The rest are messages.
	Functions []*Function[V]
	Own       int
	// Inexact says that a bucket of this subtree was split or had a set capped.
	Inexact bool
}

// Elimination is the state of a pass over the buckets, and then its result.
//
// Moment matching adds tables whose combination is one constant. The buckets
// describe the problem times that constant: see Lift and Lower.
type Elimination[V comparable] struct {
	Net  *costnet.Net[V]
	Tree *order.Tree
	// Buckets has one bucket for each variable, and a last for the constants.
	Buckets  []Bucket[V]
	Messages []*Function[V]
	// Entries counts the entries of the products, and Z the variables of the
	// widest mini-bucket.
	Entries int64
	Z       int

	config  Config
	algebra *algebra.Algebra[V]
	kernels algebra.Kernels[V]
	store   store[V]
	fuser   *Fuser[V]
	pagers  []*pager[V]
	rng     *rand.Rand
	offset  []int64
	shifted bool // moment matching has changed offset
	bound   []V
	point   []int // a scratch assignment
	slab    []Function[V]
	masks   [][]*mask[V]
	splits  []split[V]
	held    int64 // bytes taken for other than scalar tables
}

func newElimination[V comparable](net *costnet.Net[V], tree *order.Tree, c Config) *Elimination[V] {
	n := len(net.Sizes)
	e := &Elimination[V]{
		Net: net, Tree: tree, Buckets: make([]Bucket[V], n+1),
		config: c, algebra: net.Algebra, kernels: net.Algebra.Loops(), store: store[V]{memory: c.Memory},
		fuser: NewFuser(net.Algebra, net.Sizes, c.Threads),
		rng:   rand.New(rand.NewPCG(c.Seed, 0x6275636b6574)), offset: make([]int64, len(c.Room)), point: make([]int, n),
	}
	e.addOwn(costnet.Table[V]{Values: []V{net.Constant}})
	for _, t := range net.Tables {
		if f := e.addOwn(t); c.Sets {
			e.addMask(f)
		}
	}
	return e
}

// Mini runs mini-bucket elimination on the tables of a net, and keeps every
// message. It fails with budget.ErrFull, or the error of ctx. The caller
// releases the result.
func Mini[V comparable](ctx context.Context, net *costnet.Net[V], tree *order.Tree, c Config) (*Elimination[V], error) {
	e := newElimination(net, tree, c)
	for _, x := range tree.Order {
		if err := e.process(ctx, x); err != nil {
			e.Release()
			return nil, err
		}
	}
	if !e.combineConstants(ctx) {
		e.Release()
		return nil, budget.ErrFull
	}
	return e, nil
}

// Release gives the memory of the messages back to the budget.
func (e *Elimination[V]) Release() {
	e.Buckets, e.Messages, e.slab, e.splits, e.masks, e.fuser = nil, nil, nil, nil, nil, nil
	e.store.release()
	e.config.Memory.Give(e.held)
	e.held = 0
}

func (e *Elimination[V]) process(ctx context.Context, x int) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	b := &e.Buckets[x]
	parts := e.partition(ctx, x)
	for i := range parts {
		e.withMasks(&parts[i])
	}
	if len(parts) > 1 {
		b.Inexact = true
		if err := e.match(ctx, x, parts); err != nil {
			return err
		}
	}
	for i := range parts {
		p := &parts[i]
		message, err := e.eliminate(ctx, x, p, nil)
		if err != nil {
			return err
		}
		p.message = message
	}
	if len(parts) > 1 {
		e.splits = append(e.splits, split[V]{x, parts})
	}
	if b.Inexact {
		e.Buckets[e.Tree.Parent[x]].Inexact = true
	}
	return nil
}

// eliminate sends the message of a mini-bucket. It records the best values of
// x in choices, unless that is nil.
func (e *Elimination[V]) eliminate(ctx context.Context, x int, p *part[V], choices *Choices) (*Function[V], error) {
	tables := e.fuser.tablesOf(p.functions)
	scope, inner := layout(e.Net.Sizes, e.Tree.Rank, x, p.scope, tables)
	message := e.newFunction(costnet.Table[V]{Scope: scope})
	message.ID, message.From = int32(len(e.Messages)), int32(x)
	size := costnet.Size(e.Net.Sizes, scope)
	if e.config.Sets {
		if err := e.eliminateSets(ctx, x, p.functions, message); err != nil {
			return nil, err
		}
	} else {
		if message.Values = e.store.take(size); message.Values == nil {
			return nil, budget.ErrFull
		}
		e.fuser.project(ctx, message.Table, inner, x, tables, choices)
	}
	e.Entries += int64(size) * int64(e.Net.Sizes[x])
	e.Z = max(e.Z, len(p.scope))
	e.Messages = append(e.Messages, message)
	b := &e.Buckets[home(e.Tree, scope)]
	b.Functions = append(b.Functions, message)
	return message, ctx.Err()
}

func (e *Elimination[V]) newFunction(t costnet.Table[V]) *Function[V] {
	if len(e.slab) == cap(e.slab) {
		e.slab = make([]Function[V], 0, 128)
	}
	e.slab = append(e.slab, Function[V]{Table: t, From: noVariable})
	return &e.slab[len(e.slab)-1]
}

func (e *Elimination[V]) addOwn(t costnet.Table[V]) *Function[V] {
	f, b := e.newFunction(t), &e.Buckets[home(e.Tree, t.Scope)]
	b.Functions = append(b.Functions, f)
	last := len(b.Functions) - 1
	b.Functions[b.Own], b.Functions[last] = f, b.Functions[b.Own]
	b.Own++
	return f
}

// home returns the bucket of a function over scope.
func home(tree *order.Tree, scope []int) int {
	first := len(tree.Order)
	for i, x := range scope {
		if i == 0 || tree.Rank[x] < tree.Rank[first] {
			first = x
		}
	}
	return first
}

// Bound returns optimistic values: every assignment of the net's tables is no
// better than one of them, or is bottom. It combines all the constants, so the
// problem need not be connected.
func (e *Elimination[V]) Bound() []V { return e.bound }

// combineConstants sets the bound, and reports whether there was room for it.
func (e *Elimination[V]) combineConstants(ctx context.Context) bool {
	sets, constants := NewSets(ctx, e.algebra, e.config.SetSize), &e.Buckets[len(e.Net.Sizes)]
	if e.config.SetSize == 0 { // each value of an exact front gets an assignment
		const bytesPerSolution = 160
		sets.Room = e.room(1, budget.Bytes[int](len(e.Net.Sizes))+bytesPerSolution)
	}
	for _, f := range constants.Functions {
		sets.Times(f.Front(0))
	}
	e.bound = sets.AddTo(nil)
	constants.Inexact = constants.Inexact || sets.Capped
	for i, v := range e.bound {
		e.bound[i] = e.Lower(v)
	}
	return !sets.Full
}

// Choose returns the value of x that is best in its bucket, given values for
// its context in assignment. It needs scalar messages and a total order.
func (e *Elimination[V]) Choose(x int, assignment []int) int {
	best, choice := e.algebra.Bottom, 0
	for v := range e.Net.Sizes[x] {
		assignment[x] = v
		if value := e.valueAt(e.Buckets[x].Functions, assignment); e.algebra.Better(value, best) {
			best, choice = value, v
		}
	}
	return choice
}

// valueAt combines the entries that an assignment selects. A front counts as
// its join.
func (e *Elimination[V]) valueAt(functions []*Function[V], assignment []int) V {
	value := e.algebra.Identity
	for _, f := range functions {
		value = e.algebra.Combine(value, Join(e.algebra, f.Front(costnet.Index(e.Net.Sizes, f.Scope, assignment))))
	}
	return value
}

// Bytes returns the memory that Release would give back.
func (e *Elimination[V]) Bytes() int64 { return e.store.held + e.held }
