package encode

import (
	"github.com/monoidgen/monoidgen/solvers/internal/lower"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// Size estimates the bytes that the model of a problem takes, and reports whether it is worth stating
// where that many are free.
func Size(p *model.Problem, size lower.Size, free int64) (bytes int64, fits bool) {
	const perValue, perConstraint, perEntry, perTerm = 260, 60, 24, 24
	for i := range p.Variables {
		if values := int64(p.Variables[i].Size); values > 1 {
			bytes += perValue * min(values-1, tuning.ClauseBytes)
		}
	}
	bytes += perConstraint*int64(len(p.Constraints)) + perEntry*size.Charged + perTerm*size.Terms
	most := int64(tuning.ClauseBytes)
	if size.Sums == 0 && size.Clauses > len(p.Constraints)/2 { // no other engine suits clauses as well
		most = free
	}
	return bytes, bytes <= max(min(most, free/4), tuning.SmallSolver)
}
