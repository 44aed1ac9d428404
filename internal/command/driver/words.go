package driver

import (
	"reflect"
	"unsafe"

	"github.com/monoidgen/monoidgen/runtime/algebra"
)

// Each value type costs a copy of the generic front of the solvers and reports,
// which is a good part of a second to build. That never looks inside a value, so
// compiled algebras with the same number of words share one of these.
type (
	oneWord    struct{ A int64 }
	twoWords   struct{ A, B int64 }
	threeWords struct{ A, B, C int64 }
	fourWords  struct{ A, B, C, D int64 }
)

// asWords returns an algebra whose values are seen as plain words. Structs of
// equally many 64-bit integers are stored, compared and passed alike, so its
// functions serve as they are.
func asWords[W, V comparable](g algebra.Algebra[V]) algebra.Algebra[W] {
	value := reflect.TypeFor[V]()
	alike := value.Kind() == reflect.Struct && value.NumField() == reflect.TypeFor[W]().NumField()
	for i := 0; alike && i < value.NumField(); i++ {
		kind := value.Field(i).Type.Kind()
		alike = kind == reflect.Int64 || kind == reflect.Uint64
	}
	if !alike {
		panic("driver: " + value.String() + " is not laid out as " + reflect.TypeFor[W]().String())
	}
	return *(*algebra.Algebra[W])(unsafe.Pointer(&g))
}
