package formats

import (
	"fmt"
	"io"

	"github.com/monoidgen/monoidgen/internal/content"
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/formats/internal/cplex"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
)

// writeProgram writes a problem in the LP format. n and values are its exported form.
func writeProgram(w io.Writer, d *description, m *model.Problem, n *content.File, values []seam.Value) (Encoding, error) {
	if d.shape != algebra.Lexicographic || len(d.sums) != 1 {
		return Encoding{}, fmt.Errorf("lp cannot hold the algebra %s: it holds one sum; the native format holds any", d.name)
	}
	costs := make([]int64, len(values))
	for i, v := range values {
		m.Algebra.Sums.Split(costs[i:], v)
		if costs[i] == algebra.Best {
			return Encoding{}, fmt.Errorf("lp cannot hold the problem: %s is infinite in a value that is not forbidden", d.sums[0])
		}
	}
	n.Scale, n.Bound = d.scale(0), content.Forbidden
	for _, limit := range m.Limits {
		n.Bound = min(n.Bound, limit.Cost)
	}
	program, err := cplex.State(cplex.Problem{File: n, Costs: costs})
	if err != nil {
		return Encoding{}, fmt.Errorf("lp cannot hold the problem: %w", err)
	}
	e := Encoding{Weights: []int64{1}}
	if n.Scale.Probability {
		e.Note = logarithmsNote
	}
	return e, program.Write(w)
}
