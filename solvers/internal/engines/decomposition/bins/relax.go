package bins

import (
	"github.com/monoidgen/monoidgen/solvers/internal/engines/decomposition/form"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// relaxation pays each open variable's price to every bin that takes it, in place of
// the rule that exactly one does. Its bounds and profits are scaled.
type relaxation struct {
	*layout
	scale   int64
	dearest float64 // the largest magnitude of a price
	knapsack

	// Of the node that is loaded: its open variables, and the items of each bin with
	// their costs as negative profits.
	open  []int32
	items [][]item
	// By variable: its scaled price, how many bins took it, and the literal of the last.
	paid         []int64
	takers, took []int32
	// By literal: how much the bound rises if it is chosen, and if its bin leaves it.
	taking, leaving []int64
	scratch         []item
}

func newRelaxation(l *layout) *relaxation {
	n, literals := l.Variables(), len(l.Unary)
	return &relaxation{
		layout: l, scale: l.Scale(), dearest: float64(form.MostPrices / l.Scale() / int64(n+literals)),
		items: make([][]item, len(l.capacities)), paid: make([]int64, n), takers: make([]int32, n), took: make([]int32, n),
		taking: make([]int64, literals), leaving: make([]int64, literals),
	}
}

// load makes a node the one to bound.
func (r *relaxation) load(n *node) {
	r.open = r.open[:0]
	for b := range r.items {
		r.items[b] = r.items[b][:0]
	}
	for i, c := range n.choices {
		if i == 0 || c.variable != n.choices[i-1].variable {
			r.open = append(r.open, c.variable)
		}
		b := r.bin[c.literal]
		r.items[b] = append(r.items[b], item{c.literal, c.variable, r.weight[c.literal], -r.Unary[c.literal] * r.scale})
	}
	r.steps += tuning.ChoiceSteps * len(n.choices)
}

// bound returns the Lagrangian bound of the loaded node at some prices.
func (r *relaxation) bound(n *node, prices []float64) int64 {
	bound := n.cost * r.scale
	for _, x := range r.open {
		r.paid[x], r.takers[x] = int64(max(-r.dearest, min(prices[x], r.dearest))*float64(r.scale)), 0
		bound += r.paid[x]
	}
	for b, items := range r.items {
		worth := r.scratch[:0]
		for _, it := range items {
			if it.profit += r.paid[it.variable]; it.profit > 0 {
				worth = append(worth, it)
			}
		}
		for _, it := range worth[:r.pack(worth, coarsen(worth, n.room[b]))] {
			bound -= it.profit
			r.takers[it.variable]++
			r.took[it.variable] = it.literal
		}
		r.scratch = worth
	}
	r.steps += tuning.ChoiceSteps * len(n.choices)
	return bound
}

// measure fills taking and leaving, at the prices of the last bound.
func (r *relaxation) measure(n *node) {
	for b, items := range r.items {
		r.scratch = append(r.scratch[:0], items...)
		for i, it := range items {
			r.scratch[i].profit += r.paid[it.variable]
		}
		r.regrets(r.scratch, coarsen(r.scratch, n.room[b]), r.taking, r.leaving)
	}
	// To choose a literal is also to leave the variable's literals in other bins.
	for rest := n.choices; len(rest) > 0; {
		own := run(rest)
		rest = rest[len(own):]
		var all int64
		for _, c := range own {
			all += r.leaving[c.literal]
		}
		for _, c := range own {
			r.taking[c.literal] += all - r.leaving[c.literal]
		}
	}
	r.steps += 3 * tuning.ChoiceSteps * len(n.choices)
}
