// Package cbc runs COIN-OR's mixed-integer solver on a file in the LP format, for
// tests and benchmarks.
package cbc

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
)

// Answer is what cbc has found and proved.
type Answer struct {
	Found, Optimal, Infeasible bool
	// Objective is that of the best solution, if one was found.
	Objective float64
}

// Installed reports whether there is a cbc to run.
func Installed() bool {
	_, err := exec.LookPath("cbc")
	return err == nil
}

// Arguments returns those that make cbc solve the file at a path to the end, with
// some further settings, and leave its answer for [Read].
func Arguments(path string, settings ...string) []string {
	return append(append([]string{path}, settings...), "solve", "solution", path+".sol")
}

// Read returns and removes the answer that cbc has left for the file at a path.
func Read(path string) (a Answer, err error) {
	text, err := os.ReadFile(path + ".sol")
	if err != nil {
		return a, err
	}
	first, _, _ := strings.Cut(string(text), "\n")
	status, number, _ := strings.Cut(first, " - objective value ")
	switch {
	case status == "Optimal", status == "Stopped on time":
		a.Found, a.Optimal = true, status == "Optimal"
		a.Objective, err = strconv.ParseFloat(strings.TrimSpace(number), 64)
	case status == "Infeasible", status == "Integer infeasible":
		a.Infeasible = true
	case !strings.HasPrefix(status, "Stopped"):
		err = fmt.Errorf("cbc answered %q", first)
	}
	if err != nil {
		return Answer{}, err
	}
	return a, os.Remove(path + ".sol")
}

// Solve writes a program to a path, and solves it without cbc's preprocessing, which
// can take an infeasible program for a solved one. It fails if cbc finds fault with
// the text.
func Solve(ctx context.Context, path, program string, settings ...string) (Answer, error) {
	if err := os.WriteFile(path, []byte(program), 0o644); err != nil {
		return Answer{}, err
	}
	output, err := exec.CommandContext(ctx, "cbc", Arguments(path, append([]string{"preprocess", "off"}, settings...)...)...).CombinedOutput()
	if err != nil {
		return Answer{}, fmt.Errorf("cbc: %w: %.2000s", err, output)
	}
	if strings.Contains(string(output), "###") {
		return Answer{}, fmt.Errorf("cbc did not read the file cleanly: %.2000s", output)
	}
	return Read(path)
}
