package driver_test

import (
	"runtime/debug"
	"testing"
)

// The stack limit is cut with the chain, so that a recursion which would
// overflow on a million variables does so here.
func TestNoAlgorithmOverflowsTheStackOnAChain(t *testing.T) {
	const n = 20_000
	defer debug.SetMaxStack(debug.SetMaxStack(1000 * n))
	p := read(t, "wcsp", chain("wcsp", n))
	for _, algorithm := range algorithms() {
		solveChain(t, p, algorithm)
	}
}
