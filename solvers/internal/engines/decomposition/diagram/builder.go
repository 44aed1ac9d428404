package diagram

import (
	"math/bits"
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/engines/decomposition/form"
)

// Builder compiles rules into a diagram, one at a time. Every node lies on a path, and
// no two nodes of a layer have the same edges.
type Builder struct {
	// Steps counts the edges that it has visited.
	Steps int

	sizes []int
	nodes int
	// layers has, for each node of a layer, an edge for each value. All are empty if the
	// rules forbid every assignment.
	layers [][]edge
	index  index
}

// edge leads to a node of the next layer, or to none at no cost.
type edge struct {
	to   int32
	cost int64
}

const none = -1

// NewBuilder returns a builder that allows all assignments of variables of those sizes.
func NewBuilder(sizes []int) *Builder {
	b := &Builder{sizes: sizes, nodes: len(sizes)}
	for _, size := range sizes {
		b.layers = append(b.layers, make([]edge, size))
	}
	return b
}

func (b *Builder) width(layer int) int {
	if layer == len(b.layers) {
		return 1
	}
	return len(b.layers[layer]) / b.sizes[layer]
}

func (b *Builder) setLayer(layer int, edges []edge) {
	b.nodes += (len(edges) - len(b.layers[layer])) / b.sizes[layer]
	b.layers[layer] = edges
}

// pair is a node of the product of the diagram and an automaton.
type pair struct {
	node  int32
	state int64
}

// add multiplies the diagram by an automaton that reads the layers first to last.
func (b *Builder) add(a automaton, first, last, limit int) bool {
	if b.width(0) == 0 {
		return true
	}
	limit -= b.nodes
	pairs := make([]pair, b.width(first))
	for node := range pairs {
		pairs[node].node = int32(node)
	}
	var product [][]edge
	// Past the last layer, it goes on for as long as some nodes are no longer reached.
	for layer := first; layer <= last || layer < len(b.layers) && len(pairs) < b.width(layer); layer++ {
		limit -= len(pairs) - b.width(layer)
		if len(pairs) > widest || limit < 0 && len(pairs) > b.width(layer) {
			return false
		}
		var edges []edge
		edges, pairs = b.expand(a, layer, pairs)
		product = append(product, edges)
	}
	for i, edges := range product {
		b.setLayer(first+i, edges)
	}
	renamed := make([]int32, len(pairs))
	for i, p := range pairs {
		renamed[i] = p.node
	}
	for layer := first + len(product) - 1; layer >= 0; layer-- {
		renamed = b.reduce(layer, renamed)
		if layer <= first && len(renamed) == b.width(layer) {
			break
		}
	}
	return true
}

// expand returns the edges of a layer of the product, and the pairs that they lead to.
func (b *Builder) expand(a automaton, layer int, pairs []pair) (edges []edge, next []pair) {
	size := b.sizes[layer]
	edges = make([]edge, 0, len(pairs)*size)
	b.index.reset(len(pairs) * size)
	for _, p := range pairs {
		for v, e := range b.layers[layer][int(p.node)*size:][:size] {
			target, cost := pair{e.to, p.state}, int64(0)
			if e.to != none && p.state != settled {
				target.state, cost = a.step(layer, v, e.to, p.state)
			}
			if e.to == none || cost == form.Forbidden {
				edges = append(edges, edge{to: none})
				continue
			}
			to := b.index.find(mix(mix(0, int64(target.node)), target.state), len(next), func(i int32) bool { return next[i] == target })
			if int(to) == len(next) {
				next = append(next, target)
			}
			edges = append(edges, edge{to, e.cost + cost})
		}
	}
	b.Steps += len(edges) + 16
	return edges, next
}

// reduce follows a renaming of the nodes below a layer. It drops the layer's nodes that
// lead nowhere, merges those that are alike, and returns the new name of each.
func (b *Builder) reduce(layer int, below []int32) (renamed []int32) {
	edges, size, kept := b.layers[layer], b.sizes[layer], 0
	renamed = make([]int32, 0, b.width(layer))
	b.index.reset(b.width(layer))
	for row := range slices.Chunk(edges, size) {
		hash, name := uint64(0), int32(none)
		for v, e := range row {
			if e.to == none || below[e.to] == none {
				row[v] = edge{to: none}
				continue
			}
			row[v].to, name = below[e.to], 0
			hash = mix(hash, e.cost<<32+int64(v)<<16+int64(row[v].to)+1)
		}
		if name != none {
			name = b.index.find(hash, kept, func(i int32) bool { return slices.Equal(edges[int(i)*size:][:size], row) })
		}
		if int(name) == kept {
			copy(edges[kept*size:], row)
			kept++
		}
		renamed = append(renamed, name)
	}
	b.setLayer(layer, edges[:kept*size])
	b.Steps += len(edges) + 16
	return renamed
}

// index is a hash table of the numbers of things that are kept elsewhere. A slot holds
// a number plus one, or 0.
type index struct {
	slots []int32
	shift int
}

func mix(hash uint64, n int64) uint64 { return (hash>>29 ^ hash ^ uint64(n)) * 0x9e3779b97f4a7c15 }

// reset empties the table, and makes room for that many numbers.
func (x *index) reset(most int) {
	log := bits.Len(uint(most)) + 1
	x.slots, x.shift = slices.Grow(x.slots[:0], 1<<log)[:1<<log], 64-log
	clear(x.slots)
}

// find returns the number of the same thing, or else enters and returns a fresh one.
func (x *index) find(hash uint64, fresh int, same func(int32) bool) int32 {
	at := int(hash >> x.shift)
	for ; x.slots[at] != 0; at = (at + 1) & (len(x.slots) - 1) {
		if same(x.slots[at] - 1) {
			return x.slots[at] - 1
		}
	}
	x.slots[at] = int32(fresh + 1)
	return int32(fresh)
}
