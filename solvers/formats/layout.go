package formats

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/monoidgen/monoidgen/internal/content"
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
)

// description is what reading and writing need to know of an algebra, without
// its type. The literals and functions are empty if it has no Parse or Format.
type description struct {
	name             string
	shape            algebra.Shape
	sums             []string
	identity, bottom string
	// costs reads a literal as the costs of its sums, and literal writes them.
	costs   func(literal string) ([]int64, error)
	literal func(costs []int64) string
}

func describe(g *seam.Algebra) description {
	d := description{name: g.Name, shape: g.Sums.Shape, sums: g.Sums.Names}
	if g.Sums.Build == nil {
		d.shape = algebra.Mixed
	}
	if g.Parse == nil || g.Format == nil {
		return d
	}
	d.identity, d.bottom = g.Format(g.Identity), g.Format(g.Bottom)
	d.literal = func(costs []int64) string { return g.Format(g.Sums.Build(costs)) }
	d.costs = func(literal string) ([]int64, error) {
		v, err := g.Parse(literal)
		costs := make([]int64, len(d.sums))
		if err == nil {
			g.Sums.Split(costs, v)
		}
		return costs, err
	}
	return d
}

// cost reads the literal of one sum.
func (d *description) cost(sum int, number string) (int64, error) {
	span := numbers(d.identity)[sum]
	costs, err := d.costs(d.identity[:span[0]] + number + d.identity[span[1]:])
	return costs[sum], err
}

// number writes the literal of one sum.
func (d *description) number(sum int, cost int64) string {
	costs := make([]int64, len(d.sums))
	costs[sum] = cost
	literal := d.literal(costs)
	span := numbers(literal)[sum]
	return literal[span[0]:span[1]]
}

// numbers returns where each number starts and ends in a literal that is
// nothing but sums.
func numbers(literal string) (spans [][2]int) {
	start := 0
	for i, c := range literal + "," {
		if c == '[' || c == ']' || c == ',' {
			if strings.TrimSpace(literal[min(start, i):i]) != "" {
				spans = append(spans, [2]int{start, i})
			}
			start = i + 1
		}
	}
	return spans
}

// parts returns the elements of a tuple's literal, or nil for another literal.
func parts(literal string) (elements []string) {
	var raw []json.RawMessage
	if json.Unmarshal([]byte(literal), &raw) != nil {
		return nil
	}
	for _, element := range raw {
		elements = append(elements, string(element))
	}
	return elements
}

// layout says which part of a value each file gives.
type layout struct {
	description
	slots []slot
	// The literals of the parts of the identity and of bottom. They are set if
	// there are several files and one is native.
	identities, bottoms []string
}

// slot is the place of a file among the sums, if the algebra is nothing but sums.
type slot struct {
	sum, sums int   // the first, and how many
	factor    int64 // the algebra's cost for a cost of 1 in the file
}

func newLayout(d description, contents []*content.File) (*layout, error) {
	l := &layout{description: d, slots: make([]slot, len(contents))}
	native := slices.ContainsFunc(contents, func(n *content.File) bool { return n.Native != nil })
	widths := slices.Repeat([]int{1}, len(contents))
	switch {
	case native && d.costs == nil:
		return nil, fmt.Errorf("the algebra %s has no Parse and Format, so it cannot read a native file", d.name)
	case native && len(contents) == 1:
		widths[0] = len(d.sums)
	case native:
		if l.identities, l.bottoms = parts(d.identity), parts(d.bottom); len(l.identities) != len(contents) || len(l.bottoms) != len(contents) {
			return nil, fmt.Errorf("the algebra %s needs %d levels or factors, one for each file", d.name, len(contents))
		}
		for k, part := range l.identities {
			widths[k] = len(numbers(part))
		}
	case d.shape != algebra.Mixed && len(d.sums) != len(contents):
		return nil, fmt.Errorf("the algebra %s has %d sums, and needs a file for each, not %d", d.name, len(d.sums), len(contents))
	}
	sum := 0
	for k, n := range contents {
		l.slots[k] = slot{sum: sum, sums: widths[k], factor: 1}
		sum += widths[k]
		if n.Native != nil {
			continue
		}
		if err := l.fit(&l.slots[k], n); err != nil {
			return nil, fmt.Errorf("%s: its costs are %s, but %w", n.Name, n.Scale, err)
		}
	}
	return l, nil
}

// fit checks that a sum can hold a cost file's numbers, by having it read some.
func (l *layout) fit(s *slot, n *content.File) error {
	if l.shape == algebra.Mixed || s.sums != 1 {
		return errors.New("the algebra is not just levels or just factors that are sums, with one for this file")
	}
	if l.costs == nil {
		return nil
	}
	part := l.sums[s.sum] + " of the algebra " + l.name
	if len(l.sums) == 1 {
		part = "the algebra " + l.name
	}
	zero, errZero := l.cost(s.sum, n.Scale.Literal(0))
	one, errOne := l.cost(s.sum, n.Scale.Literal(1))
	if errZero != nil || errOne != nil || zero != 0 || one <= 0 {
		return fmt.Errorf("%s does not hold and order those", part)
	}
	if s.factor = one; !n.Signed {
		return nil
	}
	if _, err := l.cost(s.sum, n.Scale.Literal(-1)); err != nil {
		return fmt.Errorf("some are negative, and %s holds none that is", part)
	}
	return nil
}

// embed returns the literal of a value whose k-th part is given. The earlier
// parts are the identity's, and the later ones come from rest.
func (l *layout) embed(k int, literal string, rest []string) string {
	return "[" + strings.Join(slices.Concat(l.identities[:k], []string{literal}, rest[k+1:]), ",") + "]"
}
