package lp

import (
	"context"
	"math"
	"slices"
)

const (
	primalTolerance = 1e-7
	dualTolerance   = 1e-7
	// maxRounds caps how often a solve passes from the dual method to the primal and back.
	maxRounds = 12
	// maxTroubles caps the inaccurate pivots of one call of a method.
	maxTroubles = 20
)

// A Status says how a solve ended.
type Status uint8

const (
	// Unfinished means that the effort was spent or the context ended. Solve can go on.
	Unfinished Status = iota
	// Optimal means that the values and the duals are optimal, within tolerances.
	Optimal
	// Infeasible means that no point fits. Ray has the evidence.
	Infeasible
	// CutOff means that the duals bound the objective above the cutoff.
	CutOff
	// Unbounded means that the objective has no lower bound.
	Unbounded
	// Failed means that rounding errors stopped the method. The program may be edited and
	// solved again.
	Failed
)

// Limits say when a solve stops early. The zero value has none.
type Limits struct {
	// Effort, if positive, is about the most that the call adds to Program.Effort.
	Effort int64
	// Cutoff, with HasCutoff, is an objective above which the optimum is of no interest.
	Cutoff    float64
	HasCutoff bool
	// Rough accepts the optimum for costs that are perturbed by about a millionth. That saves
	// the clean-up, and keeps ties broken from one solve to the next.
	Rough bool
}

// A run is the limits of one solve, in the program's own units.
type run struct {
	ctx        context.Context
	effort     int64
	iterations int
	cutoff     float64
}

func (r *run) spent(p *Program) bool {
	return p.Effort() >= r.effort || p.iterations >= r.iterations || p.iterations&15 == 15 && r.ctx.Err() != nil
}

// Solve goes on from the current basis. A call that is not ended by its context makes at
// least one pivot, if one is needed.
func (p *Program) Solve(ctx context.Context, limits Limits) Status {
	r := run{ctx: ctx, effort: math.MaxInt64, iterations: math.MaxInt, cutoff: math.Inf(1)}
	if limits.HasCutoff {
		r.cutoff = limits.Cutoff
	}
	p.prepare()
	if limits.Effort > 0 {
		r.effort = p.Effort() + min(limits.Effort, math.MaxInt64/2)
	}
	for range maxRounds {
		if p.inPrimal {
			status := p.primal(&r)
			if status == Unfinished {
				return status
			}
			p.leavePrimal()
			p.refresh()
			if status == Unbounded {
				return status
			}
		}
		status := p.dual(&r)
		if status != Optimal || !p.perturbed || limits.Rough && p.drift < largestDrift {
			return status
		}
		p.restoreCosts()
		p.computeValues()
		if p.dualFeasible() {
			return Optimal
		}
		p.enterPrimal()
	}
	return Failed
}

// prepare takes in the edits since the last solve, and chooses the method.
func (p *Program) prepare() {
	p.effort += 50
	if p.stale == 0 && p.costScale != 0 {
		p.applyMoves()
		p.considerParking()
		return
	}
	p.scaleRows()
	p.pivotRow.reset(len(p.owner))
	p.pivotRow.places = slices.Grow(p.pivotRow.places, len(p.owner))
	if p.costScale == 0 {
		p.stale |= staleFactor | staleCosts
	}
	if p.stale&staleFactor != 0 {
		p.refactor()
	}
	if p.stale&staleCosts == 0 {
		p.stale = staleValues
		p.computeReduced()
	} else {
		p.restoreCosts()
		p.computeValues()
		if p.iterations > 0 && p.chooseLeaving() < 0 && !p.dualFeasible() {
			p.enterPrimal()
			return
		}
	}
	p.makeDualFeasible()
	p.applyMoves()
}

// refresh computes values and reduced costs from scratch, for the dual method.
func (p *Program) refresh() {
	p.stale = staleValues
	p.computeReduced()
	p.makeDualFeasible()
	p.computeValues()
}
