package driver

import "github.com/monoidgen/monoidgen/solvers"

// TypedOptions returns the options that a solve over int would get.
func TypedOptions(o solvers.Options[string]) solvers.Options[int] { return new(solved[int]).options(o) }
