package main

import (
	"context"
	"fmt"
	"math"
	"time"
)

func (b *bench) ofMode(mode string) (instances []*instance) {
	for _, in := range b.instances {
		if in.Mode == mode {
			instances = append(instances, in)
		}
	}
	return instances
}

// seconds returns a result's time for a ratio: the limit if it proved nothing.
func (b *bench) seconds(r result) float64 {
	if !r.proved {
		return b.limit.Seconds()
	}
	return r.elapsed.Seconds()
}

// outcomes counts what a solver proved and got wrong.
type outcomes struct{ runs, proved, faults int }

func (t *outcomes) add(r result) {
	if r.skipped {
		return
	}
	if t.runs++; r.proved {
		t.proved++
	}
	if r.fault != nil {
		t.faults++
	}
}

func (b *bench) summarise(solver string, t outcomes) {
	if t.runs > 0 {
		b.printf("- %s proved %d of %d, with %d wrong or failed.\n", solver, t.proved, t.runs, t.faults)
	}
}

func (b *bench) single(ctx context.Context) {
	t := newTable("One objective", "Instance", "monoidgen", "Memory", "Method", "toulbar2", "Memory", "Ratio", "cbc")
	var ours, theirs, linear outcomes
	var ratios mean
	var slow []string
	for _, in := range b.ofMode("single") {
		us, them, cbc := b.baseline(ctx, in), b.toulbar2Single(ctx, in), b.cbcSingle(ctx, in)
		ours.add(us)
		theirs.add(them)
		linear.add(cbc)
		ratio := ""
		if them.proved {
			ratio = ratios.add(b.seconds(us) / b.seconds(them))
			if b.seconds(us) > 3*b.seconds(them)+0.1 {
				slow = append(slow, in.Name)
			}
		}
		t.add(in.Name, us.time(), us.memory(), us.note, them.time(), them.memory(), ratio, cbc.time())
	}
	t.write(b.out)
	b.summarise("monoidgen", ours)
	b.summarise("toulbar2", theirs)
	b.summarise("cbc", linear)
	if ratios.n > 0 {
		b.printf("- On the %d that toulbar2 proved, the geometric mean of monoidgen's time over toulbar2's is %s.\n", ratios.n, ratios)
		b.printf("- Slower than 3 times toulbar2's time plus 0.1 s: %s.\n", list(slow))
	}
	var own mean
	for _, in := range b.ofMode("single") {
		own.add(1000 * b.seconds(b.baselines[in]))
	}
	if own.n > 0 {
		b.printf("- The geometric mean of monoidgen's times is %s ms.\n", own)
	}
}

func (b *bench) lex(ctx context.Context) {
	t := newTable("Lexicographic", "Instance", "monoidgen", "Memory", "Method", "-no-pack", "Over packed", "toulbar2, weighted sum", "clingo", "Ratio")
	var ours outcomes
	var ratios mean
	for _, in := range b.ofMode("lex") {
		us, unpacked := b.baseline(ctx, in), b.solve(ctx, in, "-no-pack")
		toulbar2, clingo := b.toulbar2Lex(ctx, in), b.clingoLex(ctx, in)
		ours.add(us)
		ratio, packing := "", ""
		if !toulbar2.skipped || !clingo.skipped {
			ratio = ratios.add(b.seconds(us) / min(b.seconds(toulbar2), b.seconds(clingo)))
		}
		if us.proved {
			packing = figure(b.seconds(unpacked) / b.seconds(us))
		}
		t.add(in.Name, us.time(), us.memory(), us.note, unpacked.time(), packing, toulbar2.time(), clingo.timeAndNote(), ratio)
	}
	t.write(b.out)
	b.summarise("monoidgen", ours)
	if ratios.n > 0 {
		b.printf("- The geometric mean of monoidgen's time over the better peer's is %s. A run with no proof counts as %v.\n", ratios, b.limit)
	}
}

func (b *bench) pareto(ctx context.Context) {
	t := newTable("Pareto fronts", "Instance", "Front", "monoidgen", "Found", "Memory", "toulbar2 loop", "Found", "clingo loop", "Found", "Speed-up")
	var ours outcomes
	for _, in := range b.ofMode("pareto") {
		us, toulbar2 := b.baseline(ctx, in), b.toulbar2Pareto(ctx, in)
		clingo := b.clingoPareto(ctx, in, time.Duration(b.seconds(toulbar2)*float64(time.Second)))
		ours.add(us)
		speedUp := ""
		if us.proved && (!toulbar2.skipped || !clingo.skipped) {
			if speedUp = figure(min(b.seconds(toulbar2), b.seconds(clingo)) / b.seconds(us)); !toulbar2.proved && !clingo.proved {
				speedUp = "> " + speedUp
			}
		}
		t.add(in.Name, fmt.Sprint(len(in.best)), us.time(), us.points(), us.memory(),
			toulbar2.time(), toulbar2.points(), clingo.timeAndNote(), clingo.points(), speedUp)
	}
	t.write(b.out)
	b.summarise("monoidgen", ours)
	if ours.runs > 0 && b.toulbar2+b.clingo != "" {
		b.printf("- A peer's time is the sum over its epsilon-constraint loop. clingo's loop stops once it is slower than toulbar2's. The speed-up is over the faster.\n")
	}
}

// epsilonLoop finds a front of two objectives point by point. A step minimises
// the free objective and then the bounded one, which it keeps at most some
// number. It returns no point if there is none, or if it ran out of time.
func (b *bench) epsilonLoop(in *instance, solver string, limit time.Duration, bounded int, step func(limit time.Duration, most int64) (result, point)) result {
	return b.repeat(in, solver+" loop", func() result {
		var total result
		var front []point
		for most := int64(math.MaxInt64); !total.proved && total.elapsed < limit; {
			r, p := step(limit-total.elapsed, most)
			total = result{elapsed: total.elapsed + r.elapsed, peak: max(total.peak, r.peak), note: r.note}
			if r.fault != nil {
				return total.failed(r.fault)
			}
			if len(p) != 2 {
				total.proved = r.proved
				break
			}
			if p[bounded] > float64(most) {
				return total.failed(fmt.Errorf("%w: %v is beyond the bound %d", errWrong, p, most))
			}
			front, most = append(front, p), int64(p[bounded])-1
			total.proved = most < 0
		}
		return total.judged(in, front)
	})
}
