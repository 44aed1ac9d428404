package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/monoidgen/monoidgen/internal/testkit/corpus"
)

func TestConvertKeepsTheOptimum(t *testing.T) {
	model := corpus.Testdata(t, "corners", "loose.cfn")
	for name, want := range map[string]string{"a.json": `"value":1.35,`, "a.YML": `"value":1.35,`, "a.cfn": `"value":1.35,`, "a.wcsp": `"value":185,`} {
		path := filepath.Join(t.TempDir(), name)
		got := invoke(t, "", "convert", model, "-o", path)
		if noted := strings.Contains(got.stderr, "100*Cost + 50"); got.status != 0 || got.stdout != "" || noted != (name == "a.wcsp") {
			t.Errorf("%s: %+v", name, got)
		}
		if got := invoke(t, "", "solve", "-json", path); !strings.Contains(got.stdout, want) {
			t.Errorf("%s: %+v", name, got)
		}
	}
	got := invoke(t, "2 1 0", "convert", "-format", "wcnf", "-to", "wcsp", "-")
	if want := "problem 1 2 1 3\n2\n1 0 0 1\n0 2\n"; got != (outcome{stdout: want}) {
		t.Errorf("from standard input: %+v", got)
	}
}

func TestConvertWritesAnLPFileThatSolveDoesNotRead(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.LP")
	got := invoke(t, "2 1 0", "convert", "-format", "wcnf", "-o", path, "-")
	if text, _ := os.ReadFile(path); got != (outcome{}) || !strings.HasPrefix(string(text), "Minimize\n total: + 2 x_x1.0\n") {
		t.Errorf("%+v, and the file has %q", got, text)
	}
	if got := invoke(t, "", "solve", path); got.status != 1 || !strings.Contains(got.stderr, "can be written but not read") {
		t.Errorf("solving it: %+v", got)
	}
}

func TestARefusedConversionLeavesTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "old.wcsp")
	if err := os.WriteFile(path, []byte("old"), 0o644); err != nil {
		t.Fatal(err)
	}
	got := invoke(t, "", "convert", "-o", path, corpus.Testdata(t, "native-v1", "tradeoff.json"))
	if text, _ := os.ReadFile(path); got.status != 1 || !strings.Contains(got.stderr, "cannot hold the algebra Tradeoff") || string(text) != "old" {
		t.Errorf("%+v, and the file has %q", got, text)
	}
}

func TestConvertRefusesBadUsage(t *testing.T) {
	for args, want := range map[string]string{
		"a.wcsp":                  "say what to write",
		"a.wcsp -o b.txt":         "say what to write",
		"a.wcsp -to uai":          "not uai",
		"a.wcsp -to xml":          "not xml",
		"a.wcsp -o b.cfn.gz":      "does not compress",
		"a.wcsp b.wcsp -to cfn":   "-lex or -pareto",
		"-to cfn":                 "name a problem file",
		"-lex -pareto -to cfn a ": "exclude each other",
	} {
		if got := invoke(t, "", strings.Fields("convert "+args)...); got.status != 2 || !strings.Contains(got.stderr, want) {
			t.Errorf("%s: %+v", args, got)
		}
	}
}
