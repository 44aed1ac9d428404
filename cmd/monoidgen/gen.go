package main

import (
	"context"
	"errors"
	"fmt"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v3"

	"github.com/monoidgen/monoidgen/gen"
	"github.com/monoidgen/monoidgen/internal/gendir"
	"github.com/monoidgen/monoidgen/internal/source"
	"github.com/monoidgen/monoidgen/spec"
)

func genCommand() *cli.Command {
	return &cli.Command{
		Name:      "gen",
		Usage:     "write the Go type and the solver kernels of each algebra",
		ArgsUsage: "SPEC...",
		Description: `For an algebra named Score, gen checks the laws and writes score_value.go,
which needs only the standard library, and score_kernels.go, which the solvers
use. It removes the files that the same specs no longer generate, and never
touches a file that lacks its header. A go:generate line in a test file gives
test files.

Examples:
  monoidgen gen -o internal/plan -tests score.yaml
  monoidgen gen -check score.yaml
  //go:generate go tool monoidgen score.yaml`,
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "o", Value: ".", Usage: "write to the folder `DIR`", TakesFile: true},
			&cli.StringFlag{Name: "package", Usage: "the package's `NAME`, which must be the folder's, or that with _test"},
			&cli.BoolFlag{Name: "check", Usage: "write nothing; name stale, missing and orphaned files, and fail if there are any"},
			&cli.BoolFlag{Name: "standalone", Usage: "write the value type without its kernels"},
			&cli.BoolFlag{Name: "tests", Usage: "also write law tests and a fuzz target"},
			&cli.StringFlag{Name: "tags", Usage: "put the build constraint `EXPR` on every file"},
			&cli.StringFlag{Name: "header", Usage: "put the text of `FILE`, such as a licence, at the top of every file", TakesFile: true},
		},
		Action: runGen,
	}
}

func runGen(_ context.Context, cmd *cli.Command) error {
	specs, err := loadSpecs(cmd, spec.Load)
	if err != nil {
		return err
	}
	for _, s := range specs {
		if _, err := checkSpec(cmd, s); err != nil {
			return err
		}
	}
	dir := filepath.Clean(cmd.String("o"))
	files, err := generateInto(dir, cmd, specs)
	if errors.Is(err, gen.ErrOptions) {
		return usageError{err}
	} else if err != nil {
		return err
	}
	plan, err := gendir.Compare(dir, cmd.Args().Slice(), files)
	switch {
	case err != nil:
		return err
	case !cmd.Bool("check"):
		return apply(cmd, plan)
	case len(plan.Differences) > 0:
		return fmt.Errorf("%s\nthe generated code is out of date: run go generate, or this command without -check", strings.Join(plan.Differences, "\n"))
	}
	return nil
}

// generateInto returns the files that the flags ask for, as they must be to build in dir.
func generateInto(dir string, cmd *cli.Command, specs []*spec.Spec) ([]gen.File, error) {
	pkg, err := packageFlag(cmd)
	if err != nil {
		return nil, err
	}
	o := gen.Options{Dir: dir, Package: pkg, Standalone: cmd.Bool("standalone"), Tests: cmd.Bool("tests"), Tags: cmd.String("tags")}
	if cmd.IsSet("header") {
		if o.Header, err = readHeader(cmd.String("header")); err != nil {
			return nil, err
		}
	}
	if o, err = gendir.Target(o, cmd.Args().Slice()); err != nil {
		return nil, err
	}
	return gen.Generate(specs, o)
}

// packageFlag returns the value of -package, or "" if it is not given.
func packageFlag(cmd *cli.Command) (string, error) {
	name := cmd.String("package")
	if cmd.IsSet("package") && (!token.IsIdentifier(name) || name == "_") {
		return "", usagef("%q cannot name a Go package", name)
	}
	return name, nil
}

// apply carries out a plan. go generate lists a package's files before it runs
// anything, and fails on one that has gone by the time it gets there.
func apply(cmd *cli.Command, plan *gendir.Plan) error {
	if err := plan.Apply(); err != nil || len(plan.Orphans) == 0 {
		return err
	}
	advice := ""
	if os.Getenv("GOFILE") != "" {
		advice = "; if go generate now misses them, run it again"
	}
	fmt.Fprintf(cmd.ErrWriter, "removed %s, which the specs no longer generate%s\n", strings.Join(plan.Orphans, ", "), advice)
	return nil
}

// loadSpecs reads every spec that the arguments name, and reports the faults
// of all of them. It returns the algebras of the sound files too.
func loadSpecs(cmd *cli.Command, load func(path string) ([]*spec.Spec, error)) ([]*spec.Spec, error) {
	paths := cmd.Args().Slice()
	if len(paths) == 0 {
		return nil, usagef("name at least one spec file")
	}
	var all []*spec.Spec
	var errs []error
	for i, path := range paths {
		if !slices.Contains(paths[:i], path) {
			specs, err := load(path)
			all, errs = append(all, specs...), append(errs, err)
		}
	}
	return all, errors.Join(errs...)
}

func readHeader(path string) (string, error) {
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer f.Close()
	text, err := source.Read(path, f, 1<<20)
	if err != nil {
		return "", err
	}
	return string(text.Text), nil
}
