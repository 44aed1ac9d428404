// Placement puts services on sites of limited size, where the nearer sites
// cost more. It prints every best trade-off between cost and latency.
//
//	go run ./examples/placement -services 12 -report front.html
//
// It shows a product algebra and its Pareto front, capacity and all-different
// constraints, and the HTML report.
package main

import (
	"bytes"
	"cmp"
	"context"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/monoidgen/monoidgen/internal/command/quantity"
	"github.com/monoidgen/monoidgen/solvers"
	"github.com/monoidgen/monoidgen/solvers/report"
)

const defaultServices = 12

func main() {
	services := quantity.Flag(quantity.Int, "services", defaultServices, "the number of services")
	seed := quantity.Flag(quantity.Uint64, "seed", 1, "picks their sizes and calls")
	limit := quantity.Flag(quantity.Duration, "time", 10*time.Second, "the time limit")
	page := flag.String("report", "", "write an HTML report to this file")
	flag.Parse()
	log.SetFlags(0)
	if *services < 1 {
		log.Fatal("-services must be at least 1")
	}
	if err := run(os.Stdout, newSystem(*services, *seed), *limit, *page); err != nil {
		log.Fatal(err)
	}
}

func run(w io.Writer, s System, limit time.Duration, path string) error {
	p, where, err := newProblem(s)
	if err != nil {
		return err
	}
	page := report.Page[Tradeoff]{Title: "Service placement"}
	var options solvers.Options[Tradeoff]
	if path != "" {
		options.OnProgress = func(now solvers.Progress[Tradeoff]) { page.History = append(page.History, now) }
	}
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	result, err := solvers.Solve(ctx, p, options)
	if err != nil {
		return err
	}
	slices.SortFunc(result.Solutions, func(a, b solvers.Solution[Tradeoff]) int { return cmp.Compare(a.Value.Cost(), b.Value.Cost()) })
	if err := printFront(w, s, where, result); err != nil || path == "" {
		return err
	}
	var html bytes.Buffer
	if err := report.HTML(&html, p, result, page); err != nil {
		return err
	}
	return os.WriteFile(path, html.Bytes(), 0o666)
}

func printFront(w io.Writer, s System, where []solvers.Var[Site], result solvers.Result[Tradeoff]) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "$/month\tms\tplacement")
	for _, solution := range result.Solutions {
		var sites []string
		for _, site := range s.Sites {
			var names []string
			for _, x := range where {
				if x.Value(solution.Assignment) == site {
					names = append(names, x.Name())
				}
			}
			if names != nil {
				sites = append(sites, site.Name+": "+strings.Join(names, " "))
			}
		}
		fmt.Fprintf(table, "%d\t%d\t%s\n", solution.Value.Cost(), solution.Value.Latency(), strings.Join(sites, "; "))
	}
	fmt.Fprintf(table, "\n%s after %v: %d trade-offs\n", result.Status, result.Stats.Elapsed.Round(time.Millisecond), len(result.Solutions))
	return table.Flush()
}
