package compat

import (
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// command is a line of commands.txt, whose first lines give the syntax.
type command struct {
	line   int
	status int
	args   []string
	input  string // the file on standard input, if any
	output string // the file to compare standard output with, if any
}

func parseCommands(t *testing.T, text string) []command {
	t.Helper()
	word := regexp.MustCompile(`'[^']*'|\S+`)
	var commands []command
	for i, line := range strings.Split(text, "\n") {
		words := word.FindAllString(line, -1)
		if len(words) == 0 || strings.HasPrefix(line, "#") {
			continue
		}
		status, err := strconv.Atoi(words[0])
		if err != nil {
			t.Fatalf("line %d: %v", i+1, err)
		}
		c := command{line: i + 1, status: status}
		for j := 1; j < len(words); j++ {
			switch {
			case words[j] == "<" || words[j] == ">" || words[j] == ">|":
			case words[j-1] == "<":
				c.input = words[j]
			case words[j-1] == ">":
				c.output = words[j]
			case words[j-1] != ">|":
				c.args = append(c.args, strings.Trim(words[j], "'"))
			}
		}
		commands = append(commands, c)
	}
	if len(commands) == 0 {
		t.Fatal("no commands")
	}
	return commands
}

func TestParseCommands(t *testing.T) {
	got := parseCommands(t, "# note\n\n0 eval 'a > b' - < in > out\n2 convert >| kept\n")
	want := []command{
		{line: 3, args: []string{"eval", "a > b", "-"}, input: "in", output: "out"},
		{line: 4, status: 2, args: []string{"convert"}},
	}
	if diff := cmp.Diff(want, got, cmp.AllowUnexported(command{})); diff != "" {
		t.Error(diff)
	}
}
