package templates

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unique"

	"github.com/monoidgen/monoidgen/internal/text/literal"
)

// newOmega returns the tuple that starts with prefix and then repeats cycle
// for ever. Levels after one that is bottom become bottom. It is an error if
// the cycle is empty, or if anything else follows a collapsing level.
func newOmega(prefix, cycle []levelType) (omegaType, error) {
	if len(cycle) == 0 {
		return omegaType{}, errors.New("the cycle is empty")
	}
	levels := slices.Concat(prefix, cycle, cycle[:1])
	i := slices.IndexFunc(levels, levelType.IsCollapsing)
	if i < 0 {
		return shortestForm(levels[:len(levels)-1], len(prefix)), nil
	}
	if levels[i] != levelBottom() && levels[i+1] != levelBottom() {
		return omegaType{}, fmt.Errorf("level %d must be forbidden, because level %d collapses", i+2, i+1)
	}
	return thenBottom(levels[:i+1]), nil
}

// mustOmega is like [newOmega], but panics in place of an error.
func mustOmega(prefix, cycle []levelType) omegaType {
	v, err := newOmega(prefix, cycle)
	if err != nil {
		panic(err)
	}
	return v
}

// omegaIdentity returns the value that changes nothing when combined.
func omegaIdentity() omegaType { return omegaType{} }

// omegaTop returns the best value.
func omegaTop() omegaType { return thenBest(nil) }

// omegaBottom returns the worst value, which means forbidden.
func omegaBottom() omegaType { return thenBottom(nil) }

// Prefix returns the levels before the cycle. There are as few as can be.
func (a omegaType) Prefix() []levelType { return listLevels(a.prefix) }

// Cycle returns the shortest run of levels that repeats for ever.
func (a omegaType) Cycle() []levelType {
	if cycle := listLevels(a.cycle); len(cycle) > 0 {
		return cycle
	}
	return []levelType{levelIdentity()}
}

// At returns a level. The most important is number 0, and i must not be negative.
func (a omegaType) At(i int) levelType {
	prefix, cycle := a.Prefix(), a.Cycle()
	if i < len(prefix) {
		return prefix[i]
	}
	return cycle[(i-len(prefix))%len(cycle)]
}

// Combine returns a ⊗ b, level by level.
func (a omegaType) Combine(b omegaType) omegaType {
	xs, ys, start := alignLevels(a, b)
	for i, y := range ys {
		xs[i] = xs[i].Combine(y)
	}
	return shortestForm(xs, start)
}

// saturates reports whether a sum in a ⊗ b is too large to hold.
func (a omegaType) saturates(b omegaType) bool {
	xs, ys, _ := alignLevels(a, b)
	for i, x := range xs {
		if x.saturates(ys[i]) {
			return true
		}
	}
	return false
}

// Residual returns a / b: the best c for which b ⊗ c is no better than a.
func (a omegaType) Residual(b omegaType) omegaType {
	xs, ys, start := alignLevels(a, b)
	rs := xs[:0]
	for i, x := range xs {
		r := x.Residual(ys[i])
		rs = append(rs, r)
		if r.IsCollapsing() {
			return thenBottom(rs)
		}
		if r.Combine(ys[i]) != x {
			return thenBest(rs) // This level settles it, whatever follows.
		}
	}
	return shortestForm(rs, start)
}

// residualTight returns a / b: the best c for which b ⊗ c is no better than a.
func (a omegaType) residualTight(b omegaType) omegaType {
	xs, ys, start := alignLevels(a, b)
	for i, y := range ys {
		if xs[i] = xs[i].Residual(y); xs[i].IsCollapsing() {
			return thenBottom(xs[:i+1])
		}
	}
	return shortestForm(xs, start)
}

// Join returns the worst value that is at least as good as both a and b.
func (a omegaType) Join(b omegaType) omegaType {
	switch {
	case a.Leq(b):
		return b
	case b.Leq(a):
		return a
	}
	xs, ys, _ := alignLevels(a, b)
	i := 0
	for xs[i] == ys[i] {
		i++
	}
	xs[i] = xs[i].Join(ys[i]) // This is better than both, whatever follows.
	return thenBottom(xs[:i+1])
}

// Leq reports whether a is no better than b.
func (a omegaType) Leq(b omegaType) bool {
	xs, ys, _ := alignLevels(a, b)
	for i, x := range xs {
		if x != ys[i] {
			return x.Leq(ys[i])
		}
	}
	return true
}

// IsCollapsing reports whether a ⊗ b can equal a ⊗ c when b and c differ.
func (a omegaType) IsCollapsing() bool { return a.Cycle()[0] == levelBottom() }

// levelCell is a link in a list of levels. Links are interned, so equal lists
// are the same handle. The zero handle is the empty list.
type levelCell struct {
	level levelType
	next  unique.Handle[levelCell]
}

// linkLevels returns the list that holds the levels.
func linkLevels(levels []levelType) (list unique.Handle[levelCell]) {
	for _, level := range slices.Backward(levels) {
		list = unique.Make(levelCell{level, list})
	}
	return list
}

// listLevels returns the levels in a list.
func listLevels(list unique.Handle[levelCell]) (levels []levelType) {
	for list != (unique.Handle[levelCell]{}) {
		cell := list.Value()
		levels, list = append(levels, cell.level), cell.next
	}
	return levels
}

// shortestForm returns the tuple that repeats levels[start:] after levels[:start].
func shortestForm(levels []levelType, start int) omegaType {
	cycle, period := levels[start:], 1
	for len(cycle)%period != 0 || !slices.Equal(cycle[period:], cycle[:len(cycle)-period]) {
		period++
	}
	for start > 0 && levels[start-1] == levels[start-1+period] {
		start--
	}
	v := omegaType{prefix: linkLevels(levels[:start])}
	if period > 1 || levels[start] != levelIdentity() {
		v.cycle = linkLevels(levels[start : start+period])
	}
	return v
}

// thenBottom returns the worst tuple that starts with prefix.
func thenBottom(prefix []levelType) omegaType {
	return shortestForm(append(prefix, levelBottom()), len(prefix))
}

// thenBest returns the best tuple that starts with prefix.
func thenBest(prefix []levelType) omegaType {
	if levelTop().IsCollapsing() {
		return thenOneTop(prefix)
	}
	return thenAllTop(prefix)
}

// thenOneTop returns prefix, the top level, and then bottom: that top collapses.
func thenOneTop(prefix []levelType) omegaType { return thenBottom(append(prefix, levelTop())) }

// thenAllTop returns prefix, and then the top level for ever.
func thenAllTop(prefix []levelType) omegaType {
	return shortestForm(append(prefix, levelTop()), len(prefix))
}

// alignLevels writes out a and b as far as the longer prefix, which ends at
// start, and one period that is common to both cycles.
func alignLevels(a, b omegaType) (xs, ys []levelType, start int) {
	xs, ys = a.Prefix(), b.Prefix()
	cycleA, cycleB := a.Cycle(), b.Cycle()
	period := len(cycleA)
	for period%len(cycleB) != 0 {
		period += len(cycleA)
	}
	start = max(len(xs), len(ys))
	for len(xs) < start+period {
		xs = append(xs, cycleA...)
	}
	for len(ys) < start+period {
		ys = append(ys, cycleB...)
	}
	return xs[:start+period], ys[:start+period], start
}

// readOmega reads a literal, or a part of one.
func readOmega(l literal.Literal) omegaType {
	if l.Forbidden() {
		return omegaBottom()
	}
	prefix, cycle := l.Sequence()
	var levels []levelType
	for _, item := range slices.Concat(prefix, cycle) {
		levels = append(levels, readLevel(item))
	}
	v, err := newOmega(levels[:len(prefix)], levels[len(prefix):])
	if err != nil {
		l.Failf("%v", err)
	}
	return v
}

// String returns the JSON literal of a.
func (a omegaType) String() string {
	return `{"prefix":` + formatLevels(a.Prefix()) + `,"cycle":` + formatLevels(a.Cycle()) + "}"
}

// formatLevels returns the literals of the levels, as an array.
func formatLevels(levels []levelType) string {
	texts := make([]string, len(levels))
	for i, level := range levels {
		texts[i] = level.String()
	}
	return "[" + strings.Join(texts, ",") + "]"
}

// splitOmega stores each summed part's largest finite magnitude on any level.
func splitOmega(dst []int64, v omegaType) {
	var costs [sumCount]int64
	clear(dst[:len(costs)])
	for _, level := range append(v.Prefix(), v.Cycle()...) {
		splitLevel(costs[:], level)
		for i, cost := range costs {
			if size := max(cost, -cost); size != literal.Inf {
				dst[i] = max(dst[i], size)
			}
		}
	}
}

// drawOmega makes a value from the choices.
func drawOmega(c *choiceStream) omegaType {
	start := c.nextByte() % 3
	levels := make([]levelType, start+1+c.nextByte()%3)
	for i := range levels {
		if levels[i] = drawLevel(c); levels[i].IsCollapsing() {
			return thenBottom(levels[:i+1])
		}
	}
	return shortestForm(levels, start)
}
