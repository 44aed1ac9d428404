package linear

import (
	"cmp"
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/cp"
	"github.com/monoidgen/monoidgen/solvers/internal/cuts"
)

// proofs keeps the inequalities behind the deductions on the trail.
type proofs struct {
	sum       cuts.Combination
	proposals []cuts.Proposal
	multiples []cuts.Multiple
	limits    []cp.Literal // of the gauges among the multiples

	stack      []proof
	causes     []cp.Term
	deductions []deduction
	merged     []int32 // by variable: 1 + its place among the causes being merged
}

// A proof is an inequality at a node. Its causes are the true literals that use up its slack,
// each with how much.
type proof struct {
	place      int // the length of the trail when it was made
	start, end int // in causes
	deductions int // how many there were before it
	arranged   bool
	// record is what the plain twin needs. It is kept only when reasons are replayed.
	record *record
}

// A deduction would still follow if its proof's causes were lighter by surplus.
type deduction struct {
	proof   int32
	surplus int64
}

// essential is the weight of a cause that no reason can do without.
const essential = 1 << 62

// forget drops the proofs that the trail has lost.
func (g *Guide) forget(kept int) {
	for n := len(g.stack); n > 0 && g.stack[n-1].place > kept; n-- {
		p := g.stack[n-1]
		g.stack, g.causes, g.deductions = g.stack[:n-1], g.causes[:p.start], g.deductions[:p.deductions]
	}
}

// propose adds a row with a multiplier of the simplex method, if it has the side for that sign.
func (g *Guide) propose(r *row, y float64) {
	if y > 0 && r.hasLow || y < 0 && r.hasHigh {
		g.proposals = append(g.proposals, cuts.Proposal{Row: &r.Row, Factor: -y})
		if r.gauge != nil {
			g.limits = append(g.limits, r.gauge.limit)
		}
	}
}

// combine adds up the proposals exactly. It returns the slack of the result at the node, which is
// negative if the node is refuted, and the scale of the factors.
func (g *Guide) combine() (slack int64, scale float64, ok bool) {
	scale = cuts.Scale(g.proposals, 1<<60)
	g.multiples = cuts.Round(g.multiples[:0], g.proposals, scale)
	if scale == 0 || !g.sum.Of(g.multiples) {
		return 0, 0, false
	}
	slack = g.sum.Bound
	for _, t := range g.sum.Terms {
		if l := positive(t.Variable); g.solver.Holds(l) || t.Weight < 0 && g.solver.Open(l) {
			slack -= t.Weight
		}
	}
	g.effort += int64(4*len(g.sum.Terms) + 20*len(g.proposals))
	return slack, scale, true
}

// costly returns the literal of a term that uses up slack, and how much.
func costly(t cuts.Term) cp.Term {
	if t.Weight < 0 {
		return cp.Term{Literal: positive(t.Variable).Not(), Weight: -t.Weight}
	}
	return cp.Term{Literal: positive(t.Variable), Weight: t.Weight}
}

// confirmRay refutes the node by the program's ray. It reports false if that succeeds.
func (g *Guide) confirmRay() bool {
	g.proposals, g.limits = g.proposals[:0], g.limits[:0]
	for _, e := range g.program.Ray() {
		g.propose(g.active[e.Index], e.Value)
	}
	slack, _, ok := g.combine()
	if !ok || slack >= 0 {
		return true
	}
	g.learnFailure()
	g.open(nil)
	return g.deduce(cp.False, -slack-1)
}

// confirm bounds the objective by the program's duals. It reports false if that refutes the
// node. With deduce, it also rules out each literal and each cap that the bound leaves no room for.
func (g *Guide) confirm(deduce bool) bool {
	o := g.objective
	if o == nil || o.limit == cp.True && !g.atTop() {
		return true
	}
	g.proposals = append(g.proposals[:0], cuts.Proposal{Row: &o.Row, Factor: 1})
	g.limits = g.limits[:0]
	for i, r := range g.active {
		g.propose(r, g.program.Dual(i))
	}
	g.effort += int64(6 * len(g.active))
	slack, scale, ok := g.combine()
	g.confirmedAt = g.spent()
	if !ok || scale < 1 {
		return true
	}
	if slack < 0 {
		g.open(o)
		return g.deduce(cp.False, -slack-1)
	}
	factor := int64(scale)
	least := o.High - slack/factor
	if bound := o.base + o.unit*max(least+o.offset, 0); g.atTop() {
		g.top, g.topKnown = bound, deduce
		if g.solver.Depth() == 0 && g.Raise != nil {
			g.Raise(bound)
		}
	}
	if !deduce {
		return true
	}
	opened := false
	for _, t := range g.sum.Terms {
		if t.Weight <= slack && -t.Weight <= slack || !g.solver.Open(positive(t.Variable)) {
			continue
		}
		if !opened {
			g.open(o)
			opened = true
		}
		c := costly(t)
		g.deduce(c.Literal.Not(), c.Weight-slack-1)
	}
	g.effort += int64(2 * len(g.sum.Terms))
	return true
}

// open starts a proof from the current combination, in which an objective may have a part.
func (g *Guide) open(objective *gauge) {
	p := proof{place: len(g.solver.Trail()), start: len(g.causes), deductions: len(g.deductions)}
	if objective != nil {
		g.limits = append(g.limits, objective.limit)
	}
	if g.solver.Depth() > 0 {
		for _, t := range g.sum.Terms {
			if c := costly(t); g.solver.Holds(c.Literal) && !g.solver.Fixed(c.Literal) {
				g.causes = append(g.causes, c)
			}
		}
		for _, l := range g.limits {
			g.causes = append(g.causes, cp.Term{Literal: l, Weight: essential})
		}
		g.effort += int64(4 * len(g.sum.Terms))
	}
	p.end = len(g.causes)
	if g.solver.Replay != nil {
		p.record = g.record()
	}
	g.stack = append(g.stack, p)
}

// deduce implies a literal by the latest proof.
func (g *Guide) deduce(l cp.Literal, surplus int64) bool {
	g.deductions = append(g.deductions, deduction{int32(len(g.stack) - 1), surplus})
	g.effort += 15
	return g.solver.Imply(l, int32(len(g.deductions)-1))
}

// Explain appends the causes of a deduction, without the lightest ones that it can spare.
func (g *Guide) Explain(dst []cp.Literal, _ cp.Literal, detail int32, _ int) []cp.Literal {
	d := g.deductions[detail]
	p := &g.stack[d.proof]
	if !p.arranged {
		g.arrange(p)
	}
	for _, c := range g.causes[p.start:p.end] {
		if c.Weight <= d.surplus {
			d.surplus -= c.Weight
		} else {
			dst = append(dst, c.Literal)
		}
	}
	g.solver.Effort += int64(2 * (p.end - p.start))
	return dst
}

// arrange replaces each cause that a single literal has implied by that literal, and sorts the
// causes by weight. One decision often fixes hundreds of columns, and a reason need not list them.
func (g *Guide) arrange(p *proof) {
	if n := g.solver.Variables(); len(g.merged) < n {
		g.merged = make([]int32, n+n/4)
	}
	causes := g.causes[p.start:p.start]
	for _, c := range g.causes[p.start:p.end] {
		c.Literal = g.solver.Origin(c.Literal)
		at := &g.merged[c.Literal.Variable()]
		if *at == 0 {
			causes = append(causes, c)
			*at = int32(len(causes))
		} else {
			total := &causes[*at-1].Weight
			*total += min(c.Weight, essential-*total)
		}
	}
	for _, c := range causes {
		g.merged[c.Literal.Variable()] = 0
	}
	slices.SortFunc(causes, func(a, b cp.Term) int { return cmp.Compare(a.Weight, b.Weight) })
	g.solver.Effort += int64(10*(p.end-p.start) + 50*len(causes))
	p.end, p.arranged = p.start+len(causes), true
}
