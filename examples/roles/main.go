// Roles chooses the roles for a pipeline's service account, so that every job
// can run and the account holds as little else as possible. Neither of two
// sets of permissions need contain the other, so it prints every choice that
// cannot be tightened, and leaves it to a person to say which excess is safer.
//
//	go run ./examples/roles -jobs 12
//
// It shows an algebra of sets, a partial order that is not made of numbers,
// and the generated type at work outside the solver.
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/monoidgen/monoidgen/internal/command/quantity"
	"github.com/monoidgen/monoidgen/solvers"
)

const defaultJobs = 12

func main() {
	jobs := quantity.Flag(quantity.Int, "jobs", defaultJobs, "the number of jobs in the pipeline")
	seed := quantity.Flag(quantity.Uint64, "seed", 1, "picks what they need")
	limit := quantity.Flag(quantity.Duration, "time", 10*time.Second, "the time limit")
	flag.Parse()
	log.SetFlags(0)
	if *jobs < 1 {
		log.Fatal("-jobs must be at least 1")
	}
	if err := run(os.Stdout, newPipeline(*jobs, *seed), *limit); err != nil {
		log.Fatal(err)
	}
}

func run(w io.Writer, jobs []Job, limit time.Duration) error {
	p, roles, err := newProblem(jobs)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	result, err := solvers.Solve(ctx, p, solvers.Options[Access]{})
	if err != nil {
		return err
	}
	for _, job := range jobs {
		fmt.Fprintf(w, "%s needs %v\n", job.Name, job.Needs.Members())
	}
	for _, s := range result.Solutions {
		var names []string
		for _, role := range roles {
			names = append(names, role.Value(s.Assignment).Name)
		}
		slices.Sort(names)
		fmt.Fprintf(w, "\nexcess %v\n  with %s\n", s.Value.Members(), strings.Join(slices.Compact(names), ", "))
	}
	_, err = fmt.Fprintf(w, "\n%s after %v: %d choices\n", result.Status, result.Stats.Elapsed.Round(time.Millisecond), len(result.Solutions))
	return err
}
