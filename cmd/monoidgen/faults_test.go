package main

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/urfave/cli/v3"

	"github.com/monoidgen/monoidgen/internal/testkit/corpus"
)

func TestFilesThatAreEasilyMisread(t *testing.T) {
	for name, want := range map[string]outcome{
		"slash-comment.cfn":    {stdout: "value:  3\n"},
		"colon-in-quotes.cfn":  {stdout: "value:  0\n"},
		"repeated-name.cfn":    {stdout: "value:  3\n"},
		"comments.uai":         {stdout: "value:  0.42"},
		"empty-evidence.uai":   {stdout: "value:  0.36", stderr: "empty-evidence.uai.evid is empty"},
		"decimal-weights.wcnf": {stdout: "value:  0.75\n"},
		"directive.yaml":       {stdout: "value:  1\n"},
		"tag-as-name.yaml":     {stderr: `tag-as-name.yaml:4:7: in YAML, ! starts a tag; if this is a name, quote it: "!urgent"`, status: 1},
	} {
		got := invoke(t, "", "solve", corpus.Testdata(t, "faults", name))
		if got.status != want.status || !strings.Contains(got.stdout, want.stdout) || !strings.Contains(got.stderr, want.stderr) {
			t.Errorf("%s: got %+v, want %+v", name, got, want)
		}
	}
}

func TestASavedPlanSaysWhatToQuote(t *testing.T) {
	inChairsFolder(t)
	got := invoke(t, "%YAML 1.2\n---\nnine: !ana\n", words("solve p.yaml -pin -")...)
	if got.status != 1 || !strings.Contains(got.stderr, "<stdin>:3:7: in YAML, ! starts a tag") {
		t.Errorf("got %+v", got)
	}
}

func TestNumbersInFlagsAreDecimal(t *testing.T) {
	got := invoke(t, "n 1 20 0 9 20", words("solve -format wcsp - -json -top 010")...)
	if n := strings.Count(got.stdout, `"assignment"`); n != 10 {
		t.Errorf("-top 010 gives %d solutions: %+v", n, got)
	}
	for _, cmd := range commands() {
		for _, f := range cmd.Flags {
			name := f.Names()[0]
			switch f.(type) {
			case *cli.BoolFlag, *cli.StringFlag, *cli.StringSliceFlag:
				if name != "memory" {
					continue
				}
			}
			for value, cause := range map[string]string{"0,5": "comma", "0,5GB": "comma", "0x10": "write a"} {
				got := invoke(t, "", cmd.Name, "a.wcsp", "-"+name, value)
				if got.status != 2 || !strings.Contains(got.stderr, "-"+name) || !strings.Contains(got.stderr, cause) {
					t.Errorf("%s -%s %s: got %+v", cmd.Name, name, value, got)
				}
			}
		}
	}
}

func TestOutputToADescriptorIsAppended(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs /dev/fd")
	}
	inChairsFolder(t)
	for line, want := range map[string]string{"convert a.wcsp -to wcsp -o": "problem 1 3 ", "solve a.wcsp -report": "<!"} {
		log, err := os.OpenFile(filepath.Join(t.TempDir(), "log"), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o644)
		if err != nil {
			t.Fatal(err)
		}
		fmt.Fprintln(log, "earlier")
		got := invoke(t, "", words(fmt.Sprint(line, " /dev/fd/", log.Fd()))...)
		log.Close()
		if text, err := os.ReadFile(log.Name()); err != nil || !strings.HasPrefix(string(text), "earlier\n"+want) {
			t.Errorf("%s: %+v, and the log has %.40q, %v", line, got, text, err)
		}
	}
}
