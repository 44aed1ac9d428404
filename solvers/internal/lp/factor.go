package lp

import (
	"math"
	"math/bits"
)

const (
	// maxUpdates caps the updates of one factorisation, which lose accuracy.
	maxUpdates = 120
	// sparseDensity is the share of non-zeros below which a solve tracks them in a bitmap.
	sparseDensity = 0.15
)

// A factor holds a basis B as L and U, with one row transformation for each update.
//
// Everything is numbered by slot: the place of a pivot in the triangular order. An update
// retires one slot and opens a new last one. A retired slot has the inverse pivot 0, which
// silences the entries that still name it, so nothing is ever deleted.
type factor struct {
	size           int
	slotOfRow      []int32
	rowOfSlot      []int32
	slotOfPosition []int32 // a position is an index into the basis
	positionOfSlot []int32
	inverse        []float64 // 1 / pivot, for each open or retired slot

	lColumns, lRows lists
	uColumns, uRows lists
	lFrom           int // the slots before it have no entries in L
	updates         []update
	multipliers     []Entry // of all the updates

	work  []float64 // zero between solves
	marks []uint64  // the slots of work that a sparse solve has written
	spike []Entry   // the entering column before U, from the last solve that kept it
	pivot []Entry   // the leaving row after U, likewise

	elimination elimination
	effort      int64
}

// An update sets its new slot to the old one plus multiples of others.
type update struct {
	old        int32
	start, end int32   // in multipliers
	inverse    float64 // what the old slot had
}

// subtract takes a multiple of the entries from work.
func (f *factor) subtract(entries []Entry, times float64, sparse bool) {
	work := f.work
	if !sparse {
		for _, e := range entries {
			work[e.Index] -= times * e.Value
		}
		return
	}
	marks := f.marks
	for _, e := range entries {
		work[e.Index] -= times * e.Value
		marks[e.Index>>6] |= 1 << (e.Index & 63)
	}
}

func (f *factor) put(slot int32, x float64) {
	f.work[slot] = x
	f.marks[slot>>6] |= 1 << (slot & 63)
}

// above returns the first slot from k up that may be non-zero, or a number past all slots.
func (f *factor) above(k int, sparse bool) int {
	if !sparse {
		for work := f.work[:len(f.inverse)]; k < len(work) && work[k] == 0; {
			k++
		}
		return k
	}
	w := k >> 6
	if rest := f.marks[w] >> (k & 63); rest != 0 {
		return k + bits.TrailingZeros64(rest)
	}
	for w++; w < len(f.marks); w++ {
		if f.marks[w] != 0 {
			return w<<6 + bits.TrailingZeros64(f.marks[w])
		}
	}
	return len(f.work)
}

// below returns the last slot before k that may be non-zero, or -1.
func (f *factor) below(k int, sparse bool) int {
	if !sparse {
		for k--; k >= 0 && f.work[k] == 0; {
			k--
		}
		return k
	}
	w := k >> 6
	rest := f.marks[w] & (1<<(k&63) - 1)
	for rest == 0 && w > 0 {
		w--
		rest = f.marks[w]
	}
	return w<<6 + bits.Len64(rest) - 1
}

// load moves v into work, and says whether the solve is expected to stay sparse.
func (f *factor) load(v *vector, slots []int32) (sparse bool) {
	for _, i := range v.places {
		f.put(slots[i], v.values[i])
		v.values[i] = 0
	}
	v.places = v.places[:0]
	return v.density < sparseDensity
}

// finish ends a solve that read so many entries.
func (f *factor) finish(v *vector, sparse bool, entries int) {
	clear(f.marks)
	v.density += 0.1 * (float64(len(v.places))/float64(f.size) - v.density)
	f.effort += int64(60 + 3*entries/2 + 16*len(v.places) + 3*len(f.updates) + len(f.marks))
	if !sparse {
		f.effort += int64(3 * f.size / 2)
	}
}

// solve replaces v, indexed by row, with B⁻¹v, indexed by position. With keep, v may then
// enter the basis.
func (f *factor) solve(v *vector, keep bool) {
	sparse := f.load(v, f.slotOfRow)
	work, read := f.work, len(f.multipliers)/2
	for k := f.above(f.lFrom, sparse); k < f.size; k = f.above(k+1, sparse) {
		if x := work[k]; math.Abs(x) > negligible {
			column := f.lColumns.at(k)
			f.subtract(column, x, sparse)
			read += len(column)
		}
	}
	for n, u := range f.updates {
		x := work[u.old]
		work[u.old] = 0
		for _, e := range f.multipliers[u.start:u.end] {
			x += e.Value * work[e.Index]
		}
		if math.Abs(x) > negligible {
			f.put(int32(f.size+n), x)
		}
	}
	if keep {
		f.spike = f.spike[:0]
		for k := f.above(0, sparse); k < len(f.inverse); k = f.above(k+1, sparse) {
			if x := work[k]; math.Abs(x) > negligible {
				f.spike = append(f.spike, Entry{int32(k), x})
			}
		}
	}
	for k := f.below(len(f.inverse), sparse); k >= 0; k = f.below(k, sparse) {
		x := work[k] * f.inverse[k]
		work[k] = 0
		if math.Abs(x) > negligible {
			v.set(f.positionOfSlot[k], x)
			column := f.uColumns.at(k)
			f.subtract(column, x, sparse)
			read += len(column)
		}
	}
	f.finish(v, sparse, read)
}

// solveTransposed replaces v, indexed by position, with B⁻ᵀv, indexed by row. If v is a unit
// vector, its position may then leave the basis.
func (f *factor) solveTransposed(v *vector) {
	sparse := f.load(v, f.slotOfPosition)
	work, read := f.work, 0
	f.pivot = f.pivot[:0]
	for k := f.above(0, sparse); k < len(f.inverse); k = f.above(k+1, sparse) {
		x := work[k] * f.inverse[k]
		if math.Abs(x) <= negligible {
			work[k] = 0
			continue
		}
		work[k] = x
		f.pivot = append(f.pivot, Entry{int32(k), x})
		row := f.uRows.at(k)
		f.subtract(row, x, sparse)
		read += len(row) + 6
	}
	for n := len(f.updates) - 1; n >= 0; n-- {
		x := work[f.size+n]
		work[f.size+n] = 0
		if math.Abs(x) > negligible {
			u := f.updates[n]
			f.put(u.old, x)
			f.subtract(f.multipliers[u.start:u.end], -x, sparse)
			read += int(u.end - u.start)
		}
	}
	for k := f.below(f.size, sparse); k >= 0; k = f.below(k, sparse) {
		x := work[k]
		work[k] = 0
		if math.Abs(x) > negligible {
			v.set(f.rowOfSlot[k], x)
			row := f.lRows.at(k)
			f.subtract(row, x, sparse)
			read += len(row)
		}
	}
	f.finish(v, sparse, read)
}

// replace puts the kept column at a position, whose unit vector was the last transposed
// solve. alpha is the solved column's entry at that position.
func (f *factor) replace(position int32, alpha float64) {
	old, slot := f.slotOfPosition[position], int32(len(f.inverse))
	u := update{old: old, start: int32(len(f.multipliers)), inverse: f.inverse[old]}
	for _, e := range f.pivot {
		if e.Index != old {
			f.multipliers = append(f.multipliers, Entry{e.Index, e.Value / u.inverse})
		}
	}
	u.end = int32(len(f.multipliers))
	f.updates = append(f.updates, u)

	start := len(f.uColumns.entries)
	for _, e := range f.spike {
		if e.Index != old {
			f.uColumns.entries = append(f.uColumns.entries, e)
			f.uRows.push(e.Index, Entry{slot, e.Value})
		}
	}
	f.uColumns.close(int(slot), start)
	f.inverse[old] = 0
	f.inverse = append(f.inverse, u.inverse/alpha)
	f.slotOfPosition[position], f.positionOfSlot[slot] = slot, position
	f.effort += int64(4*len(f.pivot) + 16*len(f.spike))
}

// rewind takes back all but the first n updates.
func (f *factor) rewind(n int) {
	for len(f.updates) > n {
		slot := len(f.inverse) - 1
		u := f.updates[len(f.updates)-1]
		for _, e := range f.uColumns.at(slot) {
			f.uRows.spans[e.Index].end--
		}
		f.uColumns.entries = f.uColumns.entries[:f.uColumns.spans[slot].start]
		f.inverse[u.old] = u.inverse
		f.slotOfPosition[f.positionOfSlot[slot]] = u.old
		f.inverse, f.multipliers = f.inverse[:slot], f.multipliers[:u.start]
		f.updates = f.updates[:len(f.updates)-1]
	}
}
