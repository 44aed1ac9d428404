package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/monoidgen/monoidgen/solvers"
	"github.com/monoidgen/monoidgen/solvers/report"
)

type rule struct {
	Kind  string
	Index int
	Scope []string
	Value json.RawMessage
}

// reports reads the JSON as another program would. Of the text and the page,
// whose layout may change, it asks only that they name what they are about.
func reports(ctx context.Context) {
	c := newClinic()
	var page report.Page[Plan]
	page.Title = "Clinic week"
	r := must(solvers.Solve(ctx, c.Problem, options{
		OnProgress: func(p solvers.Progress[Plan]) { page.History = append(page.History, p) },
	}))
	best := r.Solutions[0]
	var out bytes.Buffer
	decode := func(err error, into any) {
		check(err)
		check(json.Unmarshal(out.Bytes(), into))
		out.Reset()
	}
	names := func(err error, word string) bool {
		check(err)
		defer out.Reset()
		return strings.Contains(out.String(), word)
	}

	var result struct {
		Status    solvers.Status
		Bound     []Plan
		Solutions []struct {
			Value      Plan
			Assignment map[string]any
		}
	}
	decode(report.JSON(&out, c.Problem, r), &result)
	fmt.Println("json:", result)

	var breakdown struct {
		Value      Plan
		Assignment map[string]any
		Charges    []rule
	}
	decode(report.BreakdownJSON(&out, c.Problem, best.Assignment), &breakdown)
	fmt.Println("breakdown:", breakdown.Value, breakdown.Assignment)
	printRules(breakdown.Charges)
	fmt.Println("text:", names(report.Text(&out, c.Problem, r), "ida"),
		names(report.Breakdown(&out, c.Problem, best.Assignment), "rent"),
		names(report.HTML(&out, c.Problem, r, page), page.Title),
		strings.Contains(report.Value(c.Problem, best.Value), "Wishes"))

	check(c.Pin(c.room.Is(2), c.late.Is(true)))
	page.Conflict = must(solvers.FindConflict(ctx, c.Problem, options{}))
	var found struct {
		Conflict []rule
		Minimal  bool
	}
	decode(report.ConflictJSON(&out, c.Problem, page.Conflict), &found)
	fmt.Println("conflict:", found.Minimal, names(report.Conflict(&out, c.Problem, page.Conflict), "rent"))
	printRules(found.Conflict)
}

func printRules(rules []rule) {
	var lines []string
	for _, r := range rules {
		lines = append(lines, strings.TrimSpace(fmt.Sprintf("%s %d %v %s", r.Kind, r.Index, r.Scope, r.Value)))
	}
	printSorted(lines)
}
