package solvers

import (
	"fmt"

	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
)

// Limit forbids every assignment whose total is not strictly better than
// betterThan in one part. The other parts of betterThan do not matter.
//
// The part is a sum, a capped sum or a bottleneck. It goes by its name in the spec,
// or by its path if it is nested, such as "Spend.Money". The name may be empty if
// the algebra has only one part.
func (p *Problem[V]) Limit(part string, betterThan V) error {
	return addLimit(p.model(), part, betterThan)
}

func addLimit(m *model.Problem, part string, betterThan seam.Value) error {
	if err := checkAlgebra(m); err != nil {
		return err
	}
	limit, err := limitOn(m.Algebra, part, betterThan)
	if err != nil {
		return fmt.Errorf("limit: %w", err)
	}
	m.Limits = append(m.Limits, limit)
	return nil
}

func limitOn(g *seam.Algebra, name string, betterThan seam.Value) (model.Limit, error) {
	part, err := model.FindLimitable(g, model.PartNames(g), 0, name)
	if err != nil {
		return model.Limit{}, err
	}
	return model.LimitAt(g, part, betterThan)
}

// limitName describes a limit as a rule.
func limitName(g *seam.Algebra, limit model.Limit) string {
	names := model.PartNames(g)
	part, _ := limit.Locate(g)
	var literal string
	if g.Sums.Shape == algebra.Mixed {
		literal = limit.Literal(g)
	} else {
		costs := make([]int64, len(names))
		costs[part] = limit.Cost
		literal = g.Format(g.Sums.Build(costs))
	}
	if len(names) > 1 {
		literal += " in " + names[part]
	}
	return "limit: better than " + literal
}
