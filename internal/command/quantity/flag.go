package quantity

import (
	"flag"
	"fmt"
)

// Value is a [flag.Getter] that stores in Target what Parse reads.
type Value[T any] struct {
	Target *T
	Parse  func(string) (T, error)
}

// Set parses text, and stores it unless it is refused.
func (v Value[T]) Set(text string) error {
	parsed, err := v.Parse(text)
	if err == nil {
		*v.Target = parsed
	}
	return err
}

// Get returns the stored value.
func (v Value[T]) Get() any { return *v.Target }

func (v Value[T]) String() string {
	if v.Target == nil { // Package flag prints the zero Value.
		return ""
	}
	return fmt.Sprint(*v.Target)
}

// Flag defines a flag as [flag.Int] does, but has parse read its value.
func Flag[T any](parse func(string) (T, error), name string, value T, usage string) *T {
	flag.Var(Value[T]{&value, parse}, name, usage)
	return &value
}
