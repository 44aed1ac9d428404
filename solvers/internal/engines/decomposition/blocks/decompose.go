package blocks

import (
	"math"
	"slices"

	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/solvers/internal/engines/decomposition/diagram"
	"github.com/monoidgen/monoidgen/solvers/internal/engines/decomposition/form"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// decomposition is a problem as blocks and links. It numbers the literals afresh, block
// by block and layer by layer. Nothing changes it once it is compiled.
type decomposition struct {
	*form.Problem
	scale  int64
	blocks []block
	links  []link
	// fine and coarse are the least and the greatest cost that a rule states.
	fine, coarse float64
	// first has the first literal of each variable.
	first []int
	// By literal: its variable, its cost, and its weights in the links.
	variable []int
	unary    []int64
	terms    [][]term
}

// block has the literals from first to before end.
type block struct {
	variables  []int
	first, end int
	diagram    *diagram.Diagram
	// links lists those in which it has a term.
	links []int32
	// resources are its hard sums that did not fit in the diagram.
	resources []diagram.Resource
}

// link is a sum that has a multiplier. It costs under for each unit below its side, and
// over for each unit above.
type link struct {
	sum               *form.Sum
	side, under, over int64
	// heaviest is the largest magnitude of a weight, and extent bounds that of the side
	// and a total together.
	heaviest, extent float64
}

// limits returns the least and the greatest dual of a link, in cost per heaviest weight.
func (l *link) limits() (low, high float64) {
	limit := func(penalty int64) float64 {
		if penalty == form.Forbidden {
			return math.Inf(1)
		}
		return float64(penalty) * l.heaviest
	}
	return -limit(l.over), limit(l.under)
}

// goal returns the side in heaviest weights.
func (l *link) goal() float64 { return float64(l.side) / l.heaviest }

type term struct {
	link   int32
	weight int64
}

// literalBytes is about what a search holds for each literal.
const literalBytes = 160

// decompose returns nil unless most variables lie in blocks of several, with few enough
// links between them.
func decompose(p *form.Problem, host form.Host) *decomposition {
	parts := partition(p)
	if len(parts) > min(p.Variables()/2, tuning.MostLinks) || !host.Reserve(literalBytes*int64(len(p.Unary))) {
		return nil
	}
	blockOf := make([]int, p.Variables())
	for b, part := range parts {
		for _, x := range part {
			blockOf[x] = b
		}
	}
	arrange(p, parts, blockOf)
	d := &decomposition{Problem: p, scale: p.Scale(), first: make([]int, p.Variables()), terms: make([][]term, len(p.Unary))}
	layer := make([]int, p.Variables())
	for _, part := range parts {
		first := len(d.unary)
		for i, x := range part {
			layer[x], d.first[x] = i, len(d.unary)
			d.unary = append(d.unary, p.Unary[p.First[x]:p.First[x+1]]...)
			d.variable = append(d.variable, slices.Repeat([]int{x}, p.Size(x))...)
		}
		d.blocks = append(d.blocks, block{variables: part, first: first, end: len(d.unary)})
	}
	rules, ok := d.distribute(blockOf, layer)
	if !ok || len(d.links) == 0 || !d.compile(rules, host) {
		return nil
	}
	for b := range d.blocks {
		block := &d.blocks[b]
		for _, terms := range d.terms[block.first:block.end] {
			for _, t := range terms {
				block.links = append(block.links, t.link)
			}
		}
		slices.Sort(block.links)
		block.links = slices.Clone(slices.Compact(block.links))
	}
	d.measureCosts()
	return d
}

// measureCosts sets fine and coarse.
func (d *decomposition) measureCosts() {
	d.fine, d.coarse = float64(d.Span+1), 1
	note := func(costs ...int64) {
		for _, cost := range costs {
			if 0 < cost && cost < form.Forbidden {
				d.fine, d.coarse = min(d.fine, float64(cost)), max(d.coarse, float64(cost))
			}
		}
	}
	note(d.unary...)
	for _, t := range d.Tables {
		note(t.Costs...)
	}
	for _, s := range d.Sums {
		note(s.Penalty)
	}
}

// room returns how many more links there may be.
func (d *decomposition) room() int {
	return max(tuning.FewLinks, min(d.Variables(), tuning.MostLinks)) - len(d.links) - len(d.blocks)
}

// distribute returns the rules within each block, and makes links of the others. It
// reports false if there are too many, or one is a table that is not a few sums.
func (d *decomposition) distribute(blockOf, layer []int) (rules [][]inner, ok bool) {
	rules = make([][]inner, len(d.blocks))
	keep := func(scope []int, r inner) bool {
		b := blockOf[scope[0]]
		for _, x := range scope {
			if blockOf[x] != b {
				return false
			}
			r.layers = append(r.layers, layer[x])
		}
		rules[b] = append(rules[b], r)
		return true
	}
	for i := range d.Sums {
		if s := &d.Sums[i]; !keep(s.Scope, inner{sum: s}) {
			d.link(s)
		}
		if d.room() < 0 {
			return nil, false
		}
	}
	for i := range d.Tables {
		t := &d.Tables[i]
		if keep(t.Scope, inner{table: t}) {
			continue
		}
		if t.Count > d.room() {
			return nil, false
		}
		sums, ok := t.AsSums()
		if !ok {
			return nil, false
		}
		for k := range sums {
			d.link(&sums[k])
		}
	}
	return rules, true
}

// link adds a link for each closed side of a sum.
func (d *decomposition) link(s *form.Sum) {
	if s.Min != rule.NoMin {
		d.linkSide(link{sum: s, side: s.Min, under: s.Penalty})
	}
	if s.Max != rule.NoMax {
		d.linkSide(link{sum: s, side: s.Max, over: s.Penalty})
	}
}

// linkSide merges a link into one with the same terms and side, or else adds it.
func (d *decomposition) linkSide(l link) {
	literal := func(t rule.Term) int { return d.first[l.sum.Scope[t.Position]] + int(t.Value) }
	for _, t := range d.terms[literal(l.sum.Terms[0])] {
		old := &d.links[t.link]
		if old.side == l.side && slices.Equal(old.sum.Scope, l.sum.Scope) && slices.Equal(old.sum.Terms, l.sum.Terms) {
			old.under, old.over = min(old.under+l.under, form.Forbidden), min(old.over+l.over, form.Forbidden)
			return
		}
	}
	l.extent = float64(max(l.side, -l.side))
	for _, t := range l.sum.Terms {
		magnitude := float64(max(t.Weight, -t.Weight))
		l.heaviest, l.extent = max(l.heaviest, magnitude), l.extent+magnitude
		d.terms[literal(t)] = append(d.terms[literal(t)], term{int32(len(d.links)), t.Weight})
	}
	d.links = append(d.links, l)
}
