package diagram

import "slices"

// Diagram returns the diagram of the rules so far, with its costs multiplied by scale.
func (b *Builder) Diagram(scale int64) *Diagram {
	const compared = 32 // groups, in the search for one with the same arcs
	d := &Diagram{layers: make([]layer, len(b.layers)), nodes: 1}
	literal := int32(0)
	for i, edges := range b.layers {
		size, l := b.sizes[i], &d.layers[i]
		l.first, l.width = d.nodes-1, max(b.width(i), 1)
		d.nodes += l.width
		for v := range size {
			for _, g := range groupsOf(edges, size, v, scale) {
				recent := l.groups[max(len(l.groups)-compared, 0):]
				if at := slices.IndexFunc(recent, func(old group) bool { return old.cost == g.cost && slices.Equal(old.arcs, g.arcs) }); at >= 0 {
					recent[at].literals = append(recent[at].literals, literal)
				} else {
					l.groups = append(l.groups, group{[]int32{literal}, g.cost, slices.Clone(g.arcs)})
					d.arcs += len(g.arcs) + groupArcs
				}
				b.Steps += len(recent)
			}
			literal++
		}
		b.Steps += len(edges)
	}
	return d
}

// groupsOf returns the edges of one value, in a group for each cost.
func groupsOf(edges []edge, size, value int, scale int64) (groups []group) {
	at, byCost := 0, map[int64]int{}
	for from := 0; from*size < len(edges); from++ {
		e := edges[from*size+value]
		if e.to == none {
			continue
		}
		if len(groups) == 0 || groups[at].cost != e.cost*scale {
			var seen bool
			if at, seen = byCost[e.cost]; !seen {
				at, byCost[e.cost] = len(groups), len(groups)
				groups = append(groups, group{cost: e.cost * scale})
			}
		}
		groups[at].arcs = append(groups[at].arcs, arc{uint16(from), uint16(e.to)})
	}
	return groups
}
