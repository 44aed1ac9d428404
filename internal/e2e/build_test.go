package e2e

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/monoidgen/monoidgen/internal/testkit/corpus"
)

// processorSeconds runs the go command, and returns what it and its children took.
func processorSeconds(b *testing.B, dir string, env []string, args ...string) float64 {
	b.Helper()
	cmd := exec.Command("go", args...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), env...)
	if output, err := cmd.CombinedOutput(); err != nil {
		b.Fatalf("go %v: %v\n%s", args, err, output)
	}
	return (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds()
}

// BenchmarkRebuild builds examples/meeting after a one-line edit: as it is, and
// with a main that only imports the solvers. The edits are overlays.
func BenchmarkRebuild(b *testing.B) {
	const importing = "package main\nimport _ \"github.com/monoidgen/monoidgen/solvers\"\nfunc main() {}\n"
	root, dir := corpus.Root(b), b.TempDir()
	original, edited, overlay := filepath.Join(root, "examples", "meeting", "main.go"), filepath.Join(dir, "main.go"), filepath.Join(dir, "overlay.json")
	solving, err := os.ReadFile(original)
	if err != nil {
		b.Fatal(err)
	}
	edits := 0
	rebuild := func(text string) float64 {
		edits++
		for path, content := range map[string]string{
			edited:  fmt.Sprintf("%s\nvar _ = %q\n", text, fmt.Sprint(dir, edits)),
			overlay: fmt.Sprintf(`{"Replace": {%q: %q}}`, original, edited),
		} {
			if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
				b.Fatal(err)
			}
		}
		return processorSeconds(b, root, nil, "build", "-overlay", overlay, "-o", filepath.Join(dir, "meeting"), "./examples/meeting")
	}
	rebuild(string(solving))
	var solves, imports float64
	for b.Loop() {
		solves, imports = solves+rebuild(string(solving)), imports+rebuild(importing)
	}
	b.ReportMetric(solves/float64(b.N), "s/solving")
	b.ReportMetric(imports/float64(b.N), "s/importing")
	b.ReportMetric(solves/imports, "ratio")
}

// BenchmarkFirstGenerate runs go generate with nothing but the standard library in
// the build cache. If MONOIDGEN_EARLIER names a checkout of an earlier release, that
// is run too, with go/packages in the cache.
func BenchmarkFirstGenerate(b *testing.B) {
	var now, earlier, whole float64
	root, other := corpus.Root(b), os.Getenv("MONOIDGEN_EARLIER")
	for b.Loop() {
		cache := []string{"GOCACHE=" + b.TempDir()}
		processorSeconds(b, root, cache, "build", "std")
		generating := processorSeconds(b, root, cache, "generate", "./examples/meeting")
		now, whole = now+generating, whole+generating+processorSeconds(b, root, cache, "run", "./cmd/monoidgen", "version")
		if other == "" {
			continue
		}
		cache = []string{"GOCACHE=" + b.TempDir()}
		processorSeconds(b, other, cache, "build", "std", "golang.org/x/tools/go/packages")
		earlier += processorSeconds(b, other, cache, "generate", "./examples/meeting")
	}
	b.ReportMetric(now/float64(b.N), "s/generate")
	b.ReportMetric(whole/float64(b.N), "s/both-commands")
	if other != "" {
		b.ReportMetric(earlier/float64(b.N), "s/earlier")
		b.ReportMetric(now/earlier, "ratio")
	}
}
