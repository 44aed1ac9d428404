package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/monoidgen/monoidgen/internal/content"
)

// program is an instance as a ground logic program in clingo's aspif format, so
// that clingo spends no time on grounding. It has an atom for each value of a
// variable, and one for each cost that a function can give.
type program struct {
	rules strings.Builder
	atoms int
	first []int // the atom of each variable's value 0
	// costs has, for each file, atoms each followed by its weight.
	costs [][]int64
}

func words[T int | int64](numbers []T) string { return strings.Trim(fmt.Sprint(numbers), "[]") }

func ground(in *instance) *program {
	p := &program{costs: make([][]int64, len(in.contents))}
	for _, v := range in.contents[0].Variables {
		p.choose(v.Size)
	}
	for k, n := range in.contents {
		for _, f := range n.Functions {
			p.function(k, n, f)
		}
	}
	return p
}

// choose adds a variable: exactly one of its atoms holds.
func (p *program) choose(size int) {
	first := p.atoms + 1
	p.first, p.atoms = append(p.first, first), p.atoms+size
	if size == 2 {
		fmt.Fprintf(&p.rules, "1 1 1 %d 0 0\n1 0 1 %d 0 1 %d\n", first+1, first, -first-1)
		return
	}
	var atoms, absent, weighted []int
	for a := first; a <= p.atoms; a++ {
		atoms, absent, weighted = append(atoms, a), append(absent, -a), append(weighted, a, 1)
	}
	fmt.Fprintf(&p.rules, "1 1 %[1]d %[2]s 0 0\n1 0 0 0 %[1]d %[3]s\n1 0 0 1 2 %[1]d %[4]s\n", size, words(atoms), words(absent), words(weighted))
}

func (p *program) function(k int, n *content.File, f content.Function) {
	atomOf := map[int64]int{}
	body := make([]int, len(f.Scope))
	for tuple, cost := range entries(n, f) {
		for i, x := range f.Scope {
			body[i] = p.first[x] + tuple[i]
		}
		switch {
		case cost >= n.Cutoff:
			fmt.Fprintf(&p.rules, "1 0 0 0 %d %s\n", len(body), words(body))
		case cost != 0:
			if atomOf[cost] == 0 {
				p.atoms++
				atomOf[cost], p.costs[k] = p.atoms, append(p.costs[k], int64(p.atoms), cost)
			}
			fmt.Fprintf(&p.rules, "1 0 1 %d 0 %d %s\n", atomOf[cost], len(body), words(body))
		}
	}
}

// text returns the program that minimises each file's total in turn, and keeps
// the last at most some number.
func (p *program) text(most int64) string {
	text := "asp 1 0 0\n" + p.rules.String()
	for k, costs := range p.costs {
		text += fmt.Sprintf("2 %d %d %s\n", len(p.costs)-k, len(costs)/2, words(costs))
	}
	if last := p.costs[len(p.costs)-1]; most != math.MaxInt64 {
		text += fmt.Sprintf("1 0 0 1 %d %d %s\n", most+1, len(last)/2, words(last))
	}
	return text + "0\n"
}

func (b *bench) runClingo(ctx context.Context, limit time.Duration, strategy, text string) (result, point) {
	path := filepath.Join(b.dir, "program.aspif")
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		return result{}.failed(err), nil
	}
	p, err := b.execute(ctx, limit, b.clingo, "--mode=clasp", "--quiet=2", "--opt-strategy="+strategy, path)
	r := result{elapsed: p.Elapsed, peak: p.Peak, proved: !p.Killed, note: strategy}
	_, costs, _ := strings.Cut(p.Stdout, "\nOptimization :")
	switch {
	case err != nil:
		return r.failed(err), nil
	case p.Killed || strings.Contains(p.Stdout, "UNSATISFIABLE"):
		return r, nil
	case !strings.Contains(p.Stdout, "OPTIMUM FOUND"):
		return r.failed(p.failure()), nil
	}
	costs, _, _ = strings.Cut(costs, "\n")
	var best point
	for word := range strings.FieldsSeq(costs) {
		cost, _ := strconv.ParseFloat(word, 64) // The check of the answer catches a bad one.
		best = append(best, cost)
	}
	return r, best
}

// better runs clingo's core-guided and branch-and-bound strategies, and returns
// the better result. The second gets no longer than the first needed.
func better(limit time.Duration, run func(strategy string, limit time.Duration) result) result {
	first := run("usc", limit)
	if first.proved {
		limit = first.elapsed
	}
	if second := run("bb", limit); second.proved || !first.proved && second.found > first.found {
		return second
	}
	return first
}

func (b *bench) clingoLex(ctx context.Context, in *instance) result {
	if b.clingo == "" {
		return skip("")
	}
	text := ground(in).text(math.MaxInt64)
	return better(b.limit, func(strategy string, limit time.Duration) result {
		return b.repeat(in, "clingo "+strategy, func() result {
			r, best := b.runClingo(ctx, limit, strategy, text)
			if len(best) != len(in.contents) {
				return r.judged(in, nil)
			}
			return r.judged(in, []point{best})
		})
	})
}

func (b *bench) clingoPareto(ctx context.Context, in *instance, limit time.Duration) result {
	if b.clingo == "" || len(in.Files) != 2 || slices.ContainsFunc(in.contents, func(n *content.File) bool { return n.Signed }) {
		return skip("")
	}
	p := ground(in)
	return better(limit, func(strategy string, limit time.Duration) result {
		return b.epsilonLoop(in, "clingo "+strategy, limit, 1, func(limit time.Duration, most int64) (result, point) {
			return b.runClingo(ctx, limit, strategy, p.text(most))
		})
	})
}
