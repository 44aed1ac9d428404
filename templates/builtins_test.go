package templates

import (
	"errors"
	"fmt"
	"slices"
	"testing"
)

func TestStandInsActAsTheBuiltIns(t *testing.T) {
	if !builtinTrue || builtinFalse || builtinNil[error]() != nil || builtinNil[[]int]() != nil {
		t.Error("a constant is wrong")
	}
	for a := range 3 {
		if builtinMin(a, 1) != min(a, 1) || builtinMax(a, 1) != max(a, 1) {
			t.Errorf("the least or greatest of %d and 1 is wrong", a)
		}
	}
	s := builtinAppend(builtinMake[int](2), 3, 4)
	builtinClear(s[3:])
	if !slices.Equal(s, []int{0, 0, 3, 0}) || builtinLen(s) != 4 || builtinLen("é") != 2 || builtinLen([3]bool{}) != 3 {
		t.Errorf("the slice is %v, or a length is wrong", s)
	}
	// Kernels allocate nothing, whatever they are written with.
	if n := testing.AllocsPerRun(10, func() { s = builtinAppend(s[:1], builtinLen(s)) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
	defer func() {
		if got := fmt.Sprint(recover()); got != "the cause" {
			t.Errorf("the panic is %s", got)
		}
	}()
	builtinPanic(errors.New("the cause"))
}
