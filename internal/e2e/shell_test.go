package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/monoidgen/monoidgen/internal/testkit/corpus"
)

const (
	module = "github.com/monoidgen/monoidgen"
	tool   = module + "/cmd/monoidgen"
	// generator is the tool that has only gen and init.
	generator = tool + "-gen"
)

// shell is a folder and an environment to run commands in.
type shell struct {
	dir string
	env []string
}

// offline returns a shell in a new folder, whose go command finds modules in
// the local module cache alone.
func offline(t *testing.T) shell {
	t.Helper()
	if testing.Short() {
		t.Skip("runs the go command")
	}
	s := shell{dir: corpus.Root(t), env: os.Environ()}
	cache := filepath.ToSlash(strings.TrimSpace(s.run(t, "go", "env", "GOMODCACHE")))
	return s.in(t, t.TempDir()).with(
		"GOPROXY=file:///"+strings.TrimPrefix(cache, "/")+"/cache/download",
		"GOSUMDB=off", "GOPRIVATE=", "GONOPROXY=none", "GOFLAGS=-buildvcs=false", "GOWORK=", "GOTOOLCHAIN=local")
}

func (s shell) with(env ...string) shell { return shell{s.dir, slices.Concat(s.env, env)} }

// in returns a shell in another folder, which it creates.
func (s shell) in(t *testing.T, dir string) shell {
	t.Helper()
	if !filepath.IsAbs(dir) {
		dir = filepath.Join(s.dir, dir)
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		t.Fatal(err)
	}
	return shell{dir, s.env}
}

// run returns all that a command prints, and ends the test if it fails.
func (s shell) run(t *testing.T, name string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), name, args...)
	cmd.Dir, cmd.Env = s.dir, append(slices.Clone(s.env), "PWD="+s.dir)
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s %s: %v\n%s", name, strings.Join(args, " "), err, out)
	}
	return string(out)
}

func (s shell) write(t *testing.T, name, text string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(s.dir, name), []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

// source returns the text of a file of the checkout.
func source(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(corpus.Root(t), filepath.FromSlash(path)))
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

func need(t *testing.T, program string) {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skip(program, "is not installed")
	}
}
