// Package budget keeps a solve within its memory limit. It counts what is held,
// and leaves collecting garbage to the program that it runs in.
package budget

import (
	"errors"
	"fmt"
	"math"
	"sync/atomic"
	"unsafe"
)

// ErrFull says that the work does not fit in the memory budget.
var ErrFull = errors.New("out of memory budget")

// grace is how far Insist may go past a limit. It is less than a Go program takes
// to start, and lets a small problem be solved under any budget.
const grace = 4 << 20

// Memory counts the bytes that a solve holds. It is safe for concurrent use.
type Memory struct {
	limit int64
	used  atomic.Int64
	// What a part takes, its whole is charged scale times.
	whole *Memory
	scale int64
}

// New returns a budget of limit bytes.
func New(limit int64) *Memory { return &Memory{limit: limit} }

// Part returns a budget that draws on m, and counts what one user has taken.
func (m *Memory) Part() *Memory { return m.Scaled(1) }

// Scaled is like Part for a budget each of whose bytes costs m several.
func (m *Memory) Scaled(times int64) *Memory {
	return &Memory{limit: m.limit / times, whole: m, scale: times}
}

// Limit returns the size of the budget.
func (m *Memory) Limit() int64 { return m.limit }

// Used returns the number of bytes taken.
func (m *Memory) Used() int64 { return m.used.Load() }

// Free returns the number of bytes not taken.
func (m *Memory) Free() int64 {
	free := max(0, m.limit-m.Used())
	if m.whole != nil {
		return min(free, m.whole.Free()/m.scale)
	}
	return free
}

// Take reserves n bytes, or reports that they are not there.
func (m *Memory) Take(n int64) bool { return m.take(n, 0) }

// Insist is like Take for memory that a solve cannot do without. It may go a few
// megabytes past the limit.
func (m *Memory) Insist(n int64) bool { return m.take(n, grace) }

func (m *Memory) take(n, beyond int64) bool {
	if n-beyond > m.limit {
		return false
	}
	if m.used.Add(n)-beyond > m.limit || m.whole != nil && !m.whole.take(n*m.scale, beyond) {
		m.used.Add(-n)
		return false
	}
	return true
}

// Give releases n bytes to which the caller holds no more references.
func (m *Memory) Give(n int64) {
	if m.used.Add(-n); m.whole != nil {
		m.whole.Give(n * m.scale)
	}
}

// Release gives back all that has been taken.
func (m *Memory) Release() { m.Give(m.Used()) }

// Bytes returns the size of n values of type T.
func Bytes[T any](n int) int64 {
	var v T
	return int64(n) * int64(unsafe.Sizeof(v))
}

// Make is make for a slice that may be large. It asks for huge pages, because
// faulting in small ones costs more than filling a table does.
func Make[T any](n int) []T {
	s := make([]T, n)
	const hugePage = 2 << 20
	if size := Bytes[T](n); size >= hugePage {
		adviseHuge(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), size))
	}
	return s
}

// Text writes a number of bytes for a message.
func Text(bytes float64) string {
	switch {
	case bytes > 1e300:
		return "more than 1e+300 bytes"
	case bytes > 1<<62:
		return fmt.Sprintf("%.2g bytes", bytes)
	}
	unit := min(int(math.Log2(max(bytes, 1)))/10, 6)
	return fmt.Sprintf("%.1f %s", bytes/math.Exp2(float64(10*unit)), [...]string{"B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"}[unit])
}
