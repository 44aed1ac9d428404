// Package lp solves linear programs by the simplex method:
//
//	minimise c·x  subject to  low ≤ Ax ≤ high  and  lower ≤ x ≤ upper.
//
// It is meant for a search that solves a long series of similar programs. Every edit keeps
// the basis, and a solve that runs out of effort goes on at the next call.
//
// The main method is the bounded dual simplex with steepest edge pricing (Forrest and
// Goldfarb, 1992) and a bound-flipping ratio test with Harris's tolerances, as Koberstein's
// thesis (2005) assembles them. A primal simplex with Devex pricing takes over when an edit
// has left the point feasible, as new columns and new costs do. The basis is held as a sparse
// LU factorisation with Markowitz pivoting and the update of Forrest and Tomlin (1972).
//
// Each row i has a logical variable that equals its activity, so the constraints are
// Ax - r = 0 and all limits are bounds on variables. The dual method keeps this invariant:
// every nonbasic variable rests at the bound that its reduced cost favours.
//
// All results are in floating point, and are proposals. A caller that needs a proof must
// confirm the duals or the ray in exact arithmetic.
package lp
