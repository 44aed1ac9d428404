package laws

import (
	"fmt"
	"slices"

	"github.com/monoidgen/monoidgen/runtime/algebra"
)

// ledger is a total that a Move kernel keeps, beside the charges that are in it.
type ledger[V comparable] struct {
	*comparison[V]
	move   func(total *V, ties []int64, values []V, changes []algebra.Change) bool
	own    bool // the kernel is the algebra's, not the plain loop
	values []V
	counts []int64 // how often each value is in the total
	total  V
	ties   []int64
}

// moves runs random moves among a few values, through the algebra's kernel if
// own is set, and combines all the charges anew after each.
func (c *comparison[V]) moves(own bool) error {
	l := ledger[V]{comparison: c, move: c.plain.Move, own: own, total: c.g.Identity, ties: c.grades(c.g.Identity)}
	if own {
		l.move = c.g.Kernels.Move
	}
	l.values = slices.DeleteFunc(append(c.draw(5), c.g.Identity), func(v V) bool { return v == c.g.Bottom })
	l.counts = make([]int64, len(l.values))
	for range 30 {
		if err := l.check(l.drawChanges()); err != nil {
			return fmt.Errorf("%s: kernel Move, with %v in the total %v times: %w", c.g.Name, c.show(l.values), l.counts, err)
		}
	}
	return nil
}

// drawChanges returns a move, and records it in the counts.
func (l *ledger[V]) drawChanges() (changes []algebra.Change) {
	staying := slices.Clone(l.counts)
	for range l.random.IntN(5) {
		i := l.random.IntN(len(l.values))
		times := l.random.Int64N(3)
		switch {
		case l.random.IntN(2) == 0 || l.counts[i] > 12: // More could overflow a sum.
			times = -min([]int64{1, 2, staying[i]}[times], staying[i])
			staying[i] += times
		case l.own && l.random.IntN(16) == 0 && l.addsNothing(l.values[i]):
			times = 1 << l.random.IntN(40)
		}
		l.counts[i] += times
		changes = append(changes, algebra.Change{Value: int32(i), Times: times})
	}
	return changes
}

// addsNothing reports whether no multiple of v can overflow a sum.
func (l *ledger[V]) addsNothing(v V) bool {
	return !slices.ContainsFunc(l.costs(v), func(cost int64) bool { return cost != 0 && !isInfinite(cost) })
}

func (l *ledger[V]) check(changes []algebra.Change) error {
	want := l.g.Identity
	var all []algebra.Change
	for i, times := range l.counts {
		want = l.g.Combine(want, l.g.Power(l.values[i], times))
		all = append(all, algebra.Change{Value: int32(i), Times: times})
	}
	before := l.total
	if !l.move(&l.total, l.ties, l.values, changes) {
		if !l.mayGiveUp(changes, before, want) {
			return fmt.Errorf("it reports false for %v", changes)
		}
		l.total = l.g.Identity
		clear(l.ties)
		if !l.move(&l.total, l.ties, l.values, all) {
			return fmt.Errorf("it reports false for %v, in which no charge leaves", all)
		}
	}
	if l.total != want {
		return fmt.Errorf("after %v it gives %s, but the charges combine to %s", changes, l.g.Format(l.total), l.g.Format(want))
	}
	return l.checkTies()
}

// mayGiveUp reports whether a kernel has a reason to report false: a collapsing
// charge leaves. If the algebra's own kernel has only sums and bottlenecks, one
// of those must also lose the last charge that held it.
func (l *ledger[V]) mayGiveUp(changes []algebra.Change, before, after V) bool {
	if !slices.ContainsFunc(changes, func(c algebra.Change) bool {
		return c.Times < 0 && (l.g.IsCollapsing == nil || l.g.Residual == nil || l.g.IsCollapsing(l.values[c.Value]))
	}) {
		return false
	}
	old, now := l.grades(before), l.grades(after)
	for i, part := range l.g.Structure.Parts {
		switch part.Kind {
		case algebra.SumPart:
			if isInfinite(old[i]) && now[i] != old[i] {
				return true
			}
		case algebra.BottleneckPart:
			if now[i] < old[i] || l.isShared(i, old[i]) {
				return true
			}
		default:
			return true
		}
	}
	return !l.own || len(old) == 0
}

// checkTies counts the charges at the worst grade of each bottleneck.
func (l *ledger[V]) checkTies() error {
	worst := l.grades(l.total)
	for i, part := range l.g.Structure.Parts {
		if !l.own || part.Kind != algebra.BottleneckPart || l.isShared(i, worst[i]) {
			continue
		}
		var want int64
		for k, v := range l.values {
			if worst[i] > 0 && l.grades(v)[i] == worst[i] {
				want += l.counts[k]
			}
		}
		if l.ties[i] != want {
			return fmt.Errorf("it counts %d charges at the worst grade of part %d, not %d", l.ties[i], i+1, want)
		}
	}
	return nil
}

// isShared reports whether different values may have a grade of a bottleneck: it
// is next to an infinity, and the part has as many grades as an int64 allows.
func (l *ledger[V]) isShared(part int, grade int64) bool {
	return (grade == 1 || grade == algebra.Worst-1) && l.grades(l.g.Bottom)[part] == algebra.Worst
}
