package compat

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/monoidgen/monoidgen/internal/testkit/corpus"
)

func checkOutput(t *testing.T, dir string) {
	t.Helper()
	got := run(t, dir, build(t, dir))
	if diff := cmp.Diff(read(t, dir, "output.txt"), got); diff != "" {
		t.Errorf("output (-frozen +today):\n%s", diff)
	}
}

func TestProgramsWithTheirOwnGeneratedCode(t *testing.T) {
	eachRelease(t, "programs", func(t *testing.T, dir string) {
		for _, name := range list(t, dir, "") {
			t.Run(name, func(t *testing.T) { checkOutput(t, filepath.Join(dir, name)) })
		}
	})
}

// A user who upgrades and runs go generate keeps the rest of the program.
func TestProgramsGeneratedAgain(t *testing.T) {
	monoidgen := buildCommand(t)
	eachRelease(t, "programs", func(t *testing.T, dir string) {
		for _, name := range list(t, dir, "") {
			if _, err := os.Stat(filepath.Join(dir, name, "spec.yaml")); os.IsNotExist(err) {
				continue
			}
			t.Run(name, func(t *testing.T) {
				user := userModule(t, filepath.Join(dir, name))
				run(t, user, monoidgen, "gen", "spec.yaml")
				checkOutput(t, user)
			})
		}
	})
}

// userModule copies a program into a module of its own, in a workspace with
// this checkout.
func userModule(t *testing.T, program string) string {
	t.Helper()
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(program)); err != nil {
		t.Fatal(err)
	}
	t.Setenv("GOFLAGS", "")
	t.Setenv("GOWORK", filepath.Join(dir, "go.work"))
	run(t, dir, "go", "mod", "init", "example.com/"+strings.ToLower(filepath.Base(program)))
	run(t, dir, "go", "work", "init", ".", corpus.Root(t))
	return dir
}
