package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"slices"
	"time"
)

// process is what one run of a solver did.
type process struct {
	Elapsed, Busy  time.Duration // on the clock, and on the processors
	Peak           int64         // in bytes; 0 where the system does not tell
	Status         int
	Killed         bool
	Stdout, Stderr string
}

// measureArg makes the harness run one command and report on it. On Linux a
// child's peak memory starts at its parent's, so the parent must be fresh.
const measureArg = "measure"

// measure takes a time limit and a command, and prints a process as JSON.
func measure(args []string) {
	limit, _ := time.ParseDuration(args[0]) // execute wrote it.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, args[1], args[2:]...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	start := time.Now()
	err := cmd.Run()
	p := process{Elapsed: time.Since(start), Status: -1, Stdout: stdout.String(), Stderr: stderr.String()}
	if p.Killed = err != nil && ctx.Err() != nil; cmd.ProcessState != nil {
		p.Status, p.Peak = cmd.ProcessState.ExitCode(), peakMemory(cmd.ProcessState)
		p.Busy = cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
	} else {
		p.Stderr = err.Error()
	}
	_ = json.NewEncoder(os.Stdout).Encode(p) // execute notices if it is missing.
}

// execute runs a command, and kills it at the limit.
func (b *bench) execute(ctx context.Context, limit time.Duration, command ...string) (p process, err error) {
	self, err := os.Executable()
	if err != nil {
		return p, err
	}
	cmd := exec.CommandContext(ctx, self, append([]string{measureArg, limit.String()}, command...)...)
	cmd.Dir = b.dir
	cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) }
	output, err := cmd.Output()
	if err != nil {
		return p, err
	}
	return p, json.Unmarshal(output, &p)
}

// failure returns the error for a process that gave no answer.
func (p process) failure() error {
	if p.Killed {
		return fmt.Errorf("killed after %v", p.Elapsed.Round(time.Millisecond))
	}
	return fmt.Errorf("exit status %d: %.300s", p.Status, cmp.Or(p.Stderr, p.Stdout[max(len(p.Stdout)-300, 0):]))
}

// result is a solver's checked answer on an instance.
type result struct {
	elapsed time.Duration
	peak    int64
	proved  bool
	// found counts the recorded best values that were reached.
	found int
	// value is that of the first solution, and bound the first value of the bound.
	// Either may be nil.
	value, bound point
	// engines names those that had a turn.
	engines []string
	// note says what ran, or why nothing did.
	note    string
	skipped bool
	// fault is set for a wrong answer or a failure, which proves nothing.
	fault error
}

var errWrong = errors.New("wrong answer")

func skip(why string) result { return result{skipped: true, note: why} }

// judged returns r with the verdict on the points that it found.
func (r result) judged(in *instance, points []point) result {
	if len(points) > 0 {
		r.value = points[0]
	}
	var err error
	if r.found, err = in.check(points, r.proved); err != nil {
		return r.failed(fmt.Errorf("%w: %w", errWrong, err))
	}
	return r
}

func (r result) failed(err error) result {
	r.proved, r.fault = false, err
	return r
}

// repeat runs a solver, more than once if it proves its answer within a second,
// and returns the run of median time.
func (b *bench) repeat(in *instance, solver string, once func() result) result {
	runs := []result{once()}
	for last := runs[0]; len(runs) < b.repeats && last.proved && runs[0].elapsed < time.Second; last = runs[len(runs)-1] {
		runs = append(runs, once())
	}
	r := runs[len(runs)-1]
	if r.fault == nil {
		slices.SortFunc(runs, func(a, b result) int { return cmp.Compare(a.elapsed, b.elapsed) })
		r = runs[len(runs)/2]
	}
	fmt.Fprintf(b.log, "%-24s %-20s %s\n", in.Name, solver, r.time())
	if r.fault != nil {
		fmt.Fprintln(b.log, "   ", r.fault)
	}
	return r
}
