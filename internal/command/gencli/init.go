package gencli

import (
	"cmp"
	"fmt"
	"go/token"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/monoidgen/monoidgen/internal/command/gendir"
)

// Init returns the command that starts a spec. Its example starts with the words
// that run it.
func Init(words string) Command {
	return Command{
		Name:      "init",
		Usage:     "write a commented starter spec and its go:generate line",
		ArgsUsage: "[NAME]",
		Description: `NAME is the Go type, Score by default. Nothing is overwritten.

Example:
  ` + words + ` Rota && go generate`,
		Flags: []Flag{
			{Name: "o", Kind: Path, Default: ".", Usage: "write to the folder `DIR`"},
			{Name: "package", Kind: Text, Usage: "the package's `NAME`, if the folder has no Go files"},
		},
		Run: runInit,
	}
}

func runInit(c Call) error {
	name := []rune(cmp.Or(strings.TrimSuffix(strings.Join(c.Args, " "), ".yaml"), "Score"))
	name[0] = unicode.ToUpper(name[0])
	if len(c.Args) > 1 || !token.IsIdentifier(string(name)) {
		return usagef("give one name that can be a Go type, such as Score")
	}
	pkg, err := packageFlag(c)
	if err != nil {
		return err
	}
	paths, err := gendir.Start(filepath.Clean(c.Flags.String("o")), pkg, string(name))
	if err == nil {
		_, err = fmt.Fprintf(c.Stdout, "wrote %s\nEdit the spec, then run go generate.\n", strings.Join(paths, " and "))
	}
	return err
}
