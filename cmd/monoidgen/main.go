// Monoidgen turns a description of how preferences combine and compare into a
// concrete Go type, and solves problems stated in those preferences exactly.
//
// Usage:
//
//	monoidgen [gen] [-o DIR] [-package NAME] [-check] [-standalone] [-tests] SPEC...
//	monoidgen check SPEC...
//	monoidgen init [NAME]
//	monoidgen eval SPEC EXPRESSION
//	monoidgen solve [-algo auto|be|mbe|dfbb] [-lex | -pareto] [-time 30s] [-json] FILE...
//	monoidgen explain [-assignment VALUES] FILE...
//	monoidgen convert -o TARGET FILE...
//
// A spec is a few lines of YAML:
//
//	name: Score
//	levels:
//	  - {name: Late, carrier: nat, order: minimize, operator: add}
//	  - {name: Profit, carrier: int, order: maximize, operator: add}
//
// With it in score.yaml, this line makes "go generate" write the type Score
// and the solvers' inner loops for it:
//
//	//go:generate go tool monoidgen-gen score.yaml
//
// Flags may follow the files. Results go to standard output; progress and
// errors go to standard error. The exit status is 0 for any answer, infeasible
// too; 1 for bad input, a broken law or stale output; and 2 for bad usage.
//
// "monoidgen help COMMAND" describes a command and gives an example.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/urfave/cli/v3"
)

// commands lists the subcommands in the order of the help page.
//
// Each comes from a function in its own file, which sets Name, Usage (one
// line), ArgsUsage, Description (ending in an example), Flags and Action. A
// word in back quotes in a flag's Usage names its value, and a number goes in
// an [intFlag] or its like. An action reads cmd.Reader and writes cmd.Writer and
// cmd.ErrWriter. It returns [usagef] for exit status 2, and any other error for 1.
func commands() []*cli.Command {
	return []*cli.Command{
		// Specs.
		genCommand(),
		checkCommand(),
		initCommand(),
		evalCommand(),

		// Problems.
		solveCommand(),
		explainCommand(),
		convertCommand(),

		// The tool itself.
		versionCommand(),
	}
}

func main() {
	os.Exit(run(context.Background(), os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

// run runs a command line, given without the program's name, and returns the
// exit status.
func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	root := newRoot()
	root.Reader, root.Writer, root.ErrWriter = stdin, stdout, stderr
	args, err := withCommand(root, args)
	if err == nil {
		err = root.Run(ctx, append([]string{root.Name}, args...))
	}
	if err == nil {
		return 0
	}
	if errors.Is(err, errReported) {
		return 1
	}
	var usage usageError
	var library cli.ExitCoder // The library exits only for an unknown help topic.
	if !errors.As(err, &usage) && !errors.As(err, &library) {
		fmt.Fprintln(stderr, err)
		return 1
	}
	topic := ""
	if len(args) > 0 && args[0] != "help" && root.Command(args[0]) != nil {
		topic = " " + args[0]
	}
	fmt.Fprintf(stderr, "monoidgen%s: %v\nRun 'monoidgen help%s' for usage.\n", topic, err, topic)
	return 2
}

// errReported gives exit status 1 to an action that has already said why.
var errReported = errors.New("failed")

// usageError is a mistake in the command line, as opposed to in a file.
type usageError struct{ error }

// usagef returns an error that gives exit status 2 and a pointer to the help.
func usagef(format string, args ...any) error {
	return usageError{fmt.Errorf(format, args...)}
}
