package front

import (
	"context"
	"encoding/binary"
	"slices"
	"sync"

	"github.com/monoidgen/monoidgen/solvers/internal/bucket"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
	"github.com/monoidgen/monoidgen/solvers/internal/work"
)

// Team is a search on several threads. Each walks the top of the tree, and takes
// the partial assignments at one depth that no other has come to.
type Team[V comparable] struct {
	searches []*Search[V]
	depth    int

	mutex sync.Mutex
	taken map[string]bool
}

// NewTeam prepares a search with a thread for each goal. The goals must want the
// same, though one may learn later than another what is no longer wanted.
func NewTeam[V comparable](ctx context.Context, guide *bucket.Guide[V], goals []Goal[V], setSize int) *Team[V] {
	t := &Team[V]{taken: make(map[string]bool)}
	for _, goal := range goals {
		t.searches = append(t.searches, New(ctx, guide, goal, setSize))
	}
	if len(goals) == 1 {
		return t
	}
	sequence := t.searches[0].sequence
	for units := 1; t.depth+1 < len(sequence) && guide.Nodes[sequence[t.depth+1]].Size <= tuning.TeamUnits/units; t.depth++ {
		units *= guide.Nodes[sequence[t.depth+1]].Size
	}
	t.depth = min(max(t.depth, 1), len(sequence)-1)
	for _, s := range t.searches {
		s.team = t
	}
	return t
}

// takes reports whether a search is the first to come to its partial assignment.
func (t *Team[V]) takes(s *Search[V]) bool {
	var key []byte
	for _, x := range s.sequence[:t.depth+1] {
		if s.guide.Nodes[x].Size > 1 {
			key = binary.AppendUvarint(key, uint64(s.assignment[x]))
		}
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	first := !t.taken[string(key)]
	t.taken[string(key)] = true
	return first
}

// Run shares about that much effort among the threads.
func (t *Team[V]) Run(ctx context.Context, effort int64) {
	busy := slices.DeleteFunc(slices.Clone(t.searches), func(s *Search[V]) bool { return s.depth < 0 })
	work.Each(ctx, len(busy), len(busy), func(_, i int) { busy[i].Run(ctx, effort/int64(len(busy))+1) })
}

// Bound is like [Search.Bound].
func (t *Team[V]) Bound() (bound []V) {
	for _, s := range t.searches {
		bound = append(bound, s.Bound()...)
	}
	return bound
}

// Nodes returns the number of nodes searched.
func (t *Team[V]) Nodes() (nodes int64) {
	for _, s := range t.searches {
		nodes += s.Nodes
	}
	return nodes
}
