package templates

import (
	"cmp"
	"io"
	"log"
	"reflect"
	"slices"
)

// builtinTrue stands in for true, a name that this package declares anew.
const builtinTrue = 0 < 1

// builtinFalse stands in for false, a name that this package declares anew.
const builtinFalse = 0 > 1

// builtinNil stands in for nil, a name that this package declares anew.
func builtinNil[T any]() (zero T) { return zero }

// builtinMin stands in for min, a name that this package declares anew.
func builtinMin[T cmp.Ordered](a, b T) T {
	if b < a {
		return b
	}
	return a
}

// builtinMax stands in for max, a name that this package declares anew.
func builtinMax[T cmp.Ordered](a, b T) T {
	if b > a {
		return b
	}
	return a
}

// builtinLen stands in for len, a name that this package declares anew.
func builtinLen[T any](v T) int { return reflect.ValueOf(v).Len() }

// builtinAppend stands in for append, a name that this package declares anew.
func builtinAppend[T any](s []T, more ...T) []T { return slices.Insert(s, len(s), more...) }

// builtinMake stands in for make, a name that this package declares anew.
func builtinMake[T any](n int) []T { return slices.Grow([]T{}, n)[:n] }

// builtinClear stands in for clear, a name that this package declares anew.
func builtinClear[T any](s []T) {
	var zero T
	for i := range s {
		s[i] = zero
	}
}

// builtinPanic stands in for panic, a name that this package declares anew.
func builtinPanic(err error) { log.New(io.Discard, "", 0).Panic(err) }
