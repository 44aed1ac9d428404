package gencli

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/monoidgen/monoidgen/spec"
)

// LoadSpecs reads every spec at the paths, and reports the faults
// of all of them. It returns the algebras of the sound files too.
func LoadSpecs(paths []string, load func(path string) ([]*spec.Spec, error)) ([]*spec.Spec, error) {
	if len(paths) == 0 {
		return nil, usagef("name at least one spec file")
	}
	var all []*spec.Spec
	var errs []error
	for i, path := range paths {
		if !slices.Contains(paths[:i], path) {
			specs, err := load(path)
			all, errs = append(all, specs...), append(errs, err)
		}
	}
	return all, errors.Join(errs...)
}

// CheckSpec checks the laws of an algebra, and prints its warnings.
func CheckSpec(s *spec.Spec, warnings io.Writer) (spec.Report, error) {
	report, err := s.Check()
	for _, warning := range report.Warnings {
		fmt.Fprintln(warnings, warning)
	}
	return report, err
}
