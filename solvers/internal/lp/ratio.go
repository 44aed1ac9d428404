package lp

import (
	"math"
	"slices"
)

// A breakpoint is a nonbasic variable whose reduced cost a dual step brings towards 0.
type breakpoint struct {
	variable int32
	rate     float64 // positive
	slack    float64 // the distance from 0
}

// ratioTest is the scratch space of chooseEntering.
type ratioTest struct {
	movable []int32
	points  []breakpoint
	groups  []int        // where each group of points ends
	flips   []breakpoint // those that the chosen step passes
}

// chooseEntering is the bound-flipping ratio test. The leaving variable is excess outside a
// bound, and must move in a direction. The dual step passes each breakpoint whose variable can
// go to its other bound without using up the excess. Breakpoints within the tolerance of each
// other form a group, of which the largest pivot enters. The result is -1 if the step has no end.
func (p *Program) chooseEntering(way, excess float64) int32 {
	t := &p.ratio
	points, reach := p.breakpoints(way)
	if len(points) == 0 {
		return -1
	}
	points = p.nearest(points, reach, excess)
	t.groups = t.groups[:0]
	passed, largest := 0, 0.0
	for excess > primalTolerance/2 && passed < len(points) {
		next := math.Inf(1)
		p.effort += int64(3 * (len(points) - passed))
		for k := passed; k < len(points); k++ {
			c := points[k]
			if c.slack <= reach*c.rate {
				excess -= c.rate * (p.upper[c.variable] - p.lower[c.variable])
				largest = max(largest, c.rate)
				points[k], points[passed] = points[passed], c
				passed++
			} else if c.slack+dualTolerance < next*c.rate {
				next = (c.slack + dualTolerance) / c.rate
			}
		}
		t.groups = append(t.groups, passed)
		reach = next * (1 + 1e-12)
		if math.IsInf(next, 1) {
			break
		}
	}
	if excess > primalTolerance/2 {
		return -1
	}
	// A shorter step is better than a small pivot.
	for g := len(t.groups) - 1; ; g-- {
		start, best := 0, breakpoint{variable: -1}
		if g > 0 {
			start = t.groups[g-1]
		}
		for _, c := range points[start:t.groups[g]] {
			if c.rate > best.rate {
				best = c
			}
		}
		if best.rate >= min(0.1*largest, 1) || g == 0 {
			t.flips = points[:start]
			return best.variable
		}
	}
}

// breakpoints returns the breakpoints of pivotRow, and the longest step that leaves every
// reduced cost within the tolerance.
func (p *Program) breakpoints(way float64) (points []breakpoint, reach float64) {
	least := smallestPivot
	if len(p.factor.updates) > 0 {
		least = 1e-7
	}
	// The signs are unpredictable, so the first pass keeps or drops each variable without a branch.
	p.ratio.movable = slices.Grow(p.ratio.movable[:0], len(p.pivotRow.places))
	movable, n := p.ratio.movable[:len(p.pivotRow.places)], 0
	row, direction, reduced := p.pivotRow.values, p.direction, p.reduced
	for _, v := range p.pivotRow.places {
		movable[n] = v
		n += int(math.Float64bits(least+way*float64(direction[v])*row[v]) >> 63)
	}
	points, reach = slices.Grow(p.ratio.points[:0], n)[:n], math.Inf(1)
	for k, v := range movable[:n] {
		rate, slack := math.Abs(row[v]), float64(direction[v])*reduced[v]
		points[k] = breakpoint{v, rate, slack}
		if slack+dualTolerance < reach*rate {
			reach = (slack + dualTolerance) / rate
		}
	}
	p.ratio.points = points
	p.effort += int64(2*len(p.pivotRow.places) + 3*len(points))
	return points, max(reach, 0) * (1 + 1e-12)
}

// nearest returns enough of the nearest points to use up the excess, or all of them.
func (p *Program) nearest(points []breakpoint, reach, excess float64) []breakpoint {
	kept := 0
	for reach = 4*reach + 1e-6; excess > 0 && kept < len(points) && reach < 1e30; {
		next := math.Inf(1)
		p.effort += int64(2 * (len(points) - kept))
		for k := kept; k < len(points); k++ {
			c := points[k]
			if c.slack <= reach*c.rate {
				excess -= c.rate * (p.upper[c.variable] - p.lower[c.variable])
				points[k], points[kept] = points[kept], c
				kept++
			} else if c.slack < next*c.rate {
				next = c.slack / c.rate
			}
		}
		reach = 3 * next
	}
	return points[:kept]
}
