package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/monoidgen/monoidgen/internal/testkit/cbc"
)

// largestProgram is the size of the largest LP file that cbc is given. It needs some
// twenty times as much memory.
const largestProgram = 100e6

// runCBC has monoidgen write a problem in the LP format, which is not timed, and cbc
// solve that with its default methods. The result's value is cbc's objective.
func (b *bench) runCBC(ctx context.Context, problem string, threads int) result {
	if b.cbc == "" {
		return skip("")
	}
	path := filepath.Join(b.dir, "program.lp")
	defer os.Remove(path)
	p, err := b.execute(ctx, b.limit+grace, b.monoidgen, "convert", "-o", path, problem)
	file, missing := os.Stat(path)
	switch {
	case err != nil:
		return result{}.failed(err)
	case strings.Contains(p.Stderr, "cannot hold"):
		return skip("cannot state it")
	case p.Killed || missing == nil && file.Size() > largestProgram:
		return skip("too large")
	case missing != nil:
		return result{}.failed(p.failure())
	}
	settings := []string{"timeMode", "elapsed", "seconds", fmt.Sprint(b.limit.Seconds())}
	if threads > 1 {
		settings = append(settings, "threads", strconv.Itoa(threads))
	}
	p, err = b.execute(ctx, b.limit+grace, append([]string{b.cbc}, cbc.Arguments(path, settings...)...)...)
	r := result{elapsed: p.Elapsed, peak: p.Peak}
	a, unread := cbc.Read(path)
	switch {
	case err != nil:
		return r.failed(err)
	case p.Killed:
		return r
	case unread != nil:
		return r.failed(p.failure())
	case a.Found:
		r.value = point{a.Objective}
	}
	// Out of time in its preprocessing, cbc calls any program infeasible.
	r.proved = (a.Optimal || a.Infeasible) && p.Elapsed < b.limit
	return r
}

func (b *bench) cbcSingle(ctx context.Context, in *instance) result {
	if b.cbc == "" {
		return skip("")
	}
	return b.repeat(in, "cbc", func() result {
		r := b.runCBC(ctx, in.Files[0], 1)
		if r.value == nil {
			return r.judged(in, nil)
		}
		if in.contents[0].Scale.Maximize {
			r.value[0] = -r.value[0]
		}
		return r.judged(in, []point{{in.snapped(r.value[0])}})
	})
}
