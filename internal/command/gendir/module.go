package gendir

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// module is what the generator needs of a go.mod file.
type module struct {
	path, goVersion string
	tools           []string
}

// enclosingModule reads the nearest go.mod. It returns nil if there is none.
func enclosingModule(dir string) *module {
	for dir, _ = filepath.Abs(dir); ; dir = filepath.Dir(dir) {
		if data, err := os.ReadFile(filepath.Join(dir, "go.mod")); err == nil {
			return parseModule(string(data))
		}
		if dir == filepath.Dir(dir) {
			return nil
		}
	}
}

// parseModule reads the directives that take one argument, on a line of their
// own or in a block. It leaves faults to the go command.
func parseModule(text string) *module {
	m := &module{goVersion: "1.16"} // The go command assumes this if there is no go line.
	var block []string
	for line := range strings.Lines(text) {
		line, _, _ = strings.Cut(line, "//")
		words := slices.Concat(block, strings.Fields(strings.Replace(line, "(", " (", 1)))
		if len(words) != 2 {
			continue
		}
		switch verb, argument := words[0], strings.Trim(words[1], "\"`"); {
		case argument == "(":
			block = []string{verb}
		case argument == ")":
			block = nil
		case verb == "module":
			m.path = argument
		case verb == "go":
			m.goVersion = argument
		case verb == "tool":
			m.tools = append(m.tools, argument)
		}
	}
	return m
}
