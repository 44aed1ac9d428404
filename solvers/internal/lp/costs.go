package lp

import "math"

const (
	// perturbation is the relative size of the noise that breaks ties between costs.
	perturbation = 5e-7
	// largestDrift is the sum of shifts from which a rough solve restores the stated costs.
	largestDrift = 1e-3
	// costRange caps the largest scaled cost, whose rounding must stay under the tolerance.
	costRange = 1 << 20
)

// restoreCosts removes all perturbations and shifts, and scales the costs so that a typical
// one is near 1.
func (p *Program) restoreCosts() {
	exponents, count, largest := 0, 0, 0.0
	for _, c := range p.statedCost {
		if c != 0 {
			exponents += int(math.Float64bits(c)>>52&0x7ff) - 1023
			count++
			if math.Abs(c) > largest {
				largest = math.Abs(c)
			}
		}
	}
	p.costScale = 1
	if count > 0 {
		p.costScale = min(math.Ldexp(1, -exponents/count), costRange*inversePower(largest))
	}
	for v, c := range p.statedCost {
		p.cost[v] = c * p.costScale
	}
	p.perturbed, p.drift = false, 0
	p.stale = p.stale&^(staleCosts|staleReduced) | staleValues
	p.effort += int64(3 * len(p.cost))
	p.computeReduced()
}

// random returns a number from 1 to 2, from a fixed sequence.
func (p *Program) random() float64 {
	p.seed = p.seed*6364136223846793005 + 1442695040888963407
	return 1 + float64(p.seed>>40)/(1<<24)
}

// perturb moves the cost of each nonbasic variable a little, once, in the direction that keeps
// it at its bound.
func (p *Program) perturb() {
	for v, way := range p.direction {
		if way != 0 && math.Abs(p.cost[v]-p.statedCost[v]*p.costScale) < perturbation/2 {
			p.addCost(int32(v), float64(way)*perturbation*(1+math.Abs(p.cost[v]))*p.random())
		}
	}
	p.effort += int64(5 * len(p.direction))
}

// shift changes the cost of a nonbasic variable so that its reduced cost is 0.
func (p *Program) shift(v int32) {
	p.drift += math.Abs(p.reduced[v])
	p.addCost(v, -p.reduced[v])
}

func (p *Program) addCost(v int32, amount float64) {
	p.cost[v] += amount
	p.reduced[v] += amount
	p.objective += amount * p.resting[v]
	p.perturbed = true
}

// misplaced says whether moving v from its bound would lower the objective.
func (p *Program) misplaced(v int) bool {
	return float64(p.direction[v])*p.reduced[v] < -dualTolerance
}

func (p *Program) dualFeasible() bool {
	p.effort += int64(len(p.direction))
	for v := range p.direction {
		if p.misplaced(v) {
			return false
		}
	}
	return true
}

// makeDualFeasible moves each misplaced variable to its other bound. If it has none, or the
// gain is only noise, its cost is shifted.
func (p *Program) makeDualFeasible() {
	for v, way := range p.direction {
		switch {
		case !p.misplaced(v):
		case math.IsInf(p.upper[v]-p.lower[v], 1) || math.Abs(p.reduced[v]) < 10*dualTolerance:
			p.shift(int32(v))
		default:
			p.rest(int32(v), -way)
		}
	}
	p.effort += int64(len(p.direction))
}

// statedBound returns the lower bound that the duals give for the stated costs, scaled.
func (p *Program) statedBound() float64 {
	if !p.perturbed {
		return p.objective
	}
	bound := p.objective
	for v, d := range p.reduced {
		change := p.statedCost[v]*p.costScale - p.cost[v]
		if change == 0 {
			continue
		}
		now, best := p.value(int32(v)), p.lower[v]
		if d+change < 0 {
			best = p.upper[v]
		}
		if math.IsInf(best, 0) && math.Abs(d+change) < 10*perturbation {
			best = now
		}
		bound += change*now + (d+change)*(best-now)
	}
	p.effort += int64(2 * len(p.reduced))
	return bound
}
