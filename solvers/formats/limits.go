package formats

import (
	"strings"

	"github.com/monoidgen/monoidgen/internal/content"
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/formats/internal/native"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
)

// limits returns the limits that the k-th file states.
func (l *layout) limits(g *seam.Algebra, k int, n *content.File) (limits []model.Limit, err error) {
	if n.Native == nil {
		cost, ok := content.Multiply(n.Bound, l.slots[k].factor)
		if !ok && n.Bound > 0 {
			return nil, nil // No total that fits can reach it.
		}
		if !ok {
			cost = algebra.Best + 1
		}
		return []model.Limit{{Sum: l.slots[k].sum, Cost: cost}}, nil
	}
	if len(n.Native.Limits) == 0 {
		return nil, nil
	}
	names, first := l.partsOf(g, k)
	for _, stated := range n.Native.Limits {
		name, place := "", stated.BetterThan
		if stated.Part.Present() {
			name, place = string(stated.Part.Text()), stated.Part
		}
		part, err := model.FindLimitable(g, names, first, name)
		if err != nil {
			return nil, place.Errorf("%v", err)
		}
		limit, err := l.limit(g, part, string(stated.BetterThan.JSON()))
		if err != nil {
			return nil, stated.BetterThan.Errorf("%v", err)
		}
		limits = append(limits, limit)
	}
	return limits, nil
}

// partsOf returns the names by which the k-th file knows its parts, and the number
// of the first in the whole algebra.
func (l *layout) partsOf(g *seam.Algebra, k int) (names []string, first int) {
	all := model.PartNames(g)
	if l.identities == nil {
		return all, 0
	}
	file, previous := -1, ""
	for _, path := range all {
		outer, name, nested := strings.Cut(path, ".")
		if !nested {
			name = outer
		}
		if outer != previous {
			file, previous = file+1, outer
		}
		if file < k {
			first++
		} else if file == k {
			names = append(names, name)
		}
	}
	return names, first
}

// limit reads the literal of a limit on one part.
func (d *description) limit(g *seam.Algebra, part int, literal string) (model.Limit, error) {
	if g.Sums.Shape != algebra.Mixed {
		cost, err := d.cost(part, literal)
		return model.Limit{Sum: part, Cost: cost}, err
	}
	v, err := model.ParsePart(g, part, literal)
	if err != nil {
		return model.Limit{}, err
	}
	return model.LimitAt(g, part, v)
}

// stated returns a limit as a native file has it.
func (d *description) stated(g *seam.Algebra, limit model.Limit) (stated native.Limit) {
	part, cost := limit.Locate(g)
	if names := model.PartNames(g); len(names) > 1 {
		stated.Part = names[part]
	}
	if g.Sums.Shape == algebra.Mixed {
		stated.BetterThan = limit.Literal(g)
	} else {
		stated.BetterThan = d.number(part, cost)
	}
	return stated
}
