// Package lower restates a problem as a net of cost functions, for the engines
// that work on one, and maps their assignments back. The net is over the
// algebra's own values, or over packed integers.
package lower

import (
	"context"
	"slices"

	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/budget"
	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// Net returns the net of a numbering's problem, without its limits. values gives
// the values of each constraint in turn, and the net keeps them. What else it
// holds is charged to memory, which the caller releases. It fails with
// budget.ErrFull, or the error of ctx.
func Net[W comparable](ctx context.Context, n *Numbering, g *algebra.Algebra[W], values func(constraint int) []W, memory *budget.Memory) (*costnet.Net[W], error) {
	const bytesPerVariable, bytesPerFunction = 48, 160
	p := n.problem
	if !memory.Insist(bytesPerVariable*int64(n.Len()) + bytesPerFunction*int64(len(p.Constraints))) {
		return nil, budget.ErrFull
	}
	net := &costnet.Net[W]{Algebra: g, Sizes: make([]int, n.Len()), Constant: g.Identity, Tables: make([]costnet.Table[W], 0, len(p.Constraints))}
	for x := range net.Sizes {
		net.Sizes[x] = n.size(n.Stated(x))
	}
	b := builder[W]{net: net, sides: sides{ctx: ctx, numbering: n, memory: memory}}
	for i := 0; i < len(p.Constraints) && b.going(); i++ {
		b.values = values(i)
		p.Constraints[i].Rule.Lower(p.Constraints[i].Scope, &b)
	}
	keep := make([][]int32, n.Len())
	for _, pin := range p.Pins {
		x, v := n.variable(pin.Variable), n.value(pin.Variable, int32(pin.Value))
		if keep[x] != nil && keep[x][0] != v {
			net.Constant = g.Bottom
		}
		keep[x] = []int32{v}
	}
	if net = costnet.Restrict(ctx, net, keep); !b.going() {
		return nil, b.err
	}
	return Densify(net, tuning.TinyTable, memory)
}

// Densify is [costnet.Densify], within a budget to which it charges the tables.
func Densify[W comparable](net *costnet.Net[W], limit int, memory *budget.Memory) (*costnet.Net[W], error) {
	allowance := min(tuning.TableAllowance, memory.Free()/tuning.CopiesOfANet/budget.Bytes[W](1))
	dense := costnet.Densify(net, limit, int(allowance))
	if dense != net && !memory.Insist(max(dense.Bytes()-net.Bytes(), 0)) {
		return nil, budget.ErrFull
	}
	return dense, nil
}

// builder adds the basic rules to a net.
type builder[W comparable] struct {
	sides
	net    *costnet.Net[W]
	values []W // of the constraint being lowered
}

func (b *builder[W]) Table(scope []int) {
	b.net.Tables = append(b.net.Tables, costnet.Table[W]{Scope: b.numbering.Variables(scope), Values: b.values})
}

func (b *builder[W]) Listing(scope []int, l *rule.Listing) {
	g, rest := b.net.Algebra, b.values[l.Count]
	if l.Count == 1 && rest == g.Identity && g.Leq(b.values[0], rest) && b.width(scope) > tuning.ClauseDomain*len(scope) {
		b.addAll(b.clause(scope, l.Tuples))
		return
	}
	tuples := l.Tuples
	if len(b.numbering.mentioned) > 0 && b.charge(budget.Bytes[int32](len(tuples))) {
		tuples = slices.Clone(tuples)
		for i, v := range tuples {
			tuples[i] = b.numbering.value(scope[i%len(scope)], v)
		}
	}
	b.net.Sparse = append(b.net.Sparse, costnet.Sparse[W]{Scope: b.numbering.Variables(scope), Default: rest, Tuples: tuples, Values: b.values[:l.Count]})
}

func (b *builder[W]) Sum(scope []int, s *rule.Sum) {
	if b.values[0] != b.net.Algebra.Identity {
		b.addAll(b.sum(scope, s))
	}
}

func (b *builder[W]) Distinct(scope []int, d *rule.Distinct) {
	if g := b.net.Algebra; b.values[0] != g.Identity {
		b.addAll(b.distinct(scope, d, b.values[0] == g.Bottom))
	}
}

// addAll adds sides that have the constraint's first value for their penalty.
func (b *builder[W]) addAll(sides []side) {
	g, penalty := b.net.Algebra, b.values[0]
	for _, s := range sides {
		if s.cap < 0 {
			b.net.Constant = g.Combine(b.net.Constant, g.Power(penalty, -s.cap))
			s.cap = 0
		}
		if s.most > s.cap && penalty != g.Identity {
			b.net.Linear = append(b.net.Linear, costnet.Linear[W]{Scope: s.scope, Weights: s.weights, Cap: s.cap, Penalty: penalty})
		}
	}
}
