package main

import (
	"context"
)

// sinceEarlier times every instance on this build and on an earlier one, in turn.
func (b *bench) sinceEarlier(ctx context.Context) {
	if b.earlier == "" {
		return
	}
	t := newTable("Beside an earlier build", "Instance", "This build", "Earlier", "Ratio")
	other := *b
	other.monoidgen = b.earlier
	var ours outcomes
	var ratios mean
	for _, in := range b.instances {
		us, them := b.solve(ctx, in), other.solve(ctx, in)
		ours.add(us)
		t.add(in.Name, us.time(), them.time(), ratios.add(b.seconds(us)/b.seconds(them)))
	}
	t.write(b.out)
	b.summarise("This build", ours)
	b.printf("- The geometric mean of the ratios is %s.\n", ratios)
}
