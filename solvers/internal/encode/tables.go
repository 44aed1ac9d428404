package encode

import (
	"encoding/binary"
	"slices"

	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/solvers/internal/cp"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// outcome says which of its charges a table gives.
type outcome struct {
	*group
	// allowed lists the charges but the forbidden one, rising. If the table gives best, a model may
	// charge any of the others instead, so no clause need say so.
	allowed []charge
	best    charge
}

// noCharge stands for the best charge where none is.
const noCharge charge = -1

func (r *rules) newOutcome() outcome {
	o := outcome{allowed: slices.DeleteFunc(distinctCharges(r.charges), func(c charge) bool { return c == forbidden }), best: noCharge}
	if len(o.allowed) == 0 {
		o.allowed = []charge{free}
	}
	at := 0
	for i, c := range o.allowed {
		if r.palette.covers(o.allowed[at], c) {
			at = i
		}
	}
	o.group = r.newGroup(len(o.allowed))
	if !slices.ContainsFunc(o.allowed, func(c charge) bool { return !r.palette.covers(c, o.allowed[at]) }) {
		o.best = o.allowed[at]
		r.Solver.Prefer(o.literals[at])
	}
	r.charge(o.group, o.allowed)
	return o
}

func (o outcome) position(c charge) int {
	at, _ := slices.BinarySearch(o.allowed, c)
	return at
}

// literal returns what a tuple with that charge implies.
func (o outcome) literal(c charge) cp.Literal {
	switch c {
	case forbidden:
		return cp.False
	case o.best:
		return cp.True
	}
	return o.literals[o.position(c)]
}

// Table implements [rule.Basics].
func (r *rules) Table(scope []int) {
	switch len(scope) {
	case 0:
		r.charge(r.newGroup(1), r.charges)
		return
	case 1:
		r.charge(r.variables[scope[0]], r.charges)
		return
	}
	over := rule.Scope{Variables: scope, All: r.Problem.Variables}
	o, costly := r.newOutcome(), 0
	for _, c := range r.charges {
		if c != o.best {
			costly++
		}
	}
	native := int64(costly) > tuning.ClausesPerValue*over.Width()
	var tuples []int32
	var charges []charge
	alone, tuple := over.Alone(), make([]int, len(scope))
	for _, c := range r.charges {
		if native && c != forbidden || !native && c != o.best {
			for _, v := range tuple {
				tuples = append(tuples, int32(v))
			}
			charges = append(charges, c)
		}
		alone.Next(tuple)
	}
	if native {
		r.allow(scope, o, tuples, charges)
	} else {
		r.imply(scope, o, tuples, charges)
	}
}

// Listing implements [rule.Basics].
func (r *rules) Listing(scope []int, l *rule.Listing) {
	listed, rest := r.charges[:l.Count], r.charges[l.Count]
	switch {
	case len(scope) == 0:
		r.charge(r.newGroup(1), r.charges[:1])
		return
	case len(scope) == 1 && r.Problem.Variables[scope[0]].Size <= tuning.SharedSets*(l.Count+1):
		charges := slices.Repeat([]charge{rest}, r.Problem.Variables[scope[0]].Size)
		for i, v := range l.Tuples {
			charges[v] = listed[i]
		}
		r.charge(r.variables[scope[0]], charges)
		return
	case l.Count == 1 && rest == free && listed[0] == forbidden:
		r.forbid(scope, l.Tuples, cp.False)
		return
	}
	o := r.newOutcome()
	if rest == forbidden {
		r.allow(scope, o, l.Tuples, listed)
		return
	}
	r.imply(scope, o, l.Tuples, listed)
	// A charge that cannot stand in for the default needs one of its tuples.
	supports := make(map[charge][]cp.Literal)
	for i, c := range listed {
		if r.palette.covers(c, rest) {
			continue
		}
		chosen := r.Solver.NewLiteral()
		for k, v := range l.Tuple(i, len(scope)) {
			r.Solver.AddClause(chosen.Not(), r.Values(scope[k])[v])
		}
		supports[c] = append(supports[c], chosen)
	}
	for at, c := range o.allowed {
		if supports[c] != nil {
			r.require(append(supports[c], o.literals[at].Not())...)
		}
	}
}

// allow requires one of some tuples, with its charge.
func (r *rules) allow(scope []int, o outcome, tuples []int32, charges []charge) {
	columns := make([][]cp.Literal, len(scope), len(scope)+1)
	for k, x := range scope {
		columns[k] = r.Values(x)
	}
	if len(o.allowed) > 1 {
		columns = append(columns, o.literals)
	}
	rows := make([]int32, 0, len(charges)*len(columns))
	for i, c := range charges {
		if c == forbidden {
			continue
		}
		rows = append(rows, tuples[i*len(scope):][:len(scope)]...)
		if len(o.allowed) > 1 {
			rows = append(rows, int32(o.position(c)))
		}
	}
	r.Solver.AddTable(columns, rows, r.guard)
}

// forbid rules out a tuple unless a literal is true.
func (r *rules) forbid(scope []int, tuple []int32, unless cp.Literal) {
	r.clause = append(r.clause[:0], unless, r.guard.Not())
	for k, v := range tuple {
		r.clause = append(r.clause, r.Values(scope[k])[v].Not())
	}
	r.Solver.AddClause(r.clause...)
}

// imply makes each of some tuples imply its charge.
func (r *rules) imply(scope []int, o outcome, tuples []int32, charges []charge) {
	if len(scope) == 2 && len(charges) > 1 {
		r.implyByBlocks(scope, o, tuples, charges)
		return
	}
	for i, c := range charges {
		if i%1024 == 1023 && !r.going() {
			return
		}
		r.forbid(scope, tuples[i*len(scope):][:len(scope)], o.literal(c))
	}
}

// implyByBlocks is imply for pairs. The values of the first variable that have the same partners
// at a charge share one clause over two sets, which is shorter and has a tighter relaxation.
func (r *rules) implyByBlocks(scope []int, o outcome, tuples []int32, charges []charge) {
	type block struct {
		charge          charge
		firsts, seconds []int32
	}
	order := make([]int, len(charges))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int {
		return slices.Compare([]int32{int32(charges[i]), tuples[2*i], tuples[2*i+1]}, []int32{int32(charges[j]), tuples[2*j], tuples[2*j+1]})
	})
	r.Solver.Effort += int64(100 * len(order))
	var blocks []block
	found := make(map[string]int)
	for len(order) > 0 {
		b := block{charge: charges[order[0]], firsts: []int32{tuples[2*order[0]]}}
		key := binary.AppendUvarint(nil, uint64(b.charge))
		for ; len(order) > 0 && charges[order[0]] == b.charge && tuples[2*order[0]] == b.firsts[0]; order = order[1:] {
			v := tuples[2*order[0]+1]
			b.seconds, key = append(b.seconds, v), binary.AppendUvarint(key, uint64(v))
		}
		if at, known := found[string(key)]; known {
			blocks[at].firsts = append(blocks[at].firsts, b.firsts[0])
		} else {
			found[string(key)], blocks = len(blocks), append(blocks, b)
		}
	}
	for _, b := range blocks {
		firsts, seconds := r.cover(r.variables[scope[0]], b.firsts), r.cover(r.variables[scope[1]], b.seconds)
		for _, x := range firsts {
			for _, y := range seconds {
				r.require(x.Not(), y.Not(), o.literal(b.charge))
			}
		}
	}
}

// cover returns literals of which one is true when a group has one of some values. It is a single
// literal unless the values are few beside those of the group.
func (r *rules) cover(g *group, values []int32) []cp.Literal {
	if len(values)*tuning.SetShare >= len(g.literals) {
		return []cp.Literal{r.among(g, values)}
	}
	literals := make([]cp.Literal, len(values))
	for i, v := range values {
		literals[i] = g.literals[v]
	}
	return literals
}
