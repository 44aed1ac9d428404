// Monoidgen-gen is the generator of monoidgen alone, for go:generate lines. It
// has none of the solvers, and so is quick to compile.
//
// Usage:
//
//	monoidgen-gen [gen] [-o DIR] [-package NAME] [-check] [-standalone] [-tests] [-tags EXPR] [-header FILE] SPEC...
//	monoidgen-gen init [-o DIR] [-package NAME] [NAME]
//
// These do what "monoidgen gen" and "monoidgen init" do. With a spec in
// score.yaml, this line makes "go generate" write its type and kernels:
//
//	//go:generate go tool monoidgen-gen score.yaml
//
// Flags may follow the files. The exit status is 1 for bad input, a broken law
// or stale output, and 2 for bad usage.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"

	"github.com/monoidgen/monoidgen/internal/command/gencli"
)

func main() { os.Exit(run(os.Args[1:], os.Stdout, os.Stderr)) }

// run runs a command line, given without the program's name, and returns the
// exit status.
func run(args []string, stdout, stderr io.Writer) int {
	words, command := "monoidgen-gen", gencli.Gen
	if len(args) > 0 && args[0] == "init" {
		words, command, args = words+" init", gencli.Init, args[1:]
	} else if len(args) > 0 && args[0] == "gen" {
		args = args[1:]
	}
	c := command(words)
	flags := newFlags(c.Flags)
	args, err := flags.parse(args)
	if errors.Is(err, flag.ErrHelp) {
		fmt.Fprintf(stdout, "Usage: %s [flags] %s\n  %s\n\n%s\n\nFlags:\n", words, c.ArgsUsage, c.Usage, c.Description)
		flags.set.SetOutput(stdout)
		flags.set.PrintDefaults()
		if c.Name == "gen" {
			fmt.Fprintf(stdout, "\nTo start a spec, run '%s init'.\n", words)
		}
		return 0
	}
	isUsage := err != nil
	if !isUsage {
		err = c.Run(gencli.Call{Args: args, Flags: flags, Stdout: stdout, Stderr: stderr})
		_, isUsage = errors.AsType[gencli.UsageError](err)
	}
	switch {
	case isUsage:
		fmt.Fprintf(stderr, "%s: %v\nRun '%[1]s -help' for usage.\n", words, err)
		return 2
	case err != nil:
		fmt.Fprintln(stderr, err)
		return 1
	}
	return 0
}
