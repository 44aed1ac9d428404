// Package differential tests the solvers against clingo and cbc, on seeded problems
// of 20 to 80 variables that are too large for exhaustive search.
//
// Each problem is solved with the default options, and again with all but one of the
// proving engines switched off. No solution of one solve may beat the bound of
// another. A peer then looks for an assignment that beats the best bound, and for
// some problems counts the ties or the runners-up. A solve or a peer that gives up is
// counted, and is no failure.
//
// MONOIDGEN_DIFFERENTIAL=COUNT or COUNT,FIRST sets the number of problems and the
// first seed. With -v the test prints what each engine proved, and with -artifacts it
// keeps the native file of each problem that fails.
//
//	MONOIDGEN_DIFFERENTIAL=20000,1000 go test -v -timeout 1h ./solvers/internal/differential
package differential
