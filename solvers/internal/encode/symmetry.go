package encode

import (
	"github.com/monoidgen/monoidgen/solvers/internal/cp"
	"github.com/monoidgen/monoidgen/solvers/internal/symmetry"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// breakSymmetry lets interchangeable values first occur only in their order (Law and Lee, 2004). It
// looks no further than the first variables of a large class.
func (m *Model) breakSymmetry(going func() bool) {
	s := m.Solver
	m.alike = symmetry.Find(m.Problem, func(effort int64) bool {
		s.Effort += effort
		return going()
	})
	for _, class := range m.alike {
		variables := class.Variables[:min(len(class.Variables), 1+tuning.PrecedenceLiterals/len(class.Values))]
		for i, later := range class.Values[1:] {
			earlier, seen := class.Values[i], cp.False
			for _, x := range variables {
				s.AddClause(m.Values(x)[later].Not(), seen)
				seen = m.any(seen, m.Values(x)[earlier])
			}
		}
	}
}
