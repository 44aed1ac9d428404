package trial

import (
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/model"
)

// Symmetrise returns a problem with the image of each constraint under every permutation of the first three
// values of the variables that have a given size, which is at least 3.
func Symmetrise(stated *model.Problem, size int) *model.Problem {
	p, g := *stated, stated.Algebra
	p.Constraints = nil
	for i, c := range stated.Constraints {
		for _, image := range [][]int{{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}} {
			values := g.Values(c.Values)
			moved, twin := slices.Clone(values), c
			twin.Rule = c.Rule.Renumber(stated.Scope(i), func(k, v int) int {
				if stated.Variables[c.Scope[k]].Size == size && v < len(image) {
					return image[v]
				}
				return v
			}, func(from, to int) { moved[to] = values[from] })
			twin.Values = g.NewRow(moved...)
			p.Constraints = append(p.Constraints, twin)
		}
	}
	return &p
}
