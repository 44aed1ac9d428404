//go:build !purego

package softac

import (
	"unsafe"

	"golang.org/x/sys/cpu"

	"github.com/monoidgen/monoidgen/solvers/internal/multiword"
)

func hasVectors() bool {
	return cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VL && cpu.X86.HasBMI1 && cpu.X86.HasBMI2
}

func sweepVectors[C multiword.Int](p *sweep, table, cell []C, at []int32, old []C) {
	sweepAVX512(p, unsafe.Pointer(&table[0]), unsafe.Pointer(&cell[0]), &at[0], unsafe.Pointer(&old[0]))
}

//go:noescape
func sweepAVX512(p *sweep, table, cell unsafe.Pointer, at *int32, old unsafe.Pointer)
