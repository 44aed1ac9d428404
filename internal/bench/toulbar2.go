package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/monoidgen/monoidgen/internal/command/driver"
	"github.com/monoidgen/monoidgen/internal/content"
	"github.com/monoidgen/monoidgen/solvers/formats"
)

// runToulbar2 runs toulbar2 with its default options. It returns the line that
// gives the optimum, which is empty if there is no solution. Without a proof, it
// is the line of the last solution found.
func (b *bench) runToulbar2(ctx context.Context, limit time.Duration, args ...string) (r result, optimum string) {
	const found = "\nNew solution: "
	p, err := b.execute(ctx, limit, append([]string{b.toulbar2}, args...)...)
	r = result{elapsed: p.Elapsed, peak: p.Peak, proved: !p.Killed}
	switch _, line, solved := strings.Cut(p.Stdout, "\nOptimum: "); {
	case err != nil:
		return r.failed(err), ""
	case solved:
		return r, line
	case p.Killed && strings.Contains(p.Stdout, found):
		return r, p.Stdout[strings.LastIndex(p.Stdout, found)+len(found):]
	case p.Killed || strings.Contains(p.Stdout, "No solution"):
		return r, ""
	}
	return r.failed(p.failure()), ""
}

func (b *bench) toulbar2Single(ctx context.Context, in *instance) result {
	if b.toulbar2 == "" {
		return skip("")
	}
	return b.repeat(in, "toulbar2", func() result {
		r, line := b.runToulbar2(ctx, b.limit, in.Files[0])
		if line == "" {
			return r.judged(in, nil)
		}
		var value, energy float64
		if n, _ := fmt.Sscanf(line, "%g energy: %g", &value, &energy); n == 2 {
			// The energy is -ln p, and has three places.
			value = in.snapped(energy / math.Ln10)
		} else if in.contents[0].Scale.Maximize {
			value = -value
		}
		return r.judged(in, []point{{value}})
	})
}

// weightedSum returns files as one wcsp that orders assignments as levels do.
func weightedSum(ctx context.Context, files []string) (string, formats.Encoding, error) {
	p, err := driver.Load(ctx, driver.Input{Paths: files, Mode: driver.Lex})
	if err != nil {
		return "", formats.Encoding{}, err
	}
	var text strings.Builder
	encoding, err := p.Write(&text, formats.WCSP)
	return text.String(), encoding, err
}

func (b *bench) toulbar2Lex(ctx context.Context, in *instance) result {
	if b.toulbar2 == "" {
		return skip("")
	}
	text, encoding, err := weightedSum(ctx, in.Files)
	if err != nil {
		fmt.Fprintln(b.log, in.Name+":", err)
		return skip("does not fit")
	}
	path := filepath.Join(b.dir, "weighted.wcsp")
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		return result{}.failed(err)
	}
	want := encoding.Offset
	for k, cost := range in.best[0] {
		want += encoding.Weights[k] * int64(cost)
	}
	return b.repeat(in, "toulbar2", func() result {
		r, line := b.runToulbar2(ctx, b.limit, path)
		if got, _, _ := strings.Cut(line, " "); r.proved && got != strconv.FormatInt(want, 10) {
			return r.failed(fmt.Errorf("%w: the weighted sum is %d, not %q", errWrong, want, got))
		}
		return r
	})
}

// unaryWeights returns the content's total as a constant plus a weight for each
// 0/1 variable that is 1, or false if it is not of that form.
func unaryWeights(n *content.File) (weights []int64, constant int64, ok bool) {
	weights = make([]int64, len(n.Variables))
	for _, f := range n.Functions {
		if len(f.Scope) == 1 && n.Variables[f.Scope[0]].Size == 2 {
			var costs [2]int64
			for tuple, cost := range entries(n, f) {
				costs[tuple[0]] = cost
			}
			off, on := costs[0], costs[1]
			if max(off, on) < n.Cutoff {
				constant, weights[f.Scope[0]] = constant+off, weights[f.Scope[0]]+on-off
				continue
			}
		}
		for _, cost := range n.Tables[f.Table].Values {
			if cost != 0 && cost < n.Cutoff {
				return nil, 0, false
			}
		}
	}
	return weights, constant, true
}

// withKnapsack adds to a wcsp the constraint that a weighted sum is at most limit.
func withKnapsack(wcsp string, weights []int64, limit int64) string {
	var scope, coefficients []string
	for x, w := range weights {
		if w != 0 {
			scope, coefficients = append(scope, strconv.Itoa(x)), append(coefficients, strconv.FormatInt(-w, 10))
		}
	}
	header, body, _ := strings.Cut(wcsp, "\n")
	words := strings.Fields(header)
	functions, _ := strconv.Atoi(words[3]) // Our own writer made it.
	words[3] = strconv.Itoa(functions + 1)
	return fmt.Sprintf("%s\n%s%d %s -1 knapsack %d %s\n", strings.Join(words, " "), body,
		len(scope), strings.Join(scope, " "), -limit, strings.Join(coefficients, " "))
}

// toulbar2Pareto runs an epsilon-constraint loop. toulbar2 can bound an
// objective only if that is a weighted sum of 0/1 variables.
func (b *bench) toulbar2Pareto(ctx context.Context, in *instance) result {
	if b.toulbar2 == "" {
		return skip("")
	}
	for bounded := 1; bounded >= 0 && len(in.Files) == 2; bounded-- {
		weights, constant, ok := unaryWeights(in.contents[bounded])
		if !ok {
			continue
		}
		text, _, err := weightedSum(ctx, []string{in.Files[1-bounded], in.Files[bounded]})
		if err != nil {
			continue
		}
		return b.epsilonLoop(in, "toulbar2", b.limit, bounded, func(limit time.Duration, most int64) (result, point) {
			if most == math.MaxInt64 {
				return b.toulbar2Step(ctx, in, limit, text)
			}
			return b.toulbar2Step(ctx, in, limit, withKnapsack(text, weights, most-constant))
		})
	}
	return skip("cannot state it")
}

func (b *bench) toulbar2Step(ctx context.Context, in *instance, limit time.Duration, wcsp string) (result, point) {
	path, solution := filepath.Join(b.dir, "step.wcsp"), filepath.Join(b.dir, "step.sol")
	if err := os.WriteFile(path, []byte(wcsp), 0o644); err != nil {
		return result{}.failed(err), nil
	}
	r, line := b.runToulbar2(ctx, limit, path, "-w="+solution)
	if line == "" || !r.proved {
		return r, nil
	}
	text, err := os.ReadFile(solution)
	words, variables := strings.Fields(string(text)), in.contents[0].Variables
	assignment, ok := make([]int, len(variables)), len(words) >= len(variables)
	for x := 0; ok && x < len(variables); x++ {
		assignment[x], ok = content.Position([]byte(words[x]), variables[x].Size)
	}
	if !ok {
		return r.failed(errors.Join(errors.New("toulbar2 wrote no solution"), err)), nil
	}
	return r, in.price(assignment)
}
