package goal

import (
	"context"
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/cp"
	"github.com/monoidgen/monoidgen/solvers/internal/encode"
	"github.com/monoidgen/monoidgen/solvers/internal/lower"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
	"github.com/monoidgen/monoidgen/solvers/internal/pack"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// Waiver decides whether a problem is feasible with some of its rules waived. Each rule has an assumption,
// so that what is learnt for one set of rules serves every other. Rules are numbered through the
// constraints, then the pins and then the limits.
type Waiver struct {
	model *encode.Model
	// Effort is what one question may take.
	Effort int64
}

// NewWaiver returns nil if the problem could overflow or does not fit in that many bytes, or if ctx ends.
func NewWaiver(ctx context.Context, p *model.Problem, bytes int64) *Waiver {
	survey, err := pack.NewSurvey(ctx, p)
	if err != nil {
		return nil
	}
	size := lower.NewForms(p, survey, 0).Size
	if _, fits := encode.Size(p, size, bytes); !fits {
		return nil
	}
	m := encode.Build(cp.New(), p, encode.Options{Guarded: true, Going: func() bool { return ctx.Err() == nil }})
	if m == nil {
		return nil
	}
	return &Waiver{m, tuning.ConflictEffort + tuning.ConflictEffortPerEntry*size.Entries}
}

// Decide asks whether some rules can all hold. If they can, it returns an assignment, which a limit on a part
// without a measure may still forbid. If they cannot, it returns some of them that cannot either, in their order.
func (w *Waiver) Decide(ctx context.Context, rules []int) (o cp.Outcome, assignment, conflict []int) {
	s, guards := w.model.Solver, w.model.Guards
	assumptions := make([]cp.Literal, 0, len(guards))
	for i, guard := range guards {
		if _, kept := slices.BinarySearch(rules, i); !kept {
			assumptions = append(assumptions, guard.Not())
		}
	}
	for _, i := range slices.Backward(rules) {
		assumptions = append(assumptions, guards[i])
	}
	o, core := s.Solve(ctx, assumptions, s.Effort+w.Effort)
	if o == cp.Satisfied {
		return o, w.model.Assignment(), nil
	}
	for _, l := range core {
		if i, isGuard := slices.BinarySearch(guards, l); isGuard {
			conflict = append(conflict, i)
		}
	}
	slices.Sort(conflict)
	return o, nil, conflict
}
