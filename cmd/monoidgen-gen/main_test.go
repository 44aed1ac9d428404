package main

import (
	"os"
	"strings"
	"testing"
)

// inNewFolder makes a new folder with one file the current one, outside go generate.
func inNewFolder(t *testing.T, name, text string) {
	t.Chdir(t.TempDir())
	for _, variable := range []string{"GOPACKAGE", "GOFILE", "PATH"} {
		t.Setenv(variable, "")
	}
	if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestCommandLines(t *testing.T) {
	inNewFolder(t, "-b.yaml", "{name: B, carrier: nat, order: minimize, operator: add}")
	for _, c := range []struct {
		line   string
		status int
		want   string
	}{
		{"init rota -package plan", 0, "wrote rota.yaml and rota_yaml.go"},
		{"-check rota.yaml", 1, "rota_kernels.go: missing"},
		{"rota.yaml --tests -tags=linux", 0, ""},
		{"gen -tags linux rota.yaml -check -tests", 0, ""},
		{"-check -tags linux -tests=false rota.yaml", 1, "rota_laws_test.go: orphaned"},
		{"-o sub -check -- rota.yaml -b.yaml", 1, "b_value.go: missing"},
		{"absent.yaml", 1, "absent.yaml"},
		{"", 2, "at least one spec"},
		{"rota.yaml -package=", 2, "cannot name a Go package"},
		{"rota.yaml -chek", 2, "-chek\nRun 'monoidgen-gen -help'"},
		{"init a b", 2, "monoidgen-gen init: give one name"},
		{"-h", 0, "-header FILE"},
		{"init -help", 0, "monoidgen-gen init Rota"},
	} {
		var out strings.Builder
		status := run(strings.Fields(c.line), &out, &out)
		if status != c.status || !strings.Contains(out.String(), c.want) {
			t.Errorf("%q gives status %d and %q, want %d and %q", c.line, status, out.String(), c.status, c.want)
		}
	}
}

func TestInitRunsAToolThatTheModuleLists(t *testing.T) {
	const home = "github.com/monoidgen/monoidgen"
	const full, small = "\ntool " + home + "/cmd/monoidgen", "\ntool " + home + "/cmd/monoidgen-gen"
	for module, want := range map[string]string{
		"m":                "go tool monoidgen-gen",
		"m" + full:         "go tool monoidgen",
		"m" + small:        "go tool monoidgen-gen",
		"m" + full + small: "go tool monoidgen-gen",
		home:               "go run " + home + "/cmd/monoidgen-gen",
	} {
		inNewFolder(t, "go.mod", "module "+module+"\ngo 1.26\n")
		var out strings.Builder
		run([]string{"init"}, &out, &out)
		got, err := os.ReadFile("score_yaml.go")
		if err != nil || !strings.HasSuffix(string(got), "//go:generate "+want+" score.yaml\n") {
			t.Errorf("module %s gives %s%q, %v", module, out.String(), got, err)
		}
	}
}
