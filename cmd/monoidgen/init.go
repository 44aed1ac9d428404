package main

import (
	"cmp"
	"context"
	"fmt"
	"go/token"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/urfave/cli/v3"

	"github.com/monoidgen/monoidgen/internal/gendir"
)

func initCommand() *cli.Command {
	return &cli.Command{
		Name:      "init",
		Usage:     "write a commented starter spec and its go:generate line",
		ArgsUsage: "[NAME]",
		Description: `NAME is the Go type, Score by default. Nothing is overwritten.

Example:
  monoidgen init Rota && go generate`,
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "o", Value: ".", Usage: "write to the folder `DIR`", TakesFile: true},
			&cli.StringFlag{Name: "package", Usage: "the package's `NAME`, if the folder has no Go files"},
		},
		Action: func(_ context.Context, cmd *cli.Command) error {
			name := []rune(cmp.Or(strings.TrimSuffix(cmd.Args().First(), ".yaml"), "Score"))
			if name[0] = unicode.ToUpper(name[0]); cmd.NArg() > 1 || !token.IsIdentifier(string(name)) {
				return usagef("give one name that can be a Go type, such as Score")
			}
			pkg, err := packageFlag(cmd)
			if err != nil {
				return err
			}
			paths, err := gendir.Start(filepath.Clean(cmd.String("o")), pkg, string(name))
			if err == nil {
				_, err = fmt.Fprintf(cmd.Writer, "wrote %s\nEdit the spec, then run go generate.\n", strings.Join(paths, " and "))
			}
			return err
		},
	}
}
