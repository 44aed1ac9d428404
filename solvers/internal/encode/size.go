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
	most = max(min(most, free/4), tuning.SmallSolver)
	if bytes > most && bytes-perEntry*size.Values <= most {
		bytes -= perEntry * freeValues(p)
	}
	return bytes, bytes <= most
}

// freeValues estimates, from a sample, how many values of the long tables are the identity. They need
// no clause.
func freeValues(p *model.Problem) (n int64) {
	const samples = 8
	for i := range p.Constraints {
		values := p.Constraints[i].Values
		stride := values.Len() / samples
		for k := 0; k < samples && stride > 1; k++ {
			if p.Algebra.Holds(values, k*stride+(i+k)%stride, p.Algebra.Identity) {
				n += int64(stride - 1)
			}
		}
	}
	return n
}
