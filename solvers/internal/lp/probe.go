package lp

import (
	"context"
	"math"
)

// Probe estimates the optimum with tighter bounds on column j, by at most so many dual
// pivots. It follows a solve that ended Optimal, and leaves the program as it was. The
// estimate is from below, and infinite if the program would be infeasible or above the cutoff.
func (p *Program) Probe(ctx context.Context, j int, lower, upper, cutoff float64, pivots int) float64 {
	if len(p.factor.updates)+min(pivots, maxUpdates/2) > maxUpdates {
		p.refactor()
		p.refresh()
	}
	v := p.columnVariable[j]
	updates, wear := len(p.factor.updates), p.factor.effort-p.factorEffort
	oldLower, oldUpper := p.lower[v], p.upper[v]
	p.saved.copy(&p.state)
	p.probing = true
	p.setBounds(v, lower, upper)
	p.applyMoves()
	status := p.dual(&run{ctx: ctx, effort: math.MaxInt64, iterations: p.iterations + pivots, cutoff: cutoff})
	estimate := p.Objective()
	if status == Infeasible || status == CutOff {
		estimate = math.Inf(1)
	}
	p.probing = false
	p.lower[v], p.upper[v] = oldLower, oldUpper
	p.state, p.saved = p.saved, p.state
	p.factor.rewind(updates)
	p.factorEffort = p.factor.effort - wear
	p.effort += int64(2*len(p.owner) + 3*len(p.basis))
	return estimate
}

func (s *state) copy(from *state) {
	s.cost, s.reduced = append(s.cost[:0], from.cost...), append(s.reduced[:0], from.reduced...)
	s.resting, s.direction = append(s.resting[:0], from.resting...), append(s.direction[:0], from.direction...)
	s.position, s.basis = append(s.position[:0], from.position...), append(s.basis[:0], from.basis...)
	s.basics, s.infeasible = append(s.basics[:0], from.basics...), append(s.infeasible[:0], from.infeasible...)
	s.objective, s.perturbed, s.drift = from.objective, from.perturbed, from.drift
}
