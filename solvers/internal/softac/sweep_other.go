//go:build !amd64 || purego

package softac

import "github.com/monoidgen/monoidgen/solvers/internal/multiword"

func hasVectors() bool { return false }

func sweepVectors[C multiword.Int](p *sweep, table, cell []C, at []int32, old []C) {
	sweepPlain(p, table, cell, at, old)
}
