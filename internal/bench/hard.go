package main

import (
	"context"
	"fmt"
	"math"
	"strconv"
)

// hardSuite runs instances that few solvers prove, so it also shows how far each got.
func (b *bench) hardSuite(ctx context.Context) {
	t := newTable("Hard instances", "Instance", "Optimum", "monoidgen", "Value", "Bound", "Memory", "toulbar2", "Value", "Ratio", "cbc", "Value")
	var ours, theirs, linear outcomes
	var unsolved []string
	for _, in := range b.hard {
		us, them, cbc := b.baseline(ctx, in), b.toulbar2Single(ctx, in), b.cbcSingle(ctx, in)
		// Where no optimum is recorded, the peers' solutions are the only check on the bound.
		for _, peer := range []result{them, cbc} {
			if peer.fault == nil && peer.value != nil && us.bound != nil && peer.value[0] < us.bound[0]-peerTolerance {
				us = us.failed(fmt.Errorf("%w: the bound is %v, but a peer reached %v", errWrong, us.bound, peer.value))
				b.blame(in, "monoidgen", us)
			}
		}
		ours.add(us)
		theirs.add(them)
		linear.add(cbc)
		if us.value == nil {
			unsolved = append(unsolved, in.Name)
		}
		optimum, ratio := "unknown", ""
		if len(in.best) > 0 {
			optimum = in.best[0].text()
		}
		if them.proved {
			ratio = figure(b.seconds(us) / b.seconds(them))
		}
		t.add(in.Name, optimum, us.time(), us.reached(), us.bound.text(), us.memory(), them.time(), them.reached(), ratio, cbc.time(), cbc.reached())
	}
	t.write(b.out)
	b.summarise("monoidgen", ours)
	b.summarise("toulbar2", theirs)
	b.summarise("cbc", linear)
	b.printf("- Lower is better, and a probability is shown as -log10. Left without a solution by monoidgen: %s.\n", list(unsolved))
}

// text writes the first number of a point, to three places at most.
func (p point) text() string {
	if p == nil {
		return "none"
	}
	return strconv.FormatFloat(math.Round(p[0]*1000)/1000, 'f', -1, 64)
}

// reached writes the value of a result.
func (r result) reached() string {
	if r.skipped {
		return ""
	}
	return r.value.text()
}
