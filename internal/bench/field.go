package main

import (
	"bytes"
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

// fieldCase is a row of the corpus's field/suite.jsonl. One without Best has a front.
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
	cbc     result
	front   []point // the published one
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
	cases := b.cases
	for _, c := range cases {
		c.first, c.ready = b.plan(ctx, c, "-stall", "1ns"), b.plan(ctx, c, "-stall", "1ns", "-algo", "local")
		c.cbc = b.runCBC(ctx, c.problem, 2)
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

// loadField has the corpus's program state the cases that are needed.
func (b *bench) loadField(ctx context.Context, needs sources) error {
	rows, err := b.rows("field", "suite.jsonl")
	if err != nil {
		return err
	}
	for row := range bytes.Lines(rows) {
		c := &fieldCase{}
		if err := json.Unmarshal(row, c); err != nil {
			return fmt.Errorf("suite.jsonl: %w", err)
		}
		source, cases := fieldRows, &b.cases
		if c.Best == nil {
			source, cases = frontRows, &b.fronts
		}
		if needs&source == 0 || !b.filter.MatchString(c.String()) {
			continue
		}
		if err := b.state(ctx, c); err != nil {
			return fmt.Errorf("%s: %w", c, err)
		}
		*cases = append(*cases, c)
	}
	return nil
}

// state writes the native file of a case, and reads its front if it has one.
func (b *bench) state(ctx context.Context, c *fieldCase) error {
	text, err := b.judge(ctx, "model", c, "")
	if err != nil {
		return err
	}
	c.problem, c.bytes = filepath.Join(b.dir, c.Family+"-"+c.Name+".json"), int64(len(text))
	if err := os.WriteFile(c.problem, text, 0o644); err != nil || c.Best != nil {
		return err
	}
	const script = "import field, pathlib, sys; print(field.family(sys.argv[1]).front(pathlib.Path(sys.argv[2])))"
	if text, err = b.python(ctx, "", "-c", script, c.Family, c.File); err != nil {
		return err
	}
	return json.Unmarshal(text, &c.front)
}

// judge runs a command of the corpus's program on a case.
func (b *bench) judge(ctx context.Context, command string, c *fieldCase, input string) ([]byte, error) {
	return b.python(ctx, input, "field.py", command, c.Family, c.File)
}

// python runs Python in the corpus's folder field.
func (b *bench) python(ctx context.Context, input string, args ...string) ([]byte, error) {
	cmd := exec.CommandContext(ctx, "python3", append([]string{"-B"}, args...)...)
	var stderr strings.Builder
	cmd.Dir, cmd.Stdin, cmd.Stderr = filepath.Join(b.corpus, "field"), strings.NewReader(input), &stderr
	output, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("field.py: %w: %s", err, stderr.String())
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
		found.value, found.proved, b.faults = math.Inf(1), false, append(b.faults, fmt.Sprintf("%s %s: %v", c, flags, err))
	}
	fmt.Fprintf(b.log, "%-24s %-14s %12.0f %12.0f %9s %4d MB\n", c, strings.Join(flags, " "), found.value, found.bound, duration(p.Elapsed), p.Peak/1e6)
	return found
}

// readPlan reads what a run claims, and holds that against the best known value.
func (c *fieldCase) readPlan(p process, found *plan) (a answer, err error) {
	if p.Status != 0 || json.Unmarshal([]byte(p.Stdout), &a) != nil {
		return a, p.failure()
	}
	if len(a.Bound) > 0 {
		found.bound, _ = strconv.ParseFloat(string(a.Bound[0]), 64) // an infinity bounds nothing
	}
	if len(a.Solutions) > 0 {
		found.value, _ = strconv.ParseFloat(string(a.Solutions[0].Value), 64) // 0 fails before the judge
	}
	if a.Status == "infeasible" || found.bound > *c.Best {
		return a, fmt.Errorf("%w: %s with the bound %v, and a plan of %v is known", errWrong, a.Status, found.bound, *c.Best)
	}
	found.proved = a.Status == "optimal"
	return a, nil
}

func (b *bench) verifyPlan(ctx context.Context, c *fieldCase, p process, found *plan) error {
	a, err := c.readPlan(p, found)
	if err != nil || len(a.Solutions) == 0 {
		return err
	}
	price, err := b.judge(ctx, "price", c, p.Stdout)
	if err != nil {
		return fmt.Errorf("%w: %w", errWrong, err)
	}
	claimed := found.value
	// The judge sets the helper variables itself, so it may find the plan cheaper.
	if found.value, err = strconv.ParseFloat(strings.Trim(string(price), "[] \n"), 64); err != nil || found.value > claimed || found.value < found.bound {
		return fmt.Errorf("%w: the plan is worth %s, not %v", errWrong, price, claimed)
	}
	return nil
}
