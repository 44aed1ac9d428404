// Package corpus finds the data that tests read.
package corpus

import (
	"os"
	"path/filepath"
	"testing"
)

// Public returns the path of a file in the folder of public instances that
// MONOIDGEN_CORPUS names. It skips the test if that is not set.
func Public(tb testing.TB, elem ...string) string {
	tb.Helper()
	dir := os.Getenv("MONOIDGEN_CORPUS")
	if dir == "" {
		tb.Skip("MONOIDGEN_CORPUS is not set")
	}
	return filepath.Join(append([]string{dir}, elem...)...)
}

// Root returns the folder that holds the module's go.mod.
func Root(tb testing.TB) string {
	tb.Helper()
	dir, err := os.Getwd()
	if err != nil {
		tb.Fatal(err)
	}
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		parent := filepath.Dir(dir)
		if parent == dir {
			tb.Fatal("no go.mod above the working directory")
		}
		dir = parent
	}
}

// Testdata returns the path of a file in the module's top testdata folder.
func Testdata(tb testing.TB, elem ...string) string {
	tb.Helper()
	return filepath.Join(append([]string{Root(tb), "testdata"}, elem...)...)
}
