package blocks

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/solvers/internal/engines/decomposition/diagram"
	"github.com/monoidgen/monoidgen/solvers/internal/engines/decomposition/form"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// inner is a rule within a block: a table or else a sum.
type inner struct {
	table *form.Table
	sum   *form.Sum
	// layers is its scope as positions in the block.
	layers []int
}

// span returns over how many layers the rule needs a state.
func (r inner) span() int {
	if r.sum != nil && r.sum.Max == 0 && !slices.ContainsFunc(r.sum.Terms, func(t rule.Term) bool { return t.Weight < 0 }) {
		return 0
	}
	return slices.Max(r.layers) - slices.Min(r.layers)
}

// compiled is a diagram, and the positions of the sums that did not fit in it.
type compiled struct {
	diagram *diagram.Diagram
	left    []int
}

// compile gives each block its diagram, and links for the sums that would make that too
// large. It reports false if a table does not fit, if there are too many links, or if the
// host stops it or has no room.
func (d *decomposition) compile(rules [][]inner, host form.Host) bool {
	const edgeBytes = 40 // in a diagram and its product
	known := map[string]compiled{}
	for b := range d.blocks {
		sizes := make([]int, len(d.blocks[b].variables))
		for i, x := range d.blocks[b].variables {
			sizes[i] = d.Size(x)
		}
		key := signature(sizes, rules[b])
		host.Spend(4 * len(key))
		c, seen := known[key]
		if !seen {
			nodes := min(tuning.DiagramNodes/len(d.blocks), tuning.DiagramEdges/slices.Max(sizes))
			for !host.Reserve(edgeBytes * int64(nodes*slices.Max(sizes))) {
				if nodes /= 2; nodes == 0 {
					return false
				}
			}
			c = build(sizes, rules[b], nodes, d.scale, host)
			host.Return(edgeBytes * int64(nodes*slices.Max(sizes)))
			known[key] = c
			if c.diagram == nil || !host.Reserve(4*int64(c.diagram.Size())) {
				return false
			}
		}
		d.blocks[b].diagram = c.diagram
		for _, i := range c.left {
			d.leaveOut(&d.blocks[b], rules[b][i].sum)
		}
		if d.room() < 0 {
			return false
		}
	}
	return true
}

// leaveOut takes a sum that did not fit in a block's diagram.
func (d *decomposition) leaveOut(b *block, s *form.Sum) {
	d.link(s)
	if s.Penalty == form.Forbidden && len(b.resources) < tuning.MostResources {
		r := diagram.Resource{Weights: make([]int64, b.end-b.first), Min: s.Min, Max: s.Max}
		for _, t := range s.Terms {
			r.Weights[d.first[s.Scope[t.Position]]+int(t.Value)-b.first] = t.Weight
		}
		b.resources = append(b.resources, r)
	}
}

// build adds the rules in the order of their spans, and sums with more terms first. It
// gives no diagram if a table does not fit, or the host stops it.
func build(sizes []int, rules []inner, nodes int, scale int64, host form.Host) (c compiled) {
	order, ranks := make([]int, len(rules)), make([][2]int, len(rules))
	for i, r := range rules {
		order[i], ranks[i][0] = i, r.span()
		if r.sum != nil {
			ranks[i][1] = len(r.sum.Terms)
		}
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Or(ranks[i][0]-ranks[j][0], ranks[j][1]-ranks[i][1]) })
	b := diagram.NewBuilder(sizes)
	for _, i := range order {
		var added bool
		if r := rules[i]; r.sum != nil {
			added = b.AddSum(&form.Sum{Scope: r.layers, Sum: r.sum.Sum, Penalty: r.sum.Penalty}, nodes)
		} else {
			added = b.AddTable(&form.Table{Scope: r.layers, Listing: r.table.Listing, Costs: r.table.Costs}, nodes)
		}
		if !added {
			c.left = append(c.left, i)
		}
		host.Spend(tuning.EdgeSteps * b.Steps)
		b.Steps = 0
		if host.Stopped() || !added && rules[i].sum == nil {
			return c
		}
	}
	c.diagram = b.Diagram(scale)
	host.Spend(tuning.EdgeSteps * b.Steps)
	return c
}

// signature returns a text that two blocks share only if their rules are the same.
func signature(sizes []int, rules []inner) string {
	text := appendList(nil, sizes)
	for _, r := range rules {
		text = appendList(text, r.layers)
		if r.sum == nil {
			text = appendList(appendList(append(text, 't'), r.table.Tuples), r.table.Costs)
			continue
		}
		text = appendList(append(text, 's'), []int64{r.sum.Min, r.sum.Max, r.sum.Penalty, int64(len(r.sum.Terms))})
		for _, t := range r.sum.Terms {
			text = appendList(text, []int64{int64(t.Position), int64(t.Value), t.Weight})
		}
	}
	return string(text)
}

func appendList[N int | int32 | int64](text []byte, list []N) []byte {
	text = binary.AppendUvarint(text, uint64(len(list)))
	for _, n := range list {
		text = binary.AppendVarint(text, int64(n))
	}
	return text
}
