package andor

import (
	"context"
	"math"
	"sync/atomic"

	"github.com/monoidgen/monoidgen/solvers/internal/budget"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// cache remembers subproblems. A key has two places; when both are taken, the
// subproblem that was cheaper to solve is forgotten. Threads never wait: one
// that finds a pair in use goes on as if the cache had missed.
type cache[V comparable] struct {
	memory *budget.Memory
	shared bool
	pairs  []pair[V]
	shift  uint
	held   atomic.Int64
}

type pair[V comparable] struct {
	lock    atomic.Int32
	efforts [2]uint16
	entries [2]entry[V]
}

// entry holds the best value of a subproblem if it has a solution, and
// otherwise a value that the subproblem is no better than.
type entry[V comparable] struct {
	key      uint64
	variable int32 // plus one, so that zero is empty
	value    V
	solution *solution
}

func (c *cache[V]) lock(x int32, key uint64) *pair[V] {
	if len(c.pairs) == 0 {
		return nil
	}
	p := &c.pairs[((key+uint64(x)*0xd6e8feb86659fd93)*0x9e3779b97f4a7c15)>>c.shift]
	if c.shared && !p.lock.CompareAndSwap(0, 1) {
		return nil
	}
	return p
}

func (c *cache[V]) unlock(p *pair[V]) {
	if c.shared {
		p.lock.Store(0)
	}
}

func (c *cache[V]) load(x int32, key uint64) (value V, s *solution, ok bool) {
	p := c.lock(x, key)
	if p == nil {
		return value, nil, false
	}
	for i := range p.entries {
		if e := &p.entries[i]; e.key == key && e.variable == x+1 {
			value, s, ok = e.value, e.solution, true
		}
	}
	c.unlock(p)
	return value, s, ok
}

func (c *cache[V]) store(x int32, key uint64, value V, s *solution, effort int64) {
	if effort < tuning.CachedNodes {
		return
	}
	p := c.lock(x, key)
	if p == nil {
		return
	}
	i := 0
	if p.efforts[1] < p.efforts[0] {
		i = 1
	}
	if e := &p.entries[1-i]; e.key == key && e.variable == x+1 {
		i = 1 - i
	}
	p.entries[i], p.efforts[i] = entry[V]{key, x + 1, value, s}, uint16(min(effort, math.MaxUint16))
	c.unlock(p)
}

// makeRoom enlarges the cache, if the budget allows, so that it stays sparse
// while that many more nodes are searched. No thread may be using it.
func (c *cache[V]) makeRoom(ctx context.Context, nodes int64) {
	const (
		sampled = 1 << 10
	)
	used := 0
	for i := range min(len(c.pairs), sampled) {
		used += int(min(c.pairs[i].efforts[0], 1) + min(c.pairs[i].efforts[1], 1))
	}
	want := int64(used)*int64(max(len(c.pairs)/sampled, 1)) + nodes/tuning.NodesPerCachePair
	bits := 4
	for bits < tuning.CacheBits && 1<<bits < want && budget.Bytes[pair[V]](2<<bits) <= c.memory.Free()/2 {
		bits++
	}
	if 1<<bits <= len(c.pairs) || !c.reserve(budget.Bytes[pair[V]](1<<bits)) {
		return
	}
	old := c.pairs
	c.pairs, c.shift = budget.Make[pair[V]](1<<bits), uint(64-bits)
	for i := 0; i < len(old) && ctx.Err() == nil; i++ {
		for k, e := range old[i].entries {
			c.store(e.variable-1, e.key, e.value, e.solution, int64(old[i].efforts[k]))
		}
	}
	c.held.Add(-budget.Bytes[pair[V]](len(old)))
	c.memory.Give(budget.Bytes[pair[V]](len(old)))
}

func (c *cache[V]) reserve(bytes int64) bool {
	if !c.memory.Take(bytes) {
		return false
	}
	c.held.Add(bytes)
	return true
}

func (c *cache[V]) release() {
	c.pairs = nil
	c.memory.Give(c.held.Swap(0))
}
