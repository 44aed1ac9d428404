package gencli

import (
	"errors"
	"fmt"
	"go/token"
	"os"
	"path/filepath"
	"strings"

	"github.com/monoidgen/monoidgen/gen"
	"github.com/monoidgen/monoidgen/internal/command/gendir"
	"github.com/monoidgen/monoidgen/internal/text/source"
	"github.com/monoidgen/monoidgen/spec"
)

// Gen returns the command that generates code. Its examples start with the words
// that run it.
func Gen(words string) Command {
	return Command{
		Name:      "gen",
		Usage:     "write the Go type and the solver kernels of each algebra",
		ArgsUsage: "SPEC...",
		Description: `For an algebra named Score, gen checks the laws and writes score_value.go,
which needs only the standard library, and score_kernels.go, which the solvers
use. It removes the files that the same specs no longer generate, and never
touches a file that lacks its header. A go:generate line in a test file gives
test files.

Examples:
  ` + words + ` -o internal/plan -tests score.yaml
  ` + words + ` -check score.yaml
  //go:generate go tool monoidgen-gen score.yaml`,
		Flags: []Flag{
			{Name: "o", Kind: Path, Default: ".", Usage: "write to the folder `DIR`"},
			{Name: "package", Kind: Text, Usage: "the package's `NAME`, which must be the folder's, or that with _test"},
			{Name: "check", Usage: "write nothing; name stale, missing and orphaned files, and fail if there are any"},
			{Name: "standalone", Usage: "write the value type without its kernels"},
			{Name: "tests", Usage: "also write law tests and a fuzz target"},
			{Name: "tags", Kind: Text, Usage: "put the build constraint `EXPR` on every file"},
			{Name: "header", Kind: Path, Usage: "put the text of `FILE`, such as a licence, at the top of every file"},
		},
		Run: runGen,
	}
}

func runGen(c Call) error {
	specs, err := LoadSpecs(c.Args, spec.Load)
	if err != nil {
		return err
	}
	for _, s := range specs {
		if _, err := CheckSpec(s, c.Stderr); err != nil {
			return err
		}
	}
	dir := filepath.Clean(c.Flags.String("o"))
	files, err := generateInto(dir, c, specs)
	if errors.Is(err, gen.ErrOptions) {
		return UsageError{err}
	} else if err != nil {
		return err
	}
	plan, err := gendir.Compare(dir, c.Args, files)
	switch {
	case err != nil:
		return err
	case !c.Flags.Bool("check"):
		return apply(c, plan)
	case len(plan.Differences) > 0:
		return fmt.Errorf("%s\nthe generated code is out of date: run go generate, or this command without -check", strings.Join(plan.Differences, "\n"))
	}
	return nil
}

// generateInto returns the files that the flags ask for, as they must be to build in dir.
func generateInto(dir string, c Call, specs []*spec.Spec) ([]gen.File, error) {
	pkg, err := packageFlag(c)
	if err != nil {
		return nil, err
	}
	o := gen.Options{Dir: dir, Package: pkg, Standalone: c.Flags.Bool("standalone"), Tests: c.Flags.Bool("tests"), Tags: c.Flags.String("tags")}
	if c.Flags.IsSet("header") {
		if o.Header, err = readHeader(c.Flags.String("header")); err != nil {
			return nil, err
		}
	}
	if o, err = gendir.Target(o, c.Args); err != nil {
		return nil, err
	}
	return gen.Generate(specs, o)
}

// packageFlag returns the value of -package, or "" if it is not given.
func packageFlag(c Call) (string, error) {
	name := c.Flags.String("package")
	if c.Flags.IsSet("package") && (!token.IsIdentifier(name) || name == "_") {
		return "", usagef("%q cannot name a Go package", name)
	}
	return name, nil
}

// apply carries out a plan. go generate lists a package's files before it runs
// anything, and fails on one that has gone by the time it gets there.
func apply(c Call, plan *gendir.Plan) error {
	if err := plan.Apply(); err != nil || len(plan.Orphans) == 0 {
		return err
	}
	advice := ""
	if os.Getenv("GOFILE") != "" {
		advice = "; if go generate now misses them, run it again"
	}
	fmt.Fprintf(c.Stderr, "removed %s, which the specs no longer generate%s\n", strings.Join(plan.Orphans, ", "), advice)
	return nil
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
