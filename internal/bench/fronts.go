package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
)

// fieldFronts solves the field's problems of several objectives on two threads, and
// holds the answers against the published fronts.
func (b *bench) fieldFronts(ctx context.Context) {
	t := newTable("Fronts from the field", "Instance", "Front", "monoidgen", "Found", "Memory", "Earlier", "Found", "Speed-up")
	other := *b
	other.monoidgen = b.earlier
	var ours, theirs outcomes
	var speedUps mean
	for _, c := range b.fronts {
		named := &instance{Name: c.String()}
		us, them := b.repeat(named, "monoidgen", func() result { return b.solveFront(ctx, c) }), skip("")
		b.blame(named, "monoidgen", us)
		if b.earlier != "" {
			them = b.repeat(named, "earlier", func() result { return other.solveFront(ctx, c) })
		}
		ours.add(us)
		theirs.add(them)
		speedUp := ""
		if them.proved {
			speedUp = speedUps.add(b.seconds(them) / b.seconds(us))
		}
		t.add(c.String(), strconv.Itoa(len(c.front)), us.time(), us.points(), us.memory(), them.time(), them.points(), speedUp)
	}
	t.write(b.out)
	b.summarise("monoidgen", ours)
	b.summarise("The earlier build", theirs)
	if speedUps.n > 0 {
		b.printf("- On the %d that the earlier build completed, the geometric mean of the speed-ups is %s.\n", speedUps.n, speedUps)
	}
}

// solveFront runs monoidgen, and has the corpus's program price each solution.
func (b *bench) solveFront(ctx context.Context, c *fieldCase) result {
	p, err := b.execute(ctx, b.limit+grace, append(b.fieldCommand(), c.problem)...)
	if err != nil {
		return result{}.failed(err)
	}
	r, points := c.readFront(p)
	if r.fault != nil {
		return r
	}
	text, err := b.judge(ctx, "price", c, p.Stdout)
	var prices []point
	for line := range bytes.Lines(text) {
		var price point
		_ = json.Unmarshal(line, &price) // A bad line differs from its point below.
		prices = append(prices, price)
	}
	if err == nil && !slices.EqualFunc(prices, points, slices.Equal) {
		err = fmt.Errorf("the solutions are worth %v, not %v", prices, points)
	}
	if err != nil {
		return r.failed(fmt.Errorf("%w: %w", errWrong, err))
	}
	return r
}

// readFront reads the points that a run claims, and counts the published ones.
func (c *fieldCase) readFront(p process) (r result, points []point) {
	r = result{elapsed: p.Elapsed, peak: p.Peak}
	var a answer
	if p.Status != 0 || json.Unmarshal([]byte(p.Stdout), &a) != nil {
		return r.failed(p.failure()), nil
	}
	r.proved, r.engines, points = a.Status == "optimal" || a.Status == "infeasible", a.engines(), make([]point, len(a.Solutions))
	for i, s := range a.Solutions {
		if err := json.Unmarshal(s.Value, &points[i]); err != nil {
			return r.failed(err), nil
		}
	}
	for _, published := range c.front {
		if slices.ContainsFunc(points, func(p point) bool { return slices.Equal(p, published) }) {
			r.found++
		}
	}
	if r.proved && (r.found != len(c.front) || r.found != len(points)) {
		return r.failed(fmt.Errorf("%w: a front of %d points is claimed, with %d of the %d published", errWrong, len(points), r.found, len(c.front))), nil
	}
	return r, points
}
