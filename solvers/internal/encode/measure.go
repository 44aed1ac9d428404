package encode

import (
	"slices"

	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/cp"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// Measure is one coordinate of the total, on which a lower grade is better: a sum, or else the
// worst grade among the charges.
type Measure struct {
	// Sum is nil unless the charges add. The grade is the sum, unless that has passed the top of
	// a capped sum, or some charge is infinite.
	Sum *cp.Sum
	// Plain says that the grade is always the sum.
	Plain bool
	// Exact says that the measure is known. If it is not, its methods promise nothing.
	Exact bool

	model *Model
	floor int64
	// A sum stops at top, and infinite is true if a charge has that grade. capped has the
	// literal for each bound that needs both.
	top      int64
	infinite cp.Literal
	capped   map[int64]cp.Literal
	// stated is the sum before any restatement.
	stated *cp.Sum
	// tally, unless it is nil, counts the terms of a restated sum, which all weigh the same.
	tally *cp.Tally
	// Otherwise the total has one of grades, which rise. thresholds has the literal for each.
	grades     []int64
	thresholds []cp.Literal
}

// measure makes the measures and the order, and reports whether it was left to finish.
func (m *Model) measure(going func() bool) bool {
	constant := m.palette.number(m.constant)
	m.charged = append(m.charged, &group{literals: []cp.Literal{cp.True}, charges: []charge{constant}})
	for k, c := range m.palette.scale.coordinates {
		e := &Measure{model: m, floor: algebra.Best, top: c.top, infinite: cp.False}
		switch {
		case c.adds:
			e.add(k, going)
		default:
			e.takeWorst(k, c.clamped, going)
		}
		m.Measures = append(m.Measures, e)
	}
	opaque := false
	m.Order = m.known(m.palette.scale.order, &opaque)
	if opaque && going() {
		m.residual = newResidual(m)
	}
	return going()
}

// known returns an order in which the measures that are not exact are opaque, and in which no node
// has one child or a child of its own kind. It sets opaque if any leaf is.
func (m *Model) known(o Order, opaque *bool) Order {
	if len(o.Children) == 0 {
		if o.Measure == Opaque || !m.Measures[o.Measure].Exact {
			o.Measure, *opaque = Opaque, true
		}
		return o
	}
	node := Order{Measure: Opaque, Levels: o.Levels}
	for _, child := range o.Children {
		child = m.known(child, opaque)
		if len(child.Children) > 0 && child.Levels == o.Levels {
			node.Children = append(node.Children, child.Children...)
		} else {
			node.Children = append(node.Children, child)
		}
	}
	if len(node.Children) == 1 {
		return node.Children[0]
	}
	return node
}

// gradesOf stores coordinate k of each of a group's charges. A value that is false at the root gets
// the grade of one that is not.
func (m *Model) gradesOf(dst []int64, g *group, k int) []int64 {
	dst = dst[:0]
	m.Solver.Effort += int64(20 + 5*len(g.charges))
	stand := free
	if v := slices.IndexFunc(g.literals, func(l cp.Literal) bool { return !m.Solver.Fixed(l.Not()) }); v >= 0 {
		stand = g.charges[v]
	}
	for v, c := range g.charges {
		if m.Solver.Fixed(g.literals[v].Not()) {
			c = stand
		}
		dst = append(dst, m.palette.point(c)[k])
	}
	return dst
}

// add makes the measure the sum of coordinate k, unless that is too large or has a reward without end.
func (e *Measure) add(k int, going func() bool) {
	m, s := e.model, e.model.Solver
	var terms []cp.Term
	var grades []int64
	var constant, magnitude int64
	for _, g := range m.charged {
		grades = m.gradesOf(grades, g, k)
		least, most := slices.Min(grades), int64(algebra.Best)
		if least == algebra.Best || !going() {
			return
		}
		if least == e.top {
			least = 0
		}
		for v, grade := range grades {
			if grade == e.top {
				if e.infinite == cp.False {
					e.infinite, e.capped = s.NewLiteral(), make(map[int64]cp.Literal)
				}
				s.AddClause(g.literals[v].Not(), e.infinite)
				grades[v] = least
			}
			most = max(most, grades[v])
		}
		for _, extent := range [2]int64{max(most, 0), max(-least, 0)} {
			if extent > cp.MostWeight/2-magnitude {
				return
			}
			magnitude += extent
		}
		terms, least = m.weigh(terms, g, grades)
		constant += least
	}
	e.Sum, e.Exact = s.NewSum(append(terms, cp.Term{Literal: cp.True, Weight: constant})), true
	e.stated = e.Sum
	_, most, _ := e.Sum.Range()
	e.Plain = e.infinite == cp.False && most <= e.top
}

// takeWorst makes the measure the worst of coordinate k, unless a grade is shared by several values.
func (e *Measure) takeWorst(k int, clamped bool, going func() bool) {
	m, s := e.model, e.model.Solver
	var grades []int64
	occurs, least := make(map[int64]bool), int64(algebra.Best)
	for _, g := range m.charged {
		grades = m.gradesOf(grades, g, k)
		least = max(least, slices.Min(grades))
		for _, grade := range grades {
			if grade > least && !occurs[grade] {
				occurs[grade], e.grades = true, append(e.grades, grade)
			}
		}
	}
	e.grades = append(slices.DeleteFunc(e.grades, func(grade int64) bool { return grade <= least }), least)
	slices.Sort(e.grades)
	if clamped && (slices.Contains(e.grades, 1) || slices.Contains(e.grades, algebra.Worst-1)) {
		return
	}
	e.thresholds = slices.Repeat([]cp.Literal{cp.True}, len(e.grades))
	for i := len(e.grades) - 2; i >= 0; i-- {
		e.thresholds[i] = s.NewLiteral().Not()
		s.AddClause(e.thresholds[i].Not(), e.thresholds[i+1])
	}
	for _, g := range m.charged {
		grades = m.gradesOf(grades, g, k)
		for v, grade := range grades {
			if at, _ := slices.BinarySearch(e.grades, grade); at > 0 {
				s.AddClause(g.literals[v].Not(), e.thresholds[at-1].Not())
			}
		}
		if !going() {
			return
		}
	}
	e.Exact = true
}

// AtMost returns a literal that keeps the measure to a grade when it is true. It is the same for
// each call until the measure is restated. Making a new one takes back the solver's decisions.
func (e *Measure) AtMost(grade int64) cp.Literal {
	switch {
	case !e.Exact || e.Sum != nil && grade >= e.top:
		return cp.True
	case e.Sum == nil:
		at, exact := slices.BinarySearch(e.grades, grade)
		if !exact {
			at--
		}
		if at < 0 {
			return cp.False
		}
		return e.thresholds[at]
	case e.tally != nil && e.tallied(grade) >= 0:
		return e.tally.AtMost(e.tallied(grade))
	case e.infinite == cp.False:
		return e.Sum.AtMost(grade)
	}
	l, known := e.capped[grade]
	if !known {
		l = e.model.all(e.infinite.Not(), e.Sum.AtMost(grade))
		e.capped[grade] = l
	}
	return l
}

// tallied returns the number of terms that a grade allows, or -1 unless the tally should keep to that.
func (e *Measure) tallied(grade int64) int {
	least, _, step := e.Sum.Range()
	if grade < least || (uint64(grade)-uint64(least))/uint64(step) > tuning.TalliedTerms {
		return -1
	}
	return int((grade - least) / step)
}

// Restate replaces a plain sum by terms that never add up to less than it, and to just as much in some model
// of each assignment. Later bounds are stated over those.
func (e *Measure) Restate(terms []cp.Term) {
	s := e.model.Solver
	var magnitude int64
	for _, t := range terms {
		if magnitude += max(t.Weight, -t.Weight); magnitude > cp.MostWeight/2 {
			return
		}
	}
	e.Sum, e.tally = s.NewSum(terms), nil
	terms, _ = e.Sum.Terms()
	if n := len(terms); n > 0 && terms[0].Weight == terms[n-1].Weight {
		literals := make([]cp.Literal, n)
		for i, t := range terms {
			literals[i] = t.Literal
		}
		e.tally = s.NewTally(literals)
	}
}

// Below is like AtMost, for the grades that are lower than one.
func (e *Measure) Below(grade int64) cp.Literal { return e.AtMost(grade - 1) }

// Floor returns a grade that no model is below.
func (e *Measure) Floor() int64 {
	switch {
	case !e.Exact:
		return algebra.Best
	case e.Sum != nil:
		return max(e.floor, min(e.Sum.Floor(), e.top))
	}
	at, _ := slices.BinarySearch(e.grades, e.floor)
	for at < len(e.grades) && e.model.Solver.Fixed(e.thresholds[at].Not()) {
		at++
	}
	return e.grades[min(at, len(e.grades)-1)]
}

// Charged returns what the solver's model charges to a plain sum.
func (e *Measure) Charged() int64 { return e.stated.Least() }

// Raise notes that no model is below a grade.
func (e *Measure) Raise(grade int64) { e.floor = max(e.floor, grade) }

// RaiseSum notes that no model has a sum below a value.
func (e *Measure) RaiseSum(sum int64) { e.Raise(min(sum, e.top)) }

// Thresholds returns the literals of a bottleneck's grades. The caller must not change them.
func (e *Measure) Thresholds() []cp.Literal { return e.thresholds }

// Ceiling returns a grade that no model is above.
func (e *Measure) Ceiling() int64 {
	s := e.model.Solver
	switch {
	case !e.Exact || e.Sum != nil && !s.Fixed(e.infinite.Not()):
		return algebra.Worst
	case e.Sum == nil:
		return e.grades[slices.IndexFunc(e.thresholds, s.Fixed)]
	}
	for bound, l := range e.Sum.Caps() {
		if s.Fixed(l) {
			return min(bound, e.top)
		}
	}
	_, most, _ := e.Sum.Range()
	return min(most, e.top)
}

// Between returns a grade about halfway from low to high, and below high. Low is less than high.
func (e *Measure) Between(low, high int64) int64 {
	if e.Sum != nil {
		return low + int64((uint64(high)-uint64(low))/2)
	}
	from, _ := slices.BinarySearch(e.grades, low)
	to, _ := slices.BinarySearch(e.grades, high)
	if from >= to {
		return high - 1
	}
	return e.grades[(from+to-1)/2]
}
