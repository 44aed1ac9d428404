package linear

import (
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/cp"
	"github.com/monoidgen/monoidgen/solvers/internal/cuts"
)

// A relaxer fills a guide's pool and graph from the constraints of its solver.
type relaxer struct {
	*Guide
	Config
	ignored []bool // by variable
	chosen  []bool // by variable: it is a member of a choice
	valued  []bool // by definition: the graph has its variable
	known   map[uint64]*row
	// skipped has the keys of the counts whose clauses need no row of their own.
	skipped  map[uint64]bool
	negation []cp.Term // of the surrogate
	buffer   []cp.Term
}

// relax also starts the program with the equations. It reports whether it was left to finish.
func (g *Guide) relax(c Config) bool {
	s := g.solver
	r := relaxer{
		Guide: g, Config: c, ignored: make([]bool, s.Variables()), valued: make([]bool, len(c.Definitions)),
		chosen: make([]bool, s.Variables()), known: map[uint64]*row{}, skipped: map[uint64]bool{},
	}
	g.define(c.Definitions, s.Variables())
	for _, l := range c.Ignored {
		r.ignored[l.Variable()] = l > cp.False
	}
	g.widen(s.Variables())
	r.findChoices()
	if len(c.Followed) == 0 {
		g.surrogate = longestLimit(s)
	}
	for x := range int32(s.Variables()) {
		if !r.ignored[x] && !r.chosen[x] && !g.defined(positive(x)) && r.going() {
			g.column(x)
		}
	}
	for literals, exact := range s.Counts() {
		if r.going() {
			r.count(literals, exact)
		}
	}
	for literals := range s.Clauses() {
		if r.going() {
			r.clause(literals)
		}
	}
	for _, sum := range s.Sums() {
		if !slices.Contains(c.Followed, sum) && !r.opposes(sum) && r.going() {
			r.cappedSum(sum)
		}
	}
	g.graph.Index(s.Variables())
	g.findValued(r.valued)
	for _, made := range g.pool {
		if made.Low == made.High && r.going() {
			g.activate(made)
		}
	}
	return r.going()
}

func (r *relaxer) going() bool {
	r.effort += 20
	r.charge()
	return r.Going()
}

func mix(a uint64) uint64 {
	a *= 0x9e3779b97f4a7c15
	return (a ^ a>>29) * 0xbf58476d1ce4e5b9
}

// keyOf hashes a set of literals. A collision only costs the relaxation a row.
func keyOf(literals []cp.Literal) (key uint64) {
	for _, l := range literals {
		key += mix(uint64(l))
	}
	return key
}

func (r *relaxer) ignores(l cp.Literal) bool { return r.ignored[l.Variable()] }

// node returns a literal as the graph knows it.
func (r *relaxer) node(l cp.Literal) int32 {
	if r.defined(l) {
		r.valued[r.definedBy[l.Variable()]-1] = true
	}
	return int32(l)
}

func (r *relaxer) count(literals []cp.Literal, exact bool) {
	if r.chosen[literals[0].Variable()] || exact && slices.ContainsFunc(literals, r.defined) {
		r.skipped[keyOf(literals)] = true
		r.effort += 100
		return
	}
	group := make([]int32, len(literals))
	r.buffer = r.buffer[:0]
	for k, l := range literals {
		group[k], r.buffer = r.node(l), append(r.buffer, cp.Term{Literal: l, Weight: 1})
		r.counted[l.Variable()] = r.counted[l.Variable()] || exact
	}
	r.graph.AddGroup(group)
	r.state(r.buffer, 1)
}

func (r *relaxer) clause(literals []cp.Literal) {
	r.effort += int64(20 + 6*len(literals))
	switch {
	case slices.ContainsFunc(literals, r.solver.Holds) || slices.ContainsFunc(literals, r.ignores):
	case len(literals) == 2 && r.chosen[literals[0].Variable()]:
		r.imply(literals[0].Not(), literals[1])
	case len(literals) == 2 && r.chosen[literals[1].Variable()]:
		r.imply(literals[1].Not(), literals[0])
	case len(literals) == 2:
		r.graph.AddPair(r.node(literals[0].Not()), r.node(literals[1].Not()))
	case !r.skipped[keyOf(literals)]:
		r.buffer = r.buffer[:0]
		for _, l := range literals {
			r.buffer = append(r.buffer, cp.Term{Literal: l, Weight: -1})
		}
		r.state(r.buffer, -1)
	}
}

func (r *relaxer) imply(member, l cp.Literal) {
	r.implied[member.Variable()] = append(r.implied[member.Variable()], cp.Literal(r.node(l)))
	r.entries += 2
}

// longestLimit returns the sum with the most terms among those that are capped at the root, and of
// two such the tighter. Minimising it guides the search for any model, and prices its variables.
func longestLimit(s *cp.Solver) (longest *cp.Sum) {
	best := 0.0
	for _, sum := range s.Sums() {
		if limit, by := sum.Limit(); by != cp.True {
			terms, _ := sum.Terms()
			least, most, _ := sum.Range()
			if score := float64(len(terms)) - float64(limit-least)/float64(most-least); score > best {
				longest, best = sum, score
			}
		}
	}
	return longest
}

// opposes reports whether a sum is the surrogate, or its negation. As a row, that would hold the
// objective at one value.
func (r *relaxer) opposes(sum *cp.Sum) bool {
	if r.surrogate == nil {
		return false
	}
	if r.negation == nil {
		r.negation, _ = r.surrogate.Terms()
		for k := range r.negation {
			r.negation[k].Literal ^= 1
		}
	}
	terms, _ := sum.Terms()
	return sum == r.surrogate || slices.Equal(terms, r.negation)
}

// cappedSum states a sum with all its caps as one row: each cap that is false lets the sum rise
// to the next one.
func (r *relaxer) cappedSum(sum *cp.Sum) {
	terms, base, unit := inUnits(sum)
	_, most, _ := sum.Range()
	bound, last := int64(0), cp.True
	raise := func(to int64) {
		rise := (to-base)/unit - bound
		terms, bound = append(terms, cp.Term{Literal: last, Weight: rise}), bound+rise
	}
	for to, literal := range sum.Caps() {
		if last == cp.True {
			bound = (to - base) / unit
		} else {
			raise(to)
		}
		last = literal
	}
	if last != cp.True {
		raise(most)
		r.state(terms, bound)
	}
}

// state puts terms ≤ bound in the pool. If a known row has the same terms, or their negations, it
// takes the side.
func (r *relaxer) state(terms []cp.Term, bound int64) {
	r.effort += int64(300 + 50*len(terms))
	linear, constant := r.expand(terms)
	stated := cuts.Tidy(linear, bound-constant, rowBits, nil)
	if len(stated.Terms) == 0 {
		return
	}
	if stated.Terms[0].Weight < 0 {
		for k := range stated.Terms {
			stated.Terms[k].Weight *= -1
		}
		stated.Low, stated.High = -stated.High, -stated.Low
	}
	var key uint64
	for _, t := range stated.Terms {
		key += mix(mix(uint64(t.Variable)) + uint64(t.Weight))
	}
	same := r.known[key]
	if same != nil && slices.Equal(same.Terms, stated.Terms) && max(same.Low, stated.Low) <= min(same.High, stated.High) {
		same.Low, same.High = max(same.Low, stated.Low), min(same.High, stated.High)
		same.findSides()
		return
	}
	r.known[key] = newRow(stated, given)
	r.keep(r.known[key])
}
