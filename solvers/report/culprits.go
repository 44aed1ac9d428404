package report

import (
	"github.com/monoidgen/monoidgen/solvers"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
)

// chargeText says where a rule charges an assignment. Of a constraint over many
// variables, it names those that cause the charge.
func chargeText(m *model.Problem, r solvers.Rule, a solvers.Assignment) string {
	if r.Kind != solvers.ConstraintRule {
		return scopeText(m.Variables, r.Scope, a)
	}
	why, variables := m.Constraints[r.Index].Rule.Blame(m.Scope(r.Index), a)
	if why != "" && len(variables) > 0 {
		why += ": "
	}
	return why + scopeText(m.Variables, variables, a)
}
