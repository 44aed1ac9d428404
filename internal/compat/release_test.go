package compat

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/monoidgen/monoidgen/internal/testkit/corpus"
)

// eachRelease runs a test on one folder of every frozen release.
func eachRelease(t *testing.T, folder string, test func(t *testing.T, dir string)) {
	t.Helper()
	for _, release := range list(t, corpus.Testdata(t), "release") {
		t.Run(release, func(t *testing.T) { test(t, corpus.Testdata(t, release, folder)) })
	}
}

// list returns the names in dir that have a prefix. There must be some.
func list(t *testing.T, dir, prefix string) []string {
	t.Helper()
	entries, err := os.ReadDir(dir)
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	for _, e := range entries {
		if strings.HasPrefix(e.Name(), prefix) && !strings.HasPrefix(e.Name(), ".") {
			names = append(names, e.Name())
		}
	}
	if len(names) == 0 {
		t.Fatalf("%s has no %s*", dir, prefix)
	}
	return names
}

func read(t *testing.T, path ...string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

// run returns the standard output of a program, and ends the test if it fails.
func run(t *testing.T, dir, program string, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir, cmd.Stderr = dir, &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", cmd, err, &stderr)
	}
	return string(out)
}

// build compiles the main package in dir, and returns the program's path.
func build(t *testing.T, dir string) string {
	t.Helper()
	if testing.Short() {
		t.Skip("runs the go command")
	}
	out := t.TempDir()
	run(t, dir, "go", "build", "-buildvcs=false", "-ldflags=-w", "-o", out+string(filepath.Separator), ".")
	return filepath.Join(out, list(t, out, "")[0])
}

func buildCommand(t *testing.T) string {
	t.Helper()
	return build(t, filepath.Join(corpus.Root(t), "cmd", "monoidgen"))
}
