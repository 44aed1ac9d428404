package e2e

import (
	"debug/buildinfo"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"

	"github.com/monoidgen/monoidgen/internal/testkit/corpus"
)

const (
	// runTool runs the same package as "go tool monoidgen-gen", which the
	// tutorial's test covers. That ignores build flags, and would compile it again.
	runTool = "go run " + generator
	release = "v0.1.0"
	answer  = "optimal: Tuesday in the hall, 0 absent, rent 90\n"
	problem = `algebra: score.yaml
variables: {room: [attic, hall]}
constraints: [{scope: [room], values: [[1, 20], [0, 90]]}]
`
)

// published returns a shell whose go command fetches the working tree from a
// temporary git repository, into a module cache of its own.
func published(t *testing.T) shell {
	need(t, "git")
	s := offline(t)
	repository := filepath.Join(s.dir, "monoidgen.git")
	s.write(t, "gitconfig", "[user]\nname = test\nemail = test@example.com\n"+
		"[url \"file:///"+strings.TrimPrefix(filepath.ToSlash(repository), "/")+"\"]\ninsteadOf = https://"+module+"\n")
	s = s.with("GIT_CONFIG_GLOBAL="+filepath.Join(s.dir, "gitconfig"), "GIT_CONFIG_NOSYSTEM=1", "GIT_ALLOW_PROTOCOL=file")
	s.run(t, "git", "init", "--bare", repository)
	git := s.in(t, corpus.Root(t)).with("GIT_DIR="+repository, "GIT_WORK_TREE=.", "GIT_INDEX_FILE="+filepath.Join(s.dir, "index"))
	git.run(t, "git", "add", "--all")
	git.run(t, "git", "commit", "--message", "Release")
	git.run(t, "git", "tag", release)
	// With trimmed paths, the module cache and the vendor folder share one
	// compilation, which is quicker still unoptimised.
	const quick = "-trimpath '-gcflags=all=-N -l -dwarf=false' -ldflags=-w"
	return s.with("GONOPROXY="+module, "GOMODCACHE="+filepath.Join(s.dir, "cache"), "GOFLAGS=-modcacherw -buildvcs=false "+quick)
}

// meeting writes the README's example, without its generated files, into a new
// module that runs the generator by the given command.
func meeting(t *testing.T, s shell, dir, command string) shell {
	s = s.in(t, dir)
	s.run(t, "go", "mod", "init", "example.com/"+filepath.Base(dir))
	s.write(t, "score.yaml", source(t, "examples/meeting/score.yaml"))
	s.write(t, "main.go", strings.Replace(source(t, "examples/meeting/main.go"), "go run ../../cmd/monoidgen-gen", command, 1))
	return s
}

func generateAndSolve(t *testing.T, s shell) {
	t.Helper()
	s.run(t, "go", "generate", ".")
	s.run(t, "go", "build", "-o", "meeting.exe", ".")
	if got := s.run(t, filepath.Join(s.dir, "meeting.exe")); got != answer {
		t.Errorf("got %q, want %q", got, answer)
	}
}

func TestInstall(t *testing.T) {
	t.Parallel()
	s := published(t)
	installed := filepath.Join(s.dir, "bin", "monoidgen"+strings.TrimSpace(s.run(t, "go", "env", "GOEXE")))
	s.with("GOBIN="+filepath.Dir(installed)).run(t, "go", "install", tool+"@latest")

	t.Run("go install", func(t *testing.T) {
		if got := s.run(t, installed, "version"); !strings.HasPrefix(got, "monoidgen "+release+" ") {
			t.Errorf("version: %s", got)
		}
		s := meeting(t, s, "installed", "monoidgen").with("PATH=" + filepath.Dir(installed) + string(os.PathListSeparator) + os.Getenv("PATH"))
		s.run(t, "go", "get", module+"/solvers@"+release)
		generateAndSolve(t, s)
		linksNoGenerator(t, filepath.Join(s.dir, "meeting.exe"))
	})
	t.Run("go get -tool", func(t *testing.T) {
		s := meeting(t, s, "plain", runTool)
		s.run(t, "go", "get", "-tool", generator+"@latest")
		s.run(t, "go", "get", module+"/solvers")
		generateAndSolve(t, s)
		if tools := s.run(t, "go", "tool"); !strings.Contains(tools, generator) {
			t.Errorf("go tool lists\n%s", tools)
		}
	})
	t.Run("go.work", func(t *testing.T) {
		app := meeting(t, s, "workspace/app", runTool)
		tools := s.in(t, "workspace/tools")
		tools.run(t, "go", "mod", "init", "example.com/tools")
		tools.run(t, "go", "get", "-tool", generator+"@"+release)
		s.in(t, "workspace").run(t, "go", "work", "init", "app", "tools")
		generateAndSolve(t, app)
	})
	t.Run("go mod vendor", func(t *testing.T) {
		s := meeting(t, s, "vendored", runTool)
		s.run(t, "go", "get", "-tool", generator+"@"+release)
		s.run(t, "go", "get", module+"/solvers@"+release)
		s.run(t, "go", "mod", "vendor")
		generateAndSolve(t, s.with("GOPROXY=off", "GONOPROXY=none", "GOMODCACHE="+t.TempDir()))
	})
	t.Run("copied binary", func(t *testing.T) {
		bare := shell{dir: t.TempDir(), env: []string{"PATH="}} // no Go, no module and no home
		copied := filepath.Join(bare.dir, filepath.Base(installed))
		if err := os.Rename(installed, copied); err != nil {
			t.Fatal(err)
		}
		if err := os.RemoveAll(filepath.Join(s.dir, "cache")); err != nil {
			t.Fatal(err)
		}
		bare.write(t, "score.yaml", source(t, "examples/meeting/score.yaml"))
		bare.write(t, "problem.yaml", problem)
		bare.run(t, copied, "-package", "main", "score.yaml")
		for _, name := range []string{"score_value.go", "score_kernels.go"} {
			if got, err := os.ReadFile(filepath.Join(bare.dir, name)); err != nil || string(got) != source(t, "examples/meeting/"+name) {
				t.Errorf("%s differs from the example's: %v", name, err)
			}
		}
		if got := bare.run(t, copied, "solve", "problem.yaml"); !strings.Contains(got, "value:  Absent 0, Rent 90\nstatus: optimal") {
			t.Error(got)
		}
	})
}

// generatorOnly reports whether a path is that of a library which a program
// that only solves must not need.
func generatorOnly(path string) bool {
	return strings.Contains(path, "jennifer") || strings.Contains(path, "x/tools") || strings.Contains(path, "yaml")
}

// linksNoGenerator checks the modules that a program was built from.
func linksNoGenerator(t *testing.T, program string) {
	info, err := buildinfo.ReadFile(program)
	if err != nil || len(info.Deps) == 0 {
		t.Fatalf("got %v, %v", info, err)
	}
	for _, dep := range info.Deps {
		if generatorOnly(dep.Path) {
			t.Errorf("a program that only solves links %s", dep.Path)
		}
	}
}

func platforms() []string {
	return []string{"linux/amd64", "darwin/arm64", "windows/amd64", "linux/386", "js/wasm"}
}

// TestEveryPlatformTypeChecks finds what a cross build would, such as a missing
// system call or a constant that overflows an int, in a tenth of the time.
func TestEveryPlatformTypeChecks(t *testing.T) {
	t.Parallel()
	s, root := offline(t), corpus.Root(t)
	// Other people's functions need only their signatures.
	parse := func(fset *token.FileSet, name string, text []byte) (*ast.File, error) {
		file, err := parser.ParseFile(fset, name, text, parser.ParseComments|parser.SkipObjectResolution)
		for i := 0; err == nil && !strings.HasPrefix(name, root) && i < len(file.Decls); i++ {
			if f, ok := file.Decls[i].(*ast.FuncDecl); ok {
				f.Body = nil
			}
		}
		return file, err
	}
	for _, platform := range platforms()[1:] {
		system, processor, _ := strings.Cut(platform, "/")
		loaded, err := packages.Load(&packages.Config{
			Mode: packages.LoadAllSyntax, Context: t.Context(), ParseFile: parse,
			Dir: root, Env: s.with("GOOS="+system, "GOARCH="+processor, "CGO_ENABLED=0").env,
		}, "./...")
		if err != nil || len(loaded) == 0 {
			t.Fatalf("%s: %d packages: %v", platform, len(loaded), err)
		}
		for _, p := range loaded {
			for _, fault := range p.Errors {
				t.Errorf("%s: %v", platform, fault)
			}
		}
	}
}

// TestSolvingImportsNoGenerator holds for every ready-made algebra and for the
// reports, on each platform.
func TestSolvingImportsNoGenerator(t *testing.T) {
	t.Parallel()
	s := offline(t).in(t, corpus.Root(t))
	for _, platform := range platforms() {
		system, processor, _ := strings.Cut(platform, "/")
		imports := s.with("GOOS="+system, "GOARCH="+processor).run(t, "go", "list", "-deps", "./generated", "./solvers", "./solvers/report")
		for path := range strings.Lines(imports) {
			if generatorOnly(path) {
				t.Errorf("%s: imports %s", platform, path)
			}
		}
	}
}

// TestGeneratingCompilesNoSolver keeps the first go generate of a module cheap.
func TestGeneratingCompilesNoSolver(t *testing.T) {
	t.Parallel()
	imports := offline(t).in(t, corpus.Root(t)).run(t, "go", "list", "-deps", generator)
	if !strings.Contains(imports, module+"/gen\n") {
		t.Errorf("the generator imports only\n%s", imports)
	}
	for _, heavy := range []string{module + "/solvers", module + "/generated", module + "/internal/command/driver", "urfave", "x/tools", "net/http"} {
		if strings.Contains(imports, heavy) {
			t.Errorf("the generator imports %s", heavy)
		}
	}
}
