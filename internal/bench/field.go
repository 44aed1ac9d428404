package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

// fieldCase is a row of the corpus's field/suite.jsonl that has one objective.
type fieldCase struct {
	Family, Name, File string
	Best               *float64
	Target             float64
	CPSAT              struct{ Value *float64 }

	problem string // the path of its native file
	bytes   int64
	first   plan // of a run that stops at its first plan
	ready   plan // the same with local search alone, which builds no tables
	plans   []plan
}

// plan is the judged outcome of one run. Its value is +Inf if there is no plan.
type plan struct {
	value, bound float64
	proved       bool
	elapsed      time.Duration
	peak         int64
	output       string
}

func (c *fieldCase) String() string { return c.Family + " " + c.Name }

// field runs the real rosters, timetables and placements on two threads. The
// corpus's own program states each problem, and judges each plan by its definition.
func (b *bench) field(ctx context.Context) {
	cases, err := b.fieldCases(ctx)
	if err != nil {
		b.faults = append(b.faults, "field: "+err.Error())
		return
	}
	for _, c := range cases {
		c.first, c.ready = b.plan(ctx, c, "-stall", "1ns"), b.plan(ctx, c, "-stall", "1ns", "-algo", "local")
	}
	for seed := 0; seed < b.seeds && ctx.Err() == nil; seed++ {
		for _, c := range cases {
			c.plans = append(c.plans, b.plan(ctx, c, "-seed", strconv.Itoa(seed)))
		}
	}
	if ctx.Err() == nil {
		b.tabulateField(cases)
		b.fieldLevels(ctx, cases)
	}
}

func (b *bench) fieldCases(ctx context.Context) (cases []*fieldCase, err error) {
	rows, err := os.ReadFile(filepath.Join(b.corpus, "field", "suite.jsonl"))
	if err != nil {
		return nil, err
	}
	for row := range bytes.Lines(rows) {
		c := &fieldCase{}
		if err := json.Unmarshal(row, c); err != nil {
			return nil, err
		}
		if c.Best == nil || !b.filter.MatchString(c.String()) {
			continue
		}
		text, err := b.judge(ctx, "model", c, "")
		if err != nil {
			return nil, err
		}
		c.problem, c.bytes = filepath.Join(b.dir, c.Family+"-"+c.Name+".json"), int64(len(text))
		if err := os.WriteFile(c.problem, text, 0o644); err != nil {
			return nil, err
		}
		cases = append(cases, c)
	}
	return cases, nil
}

// judge runs a command of the corpus's program on a case.
func (b *bench) judge(ctx context.Context, command string, c *fieldCase, input string) ([]byte, error) {
	folder := filepath.Join(b.corpus, "field")
	cmd := exec.CommandContext(ctx, "python3", "-B", filepath.Join(folder, "field.py"), command, c.Family, filepath.Join(folder, c.File))
	var stderr strings.Builder
	cmd.Stdin, cmd.Stderr = strings.NewReader(input), &stderr
	output, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("field.py %s: %w: %s", command, err, stderr.String())
	}
	return output, nil
}

func (b *bench) fieldCommand() []string {
	return append([]string{b.monoidgen, "solve", "-json", "-threads", "2", "-time", b.limit.String()}, b.flags...)
}

// plan solves a case, and notes a fault if the answer is wrong.
func (b *bench) plan(ctx context.Context, c *fieldCase, flags ...string) plan {
	command := slices.Concat(b.fieldCommand(), flags, []string{c.problem})
	p, err := b.execute(ctx, b.limit+grace, command...)
	found := plan{value: math.Inf(1), elapsed: p.Elapsed, peak: p.Peak, output: p.Stdout}
	if err == nil {
		err = b.verifyPlan(ctx, c, p, &found)
	}
	if err != nil {
		found.value, b.faults = math.Inf(1), append(b.faults, fmt.Sprintf("%s %s: %v", c, flags, err))
	}
	fmt.Fprintf(b.log, "%-24s %-14s %12.0f %12.0f %9s %4d MB\n", c, strings.Join(flags, " "), found.value, found.bound, duration(p.Elapsed), p.Peak/1e6)
	return found
}

func (b *bench) verifyPlan(ctx context.Context, c *fieldCase, p process, found *plan) error {
	var a answer
	if p.Status != 0 || json.Unmarshal([]byte(p.Stdout), &a) != nil {
		return p.failure()
	}
	if len(a.Bound) > 0 {
		found.bound, _ = strconv.ParseFloat(string(a.Bound[0]), 64) // an infinity bounds nothing
	}
	if found.proved = a.Status == "optimal"; a.Status == "infeasible" || found.bound > *c.Best {
		return fmt.Errorf("%w: %s with the bound %v, and a plan of %v is known", errWrong, a.Status, found.bound, *c.Best)
	}
	if len(a.Solutions) == 0 {
		return nil
	}
	price, err := b.judge(ctx, "price", c, p.Stdout)
	if err != nil {
		return fmt.Errorf("%w: %w", errWrong, err)
	}
	claimed, _ := strconv.ParseFloat(string(a.Solutions[0].Value), 64) // 0 fails below
	// The judge sets the helper variables itself, so it may find the plan cheaper.
	if found.value, err = strconv.ParseFloat(strings.Trim(string(price), "[] \n"), 64); err != nil || found.value > claimed {
		return fmt.Errorf("%w: the plan is worth %s, not %v", errWrong, price, claimed)
	}
	return nil
}

func (b *bench) tabulateField(cases []*fieldCase) {
	const readyFactor, readyBytes = 8, 40e6
	t := newTable("Rosters, timetables and placements", "Instance", "monoidgen", "Bound", "Target", "Best known", "CP-SAT", "First plan", "Ready in", "Peak")
	var missed, behind, large []string
	proved := 0
	number := func(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }
	for _, c := range cases {
		median := slices.SortedFunc(slices.Values(c.plans), func(a, b plan) int { return cmp.Compare(a.value, b.value) })[len(c.plans)/2]
		peak := slices.MaxFunc(c.plans, func(a, b plan) int { return cmp.Compare(a.peak, b.peak) }).peak
		bound, peer := number(median.bound), "none"
		if median.proved {
			bound, proved = "proved", proved+1
		}
		if median.value > c.Target {
			missed = append(missed, c.String())
		}
		if c.CPSAT.Value != nil {
			peer = number(*c.CPSAT.Value)
		}
		if math.IsInf(median.value, 1) || c.CPSAT.Value != nil && median.value > *c.CPSAT.Value {
			behind = append(behind, c.String())
		}
		if c.ready.peak > readyFactor*c.bytes+readyBytes {
			large = append(large, c.String())
		}
		t.add(c.String(), number(median.value), bound, number(c.Target), number(*c.Best), peer,
			duration(c.first.elapsed), result{peak: c.ready.peak}.memory(), result{peak: peak}.memory())
	}
	t.write(b.out)
	b.printf("- Each value is the median of %d seeds on two threads, and %d of %d are proved.\n", b.seeds, proved, len(cases))
	b.printf("- Short of the target: %s.\n- Worse than CP-SAT's recorded value: %s.\n", list(missed), list(behind))
	b.printf("- Over 8 times the file's size plus 40 MB when ready: %s.\n", list(large))
}
