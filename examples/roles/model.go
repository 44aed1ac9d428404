package main

import (
	"slices"

	"github.com/monoidgen/monoidgen/solvers"
)

//go:generate go run ../../cmd/monoidgen-gen access.yaml

// newProblem returns the problem of choosing a role for each job, when one
// account holds them all. Its value is what the account gets but no job needs.
func newProblem(jobs []Job) (*solvers.Problem[Access], []solvers.Var[Role], error) {
	var needed Access
	for _, job := range jobs {
		needed = needed.Combine(job.Needs)
	}

	p := solvers.NewProblem(AccessAlgebra())
	var roles []solvers.Var[Role]
	var rules []solvers.Constraint[Access]
	for _, job := range jobs {
		// A larger set is a worse one, so Leq asks whether a role has all it needs.
		enough := slices.DeleteFunc(catalogue(), func(r Role) bool { return !r.Grants.Leq(job.Needs) })
		role := solvers.NewVar(p, job.Name, enough...)
		// For sets under union, the residual is the difference.
		rules = append(rules, solvers.Unary("excess for "+job.Name, role, func(r Role) Access { return r.Grants.Residual(needed) }))
		for _, other := range roles {
			if canConflict(role, other) {
				rules = append(rules, solvers.Binary("separation of duties", role, other, separation))
			}
		}
		roles = append(roles, role)
	}
	return p, roles, p.Add(rules...)
}

// separation forbids approving what one can also write. The algebra's bottom
// is the set of all permissions, so no account is ever given that either.
func separation(a, b Role) Access {
	if both := a.Grants.Combine(b.Grants); both.Has(AccessMemberApprove) && (both.Has(AccessMemberRepoWrite) || both.Has(AccessMemberImagePush)) {
		return AccessBottom()
	}
	return Access{}
}

// canConflict keeps constraints that forbid nothing out of the problem: the
// fewer variables are tied together, the faster it is solved.
func canConflict(x, y solvers.Var[Role]) bool {
	return slices.ContainsFunc(x.Values(), func(a Role) bool {
		return slices.ContainsFunc(y.Values(), func(b Role) bool { return separation(a, b) != Access{} })
	})
}
