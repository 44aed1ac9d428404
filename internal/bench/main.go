// Bench runs monoidgen on the public benchmark instances beside toulbar2 and
// clingo, checks every answer, and prints the results as Markdown.
//
// Usage, from the module's folder:
//
//	go run ./internal/bench [-corpus DIR] [-suites LIST] [-only REGEXP] [-time 20s]
//	                        [-repeats N] [-seeds N] [-earlier BINARY] [-no-peers]
//	                        [-- SOLVE FLAGS]
//
// The corpus has bench/expected.jsonl, with a row for each instance, and field/
// for the suite of that name, which needs Python and runs only if asked for. All the
// solvers run as processes, one at a time, on unpacked files, and are timed from
// start to exit. A peer that is not installed is reported and skipped. The exit
// status is 1 if monoidgen gave a wrong answer or failed.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"
)

// bench is one run of the harness.
type bench struct {
	out, log  io.Writer
	dir       string // for unpacked files
	corpus    string
	filter    *regexp.Regexp
	instances []*instance

	limit          time.Duration
	repeats, seeds int
	flags          []string // added to every solve

	// The paths of the solvers. A peer's is empty if it is skipped.
	monoidgen, earlier, toulbar2, clingo string

	baselines map[*instance]result
	faults    []string
}

type suite struct {
	name string
	run  func(context.Context)
}

func (b *bench) suites() []suite {
	return []suite{
		{"single", b.single}, {"lex", b.lex}, {"pareto", b.pareto},
		{"threads", b.threads}, {"limits", b.limits}, {"earlier", b.sinceEarlier}, {"field", b.field},
	}
}

func main() {
	if len(os.Args) > 1 && os.Args[1] == measureArg {
		measure(os.Args[2:])
		return
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	if err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, args []string, out, log io.Writer) (err error) {
	b := &bench{out: out, log: log, baselines: map[*instance]result{}}
	flags := flag.NewFlagSet("bench", flag.ContinueOnError)
	flags.SetOutput(log)
	flags.StringVar(&b.corpus, "corpus", os.Getenv("MONOIDGEN_CORPUS"), "the `folder` that holds bench/ (default: $MONOIDGEN_CORPUS)")
	names := flags.String("suites", "single,lex,pareto,threads,limits,earlier", "the suites to run, as a `list` with commas")
	only := flags.String("only", "", "run the instances whose names match this `regexp`")
	alone := flags.Bool("no-peers", false, "run monoidgen alone")
	flags.DurationVar(&b.limit, "time", 20*time.Second, "the time limit of a run, and of a peer's whole epsilon-constraint loop")
	flags.IntVar(&b.repeats, "repeats", 5, "take the median of this many runs where one is under a second")
	flags.StringVar(&b.monoidgen, "binary", "", "the `path` of monoidgen (default: build it)")
	flags.IntVar(&b.seeds, "seeds", 3, "in the suite field, take the median of this many seeds")
	flags.Func("earlier", "the `path` of an earlier monoidgen, for the suite of that name", func(path string) (err error) {
		b.earlier, err = filepath.Abs(path)
		return err
	})
	if err := flags.Parse(args); err != nil {
		return err
	}
	b.flags, b.seeds = flags.Args(), max(b.seeds, 1)
	chosen, err := b.choose(*names)
	if err != nil {
		return err
	}
	if b.filter, err = regexp.Compile(*only); err != nil {
		return err
	}
	if b.dir, err = os.MkdirTemp("", "monoidgen-bench-"); err != nil {
		return err
	}
	defer os.RemoveAll(b.dir)
	if *names != "field" {
		if b.instances, err = loadInstances(ctx, b.corpus, b.dir, b.filter); err != nil {
			return err
		}
	}
	if b.corpus, err = filepath.Abs(b.corpus); err != nil {
		return err
	}
	if err := b.build(ctx); err != nil {
		return err
	}
	b.introduce(ctx, *alone)
	for _, s := range chosen {
		if s.run(ctx); ctx.Err() != nil {
			return ctx.Err()
		}
	}
	if len(b.faults) > 0 {
		return fmt.Errorf("monoidgen was at fault:\n%s", strings.Join(b.faults, "\n"))
	}
	return nil
}

func (b *bench) choose(names string) (chosen []suite, err error) {
	all := b.suites()
	for name := range strings.SplitSeq(names, ",") {
		i := slices.IndexFunc(all, func(s suite) bool { return s.name == name })
		if i < 0 {
			return nil, fmt.Errorf("there is no suite %q: they are single, lex, pareto, threads, limits, earlier and field", name)
		}
		chosen = append(chosen, all[i])
	}
	return chosen, nil
}

func (b *bench) build(ctx context.Context) (err error) {
	if b.monoidgen != "" {
		b.monoidgen, err = filepath.Abs(b.monoidgen)
		return err
	}
	b.monoidgen = filepath.Join(b.dir, "monoidgen.exe") // Only Windows minds the name.
	build := exec.CommandContext(ctx, "go", "build", "-o", b.monoidgen, "github.com/monoidgen/monoidgen/cmd/monoidgen")
	if output, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("building monoidgen: %w\n%s", err, output)
	}
	return nil
}

// introduce finds the peers, and says how the figures are made.
func (b *bench) introduce(ctx context.Context, alone bool) {
	b.printf("Wall times on %s/%s with %d processors, %s, with a limit of %v. ", runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), runtime.Version(), b.limit)
	b.printf("A time under a second is the median of %d runs. Memory is the peak resident size.", b.repeats)
	if len(b.flags) > 0 {
		b.printf(" monoidgen ran with `%s`.", strings.Join(b.flags, " "))
	}
	find := func(name string, args ...string) string {
		path, err := exec.LookPath(name)
		if err != nil {
			b.printf(" %s is not installed, and is skipped.", name)
			return ""
		}
		output, _ := exec.CommandContext(ctx, path, args...).Output() // toulbar2 gives its version as it fails.
		b.printf(" %s is release %s.", name, regexp.MustCompile(`\d+\.\d+\.\d+`).Find(output))
		return path
	}
	if !alone {
		b.toulbar2, b.clingo = find("toulbar2"), find("clingo", "--version")
	}
	b.printf("\n")
}

func (b *bench) printf(format string, args ...any) { fmt.Fprintf(b.out, format, args...) }
