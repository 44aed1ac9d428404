package differential

import (
	"slices"

	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/solvers"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
)

// family is a kind of problem.
type family struct {
	name string
	draw func(*drawer)
	// linear says that cbc is the quicker peer for one sum, and suits names the engines
	// that can prove one by themselves, each as often as it is to be drawn.
	linear bool
	suits  []solvers.Technique
}

func families() []family {
	type names = []solvers.Technique
	return []family{
		{"medley", (*drawer).medley, false, names{"consistency", "cores", "learning", "simplex"}},
		{"medley", (*drawer).medley, false, names{"consistency", "cores", "learning", "decomposition", "simplex"}},
		{"assignment", (*drawer).assignment, true, names{"simplex", "decomposition", "decomposition"}},
		{"covering", (*drawer).covering, true, names{"cores", "learning", "simplex"}},
		{"roster", (*drawer).roster, false, names{"cores", "learning", "simplex", "decomposition", "decomposition", "decomposition"}},
		{"conflicts", (*drawer).conflicts, false, names{"cliques", "cliques", "cliques", "cliques", "consistency", "learning", "simplex"}},
		{"colouring", (*drawer).colouring, false, names{"consistency", "cores", "learning"}},
		{"sites", (*drawer).sites, true, names{"consistency", "learning", "simplex"}},
		{"pairs", (*drawer).pairs, false, names{"consistency", "learning"}},
		{"frequencies", (*drawer).frequencies, false, names{"consistency", "consistency", "cores", "learning"}},
		{"clauses", (*drawer).clauses, false, names{"consistency", "cores", "learning"}},
	}
}

// medley has every kind of rule, hard and soft, with pins and a constant.
func (d *drawer) medley() {
	var all []int
	for range d.sized(20, 50) {
		all = append(all, d.variables(1, []int{1, 2, 2, 2, 2, 3, 3, 3, 4, 5}[d.IntN(10)])...)
	}
	d.add(nil, rule.Table{}, d.cost(-9, 9))
	for _, x := range d.some(d.IntN(3), all) {
		d.Pins = append(d.Pins, rule.Pin{Variable: x, Value: d.plan[x]})
	}
	for range len(all) * 3 / 2 {
		scope := d.some(d.between(1, 3), all)
		d.table(scope, func(tuple []int) seam.Value { return d.entry(scope, tuple) })
	}
	for range d.between(1, 4) {
		d.listing(d.some(d.between(2, 6), all))
	}
	d.weighted(all)
	for range d.between(1, 5) {
		d.weighted(d.some(d.between(3, 12), all))
	}
	for range d.between(1, 4) {
		d.distinct(d.some(d.between(2, 5), all))
	}
}

// entry returns a value for a tuple. That of the plan is cheap.
func (d *drawer) entry(scope, tuple []int) seam.Value {
	switch {
	case d.planned(scope, tuple) && d.oneIn(8):
		return d.cost(-2, 6)
	case d.planned(scope, tuple) || d.IntN(5) < 3:
		return d.Algebra.Identity
	case d.oneIn(3):
		return d.Algebra.Bottom
	}
	return d.cost(-oneIf(len(scope) == 1)*3, 9)
}

// listing lists the tuple of the plan and some others.
func (d *drawer) listing(scope []int) {
	tuples := [][]int{make([]int, len(scope))}
	for k, x := range scope {
		tuples[0][k] = d.plan[x]
	}
	for range d.between(1, 20) {
		if tuple := d.tuple(scope); !slices.ContainsFunc(tuples, func(t []int) bool { return slices.Equal(t, tuple) }) {
			tuples = append(tuples, tuple)
		}
	}
	l, values := &rule.Listing{Count: len(tuples)}, []seam.Value{}
	for _, tuple := range tuples {
		for _, v := range tuple {
			l.Tuples = append(l.Tuples, int32(v))
		}
		values = append(values, d.entry(scope, tuple))
	}
	d.add(scope, l, append(values, []seam.Value{d.Algebra.Identity, d.Algebra.Bottom, d.cost(-2, 5)}[d.IntN(3)])...)
}

// weighted keeps a sum with signed weights near its total in the plan.
func (d *drawer) weighted(scope []int) {
	s, planned := d.sum(scope, func(int, int) int { return d.between(-2, 4) * d.IntN(2) })
	if d.oneIn(6) {
		planned += int64(d.between(-4, 4))
	}
	sides := d.between(1, 3)
	if sides&1 != 0 {
		s.Min = planned - d.Int64N(3)
	}
	if sides&2 != 0 {
		s.Max = planned + d.Int64N(3)
	}
	d.add(scope, s, d.hardOr(2, 4))
}

// distinct adds an all-different, which is soft if the plan breaks it.
func (d *drawer) distinct(scope []int) {
	r, over := &rule.Distinct{}, rule.Scope{Variables: scope, All: d.Variables}
	if d.oneIn(2) {
		r.Keys = rule.NumberKeys(over, func(int, int) int { return d.IntN(2 * len(scope)) })
	}
	if _, clashes := r.Charge(over, d.plan); clashes > 0 {
		d.add(scope, r, d.penalty(5))
	} else {
		d.add(scope, r, d.hardOr(4, 5))
	}
}

// assignment gives jobs to agents of tight capacity.
func (d *drawer) assignment() {
	agents := d.sized(3, 5)
	jobs := d.variables(d.sized(20, 30), agents)
	for _, x := range jobs {
		d.table([]int{x}, func([]int) seam.Value { return d.cost(-3, 20) })
	}
	for agent := range agents {
		s, _ := d.sum(jobs, func(_, v int) int { return oneIf(v == agent) * d.between(2, 9) })
		s.Max = int64(len(jobs) * d.between(45, 58) / 10 / agents)
		d.add(jobs, s, d.hardOr(6, 6))
	}
}

// covering picks sets so that each item is in at least one, or in exactly one.
func (d *drawer) covering() {
	sets := d.variables(d.sized(24, 80), 2)
	for _, x := range sets {
		d.plan[x] = oneIf(d.oneIn(4))
		d.price(x, 1, d.cost(1-2*oneIf(d.oneIn(8)), 12))
	}
	for range d.between(len(sets)/2, len(sets)) {
		scope := d.some(d.between(3, 8), sets)
		switch _, planned := d.sum(scope, func(_, v int) int { return v }); {
		case planned == 1 && d.oneIn(2):
			d.count(scope, 1, 1, 1, d.Algebra.Bottom)
		case d.oneIn(2):
			d.count(scope, 1, 1+int64(oneIf(planned > 1)), rule.NoMax, d.hardOr(8, 9))
		default:
			d.clause(scope, make([]int, len(scope)), d.hardOr(8, 9))
		}
	}
	d.count(sets, 1, rule.NoMin, int64(len(sets)/d.between(2, 3)), d.hardOr(3, 3))
}

// roster gives each person a day off (0) or one of two shifts on each day.
func (d *drawer) roster() {
	people, days := d.sized(4, 6), d.sized(5, 8)
	all := d.variables(people*days, 3)
	for row := range slices.Chunk(all, days) {
		off := int64(d.between(1, 3))
		d.count(row, 0, off, off+d.Int64N(2), d.Algebra.Bottom)
		d.count(row, 2, rule.NoMin, int64(d.between(1, 3)), d.hardOr(5, 4))
		for day := range days - 1 {
			d.clause(row[day:day+2], []int{2, 1}, d.Algebra.Bottom)
		}
		for day := range days - 3 {
			d.count(row[day:day+4], 0, 1, rule.NoMax, d.Algebra.Bottom)
		}
		for _, x := range d.some(3, row) {
			d.price(x, d.IntN(3), d.cost(-2, 3))
		}
	}
	for day := range days {
		var column []int
		for x := day; x < len(all); x += days {
			column = append(column, x)
		}
		for shift := 1; shift <= 2; shift++ {
			wanted := int64(d.between(1, (people+1)/3+oneIf(shift == 1)))
			d.count(column, shift, wanted, rule.NoMax, d.penalty(20))
			if d.oneIn(2) {
				d.count(column, shift, rule.NoMin, wanted, d.penalty(2))
			}
		}
	}
}

// conflicts picks items of most worth, of which many pairs exclude each other.
func (d *drawer) conflicts() {
	items, density := d.variables(d.sized(32, 50), 2), d.between(45, 75)
	for i, x := range items {
		if gain := d.cost(-9, -1); d.Algebra.Grades(gain)[0] < 0 {
			d.price(x, 1, gain)
		} else {
			d.price(x, 0, d.cost(1, 9))
		}
		for _, y := range items[:i] {
			if d.IntN(100) < density {
				d.clause([]int{x, y}, []int{1, 1}, d.Algebra.Bottom)
			}
		}
	}
}

// colouring has values that no rule tells apart, unless one is priced at the end.
func (d *drawer) colouring() {
	colours := d.between(3, 4)
	nodes := d.variables(d.sized(20, 32), colours)
	for range len(nodes) * colours * 2 / 3 {
		scope := d.some(2+oneIf(d.oneIn(5)), nodes)
		if len(scope) > 2 || d.oneIn(2) {
			d.distinct(scope)
			continue
		}
		same := d.penalty(4)
		if d.plan[scope[0]] != d.plan[scope[1]] {
			same = d.hardOr(4, 4)
		}
		d.table(scope, func(tuple []int) seam.Value {
			return []seam.Value{d.Algebra.Identity, same}[oneIf(tuple[0] == tuple[1])]
		})
	}
	most, crowded := int64(len(nodes)/colours+d.between(1, 2)), d.hardOr(2, 3)
	for colour := range colours {
		d.count(nodes, colour, rule.NoMin, most, crowded)
	}
	if d.oneIn(3) {
		d.price(nodes[0], d.IntN(colours), d.cost(-3, 3))
	}
}

// sites opens a few sites, and sends each customer to an open one.
func (d *drawer) sites() {
	open := d.variables(d.sized(7, 12), 2)
	for _, x := range d.variables(d.sized(13, 20), len(open)) {
		d.table([]int{x}, func([]int) seam.Value { return d.cost(0, 30) })
		for site, y := range open {
			d.clause([]int{x, y}, []int{site, 0}, d.Algebra.Bottom)
		}
	}
	for _, y := range d.some(d.IntN(2)*len(open), open) {
		d.price(y, 1, d.cost(-2, 15))
	}
	most := int64(d.between(2, 4))
	d.count(open, 1, []int64{rule.NoMin, most}[d.IntN(2)], most, d.Algebra.Bottom)
}

// pairs is a dense graph of tables, in which the plan is cheap.
func (d *drawer) pairs() {
	all := d.variables(d.sized(20, 26), d.sized(3, 5))
	for range len(all) * 4 {
		scope := d.some(2, all)
		d.table(scope, func(tuple []int) seam.Value {
			switch {
			case d.planned(scope, tuple) && !d.oneIn(6) || d.oneIn(3):
				return d.Algebra.Identity
			case !d.planned(scope, tuple) && d.oneIn(3):
				return d.Algebra.Bottom
			}
			return d.cost(-oneIf(d.oneIn(20)), 6)
		})
	}
}

// frequencies keeps the values of some pairs apart, and those of twins at one distance.
// Turning every domain round changes no total, unless a value is priced at the end.
func (d *drawer) frequencies() {
	size := 2 * d.sized(4, 9)
	all := d.variables(2*d.sized(10, 13), size)
	unless := func(scope []int, holds func(distance int) bool, penalty seam.Value) {
		d.table(scope, func(tuple []int) seam.Value {
			return []seam.Value{penalty, d.Algebra.Identity}[oneIf(holds(max(tuple[0]-tuple[1], tuple[1]-tuple[0])))]
		})
	}
	for twins := range slices.Chunk(all, 2) {
		unless(twins, func(distance int) bool { return distance == size/2 }, d.Algebra.Bottom)
	}
	for range len(all) * 3 / 2 {
		least := d.between(1, size/2)
		unless(d.some(2, all), func(distance int) bool { return distance >= least }, d.penalty(9))
	}
	if d.oneIn(3) {
		d.price(all[0], d.IntN(size), d.cost(-3, 3))
	}
}

// clauses has hard clauses near the point where they leave no solution, and soft ones.
func (d *drawer) clauses() {
	all, dearest := d.variables(d.sized(40, 80), 2), d.between(1, 9)
	for range len(all) * d.between(32, 42) / 10 {
		scope := d.some(3, all)
		d.clause(scope, d.tuple(scope), d.Algebra.Bottom)
	}
	for range len(all) / 2 {
		scope := d.some(d.between(1, 2), all)
		d.clause(scope, d.tuple(scope), d.cost(1-2*oneIf(d.oneIn(8)), dearest))
	}
}
