// Package technique relates the names that -without takes to the engines in the
// statistics of a solve, for tests and benchmarks.
package technique

import (
	"slices"

	"github.com/monoidgen/monoidgen/solvers"
)

// Engines returns the names of the engines that use a technique.
func Engines(t solvers.Technique) []string {
	switch t {
	case solvers.Matching, solvers.Caching:
		return []string{"mini-buckets"}
	case solvers.Elimination, solvers.Dominance, solvers.Shifting:
		return []string{"presolve"}
	case solvers.Directional, solvers.Consistency:
		return []string{"consistency", "neighbourhoods"}
	case solvers.Relaxation:
		return []string{"simplex"}
	case solvers.Symmetry:
		return []string{"learning", "cores", "simplex"}
	case solvers.LocalSearch:
		return []string{"local", "neighbourhoods"}
	}
	return []string{string(t)}
}

// Proves reports whether a technique is an engine of its own name that proves bounds.
func Proves(t solvers.Technique) bool { return slices.Contains(Engines(t), string(t)) }
