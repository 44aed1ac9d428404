// Package gencli holds the commands gen and init, which monoidgen and
// monoidgen-gen both offer. It leaves the parsing of a command line to them.
//
// Every user's first go generate compiles this package and all that it imports,
// so it imports no solver, no problem format and no command-line library.
package gencli

import (
	"fmt"
	"io"
)

// Command is a command's help text, flags and action.
type Command struct {
	// Usage is one line, and Description ends in an example.
	Name, Usage, ArgsUsage, Description string

	Flags []Flag
	Run   func(Call) error
}

// Flag describes a flag. A word in back quotes in its Usage names its value.
type Flag struct {
	Name, Usage, Default string
	Kind                 FlagKind
}

// FlagKind says what value a flag takes.
type FlagKind uint8

// The kinds of flag.
const (
	Switch FlagKind = iota // none
	Text
	Path
)

// Call is a parsed command line, and where its output goes.
type Call struct {
	Args           []string
	Flags          Values
	Stdout, Stderr io.Writer
}

// Values gives the flags of a command line by name.
type Values interface {
	String(name string) string
	Bool(name string) bool
	IsSet(name string) bool
}

// UsageError is a mistake in the command line, as opposed to in a file.
type UsageError struct{ error }

func usagef(format string, args ...any) error { return UsageError{fmt.Errorf(format, args...)} }
