// Apicheck records the exported API of a module, and checks the module against
// such records.
//
//	apicheck record MODULE RECORD
//	apicheck check MODULE RECORD...
//
// All arguments are folders. A record has a text file of Go declarations for
// each package outside internal and examples. To check, apicheck describes
// today's module in the same way, and gives both descriptions to apidiff. What
// users cannot see, such as where a type is really defined, is in neither.
//
// It is a module of its own, so that users of monoidgen do not need apidiff.
package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
)

func main() {
	if err := run(os.Args[1:], os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "apicheck:", err)
		os.Exit(1)
	}
}

func run(args []string, out io.Writer) error {
	recording := len(args) == 3 && args[0] == "record"
	checking := len(args) >= 3 && args[0] == "check"
	if !recording && !checking {
		return errors.New("usage: apicheck record MODULE RECORD, or apicheck check MODULE RECORD [RECORD ...]")
	}
	m, err := load(args[1])
	if err != nil {
		return err
	}
	today, err := describe(m)
	if err != nil {
		return err
	}
	if recording {
		if _, err := m.typeCheck(today); err != nil {
			return err
		}
		return today.write(args[2])
	}
	for _, dir := range args[2:] {
		old, err := readRecord(dir)
		if err != nil {
			return err
		}
		found, err := breaks(m, old, today)
		if err != nil {
			return err
		}
		if len(found) > 0 {
			return fmt.Errorf("incompatible with %s:\n\t%s", dir, strings.Join(found, "\n\t"))
		}
		fmt.Fprintf(out, "the %d packages of %s are compatible\n", len(old), dir)
	}
	return nil
}
