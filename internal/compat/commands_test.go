package compat

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// The commands run in order, for some read what earlier ones wrote.
func TestCommands(t *testing.T) {
	monoidgen := buildCommand(t)
	eachRelease(t, "command", func(t *testing.T, dir string) {
		tmp := t.TempDir()
		for _, c := range parseCommands(t, read(t, dir, "commands.txt")) {
			if err := c.check(t, monoidgen, dir, tmp); err != nil {
				t.Errorf("commands.txt:%d: monoidgen %s: %v", c.line, strings.Join(c.args, " "), err)
			}
		}
	})
}

func (c command) check(t *testing.T, monoidgen, dir, tmp string) error {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), monoidgen)
	for _, arg := range c.args {
		cmd.Args = append(cmd.Args, strings.ReplaceAll(arg, "$TMP", tmp))
	}
	var stdout, stderr strings.Builder
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &stdout, &stderr
	if c.input != "" {
		cmd.Stdin = strings.NewReader(read(t, dir, c.input))
	}
	if err := cmd.Run(); cmd.ProcessState == nil {
		return err
	}
	// A panic has the exit status of bad usage.
	if status := cmd.ProcessState.ExitCode(); status != c.status || strings.Contains(stderr.String(), "\ngoroutine ") {
		return fmt.Errorf("exit status %d, want %d\n%s", status, c.status, &stderr)
	}
	if c.output == "" {
		return nil
	}
	return keeps([]byte(read(t, dir, c.output)), []byte(stdout.String()), slices.Contains(c.args, "-top"))
}

func TestCommandsUseEveryFlag(t *testing.T) {
	eachRelease(t, "command", func(t *testing.T, dir string) {
		used := map[string][]string{}
		for _, c := range parseCommands(t, read(t, dir, "commands.txt")) {
			if c.status == 0 {
				name := c.args[0]
				if strings.HasPrefix(name, "-") {
					name = "gen"
				}
				used[name] = append(used[name], c.args...)
			}
		}
		for line := range strings.Lines(read(t, dir, "flags.txt")) {
			words := strings.Fields(line)
			for _, word := range words {
				if !slices.Contains(used[words[0]], word) {
					t.Errorf("no %s command that succeeds has %s", words[0], word)
				}
			}
		}
	})
}

// A start changes no proved answer, so only writing the problem again shows
// that it was read.
func TestProblemsKeepTheirStart(t *testing.T) {
	monoidgen := buildCommand(t)
	eachRelease(t, "command", func(t *testing.T, dir string) {
		starts := 0
		for _, name := range list(t, filepath.Join(dir, "problems"), "") {
			base, ok := strings.CutSuffix(name, ".json")
			if !ok {
				continue
			}
			want := member([]byte(read(t, dir, "problems", name)), "start")
			if want == "" {
				continue
			}
			starts++
			for _, file := range []string{name, base + ".yaml"} {
				written := run(t, dir, monoidgen, "convert", "-to", "json", filepath.Join("problems", file))
				if got := member([]byte(written), "start"); got != want {
					t.Errorf("%s: the start is %s, want %s", file, got, want)
				}
			}
		}
		if starts == 0 {
			t.Error("no problem has a start")
		}
	})
}
