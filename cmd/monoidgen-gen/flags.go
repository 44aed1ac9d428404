package main

import (
	"flag"
	"io"

	"github.com/monoidgen/monoidgen/internal/command/gencli"
)

// flagValues are a command's flags, parsed by the standard library.
type flagValues struct{ set *flag.FlagSet }

func newFlags(list []gencli.Flag) flagValues {
	set := flag.NewFlagSet("", flag.ContinueOnError)
	set.SetOutput(io.Discard) // run reports errors.
	for _, f := range list {
		if f.Kind == gencli.Switch {
			set.Bool(f.Name, false, f.Usage)
		} else {
			set.String(f.Name, f.Default, f.Usage)
		}
	}
	return flagValues{set}
}

// parse reads the flags wherever they stand before a "--", and returns the other
// arguments.
func (v flagValues) parse(args []string) (others []string, err error) {
	for {
		if err := v.set.Parse(args); err != nil {
			return nil, err
		}
		rest := v.set.Args()
		if read := len(args) - len(rest); len(rest) == 0 || read > 0 && args[read-1] == "--" {
			return append(others, rest...), nil
		}
		others, args = append(others, rest[0]), rest[1:]
	}
}

func (v flagValues) String(name string) string { return v.set.Lookup(name).Value.String() }
func (v flagValues) Bool(name string) bool     { return v.String(name) == "true" }

func (v flagValues) IsSet(name string) (given bool) {
	v.set.Visit(func(f *flag.Flag) { given = given || f.Name == name })
	return given
}
