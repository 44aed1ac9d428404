// Package generated holds ready-made algebras, each generated from a spec in
// this folder.
//
//   - [Cost] is one natural cost. [Cost2], [Cost3] and [Cost4] are several in
//     order of priority.
//   - [Score] is a hard penalty above a soft one.
//   - [SignedCost], [SignedCost2], [SignedCost3] and [SignedCost4] allow negative
//     costs, and so gains.
//   - [Pareto2], [Pareto3], [SignedPareto2] and [SignedPareto3] have costs with no
//     priority among them, so that the solvers return every best trade-off.
//   - [Probability] multiplies, and prefers the more likely.
//
// Each has a function such as [ScoreAlgebra], which the solvers take. For names
// of your own, or any other structure, write a spec and run monoidgen on it.
package generated

//go:generate go run ../cmd/monoidgen-gen cost.yaml pareto.yaml probability.yaml score.yaml signed.yaml
