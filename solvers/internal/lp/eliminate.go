package lp

import "math"

// smallestPivot is the size below which a column counts as dependent on the others.
const smallestPivot = 1e-9

// An elimination is the scratch space of a factorisation.
type elimination struct {
	rowStart, rowMembers []int32 // the positions that have an entry in each row
	rowCount             []int32 // the entries not yet eliminated
	columnCount          []int32
	stack                []int32
	nucleus              nucleus
}

// build factorises the columns that basis names, over m rows. It returns false if they are
// no basis; the rows and positions whose slot is then negative are those left without a pivot.
//
// Columns with one entry take the first slots and rows with one entry the next, since they
// change no other entry. Only the nucleus that is left needs elimination.
func (f *factor) build(m int, columns [][]Entry, basis []int32) bool {
	f.begin(m, len(basis))
	read := f.index(columns, basis)
	f.lFrom = f.takeColumnSingletons(columns, basis)
	singletons := f.takeRowSingletons(columns, basis)
	n := &f.elimination.nucleus
	n.load(f, columns, basis)
	taken := n.eliminate(f, singletons)
	f.effort += int64(300 + 50*m + 14*read)
	if singletons+taken != m || len(basis) != m {
		return false
	}
	u := &f.uColumns
	for k := range m {
		start, position := len(u.entries), f.positionOfSlot[k]
		for _, e := range columns[basis[position]] {
			slot := int(f.slotOfRow[e.Index])
			if slot < min(k, f.lFrom) {
				u.entries = append(u.entries, Entry{int32(slot), e.Value})
			}
		}
		if k >= singletons {
			u.entries = append(u.entries, n.above[n.local[position]]...)
		}
		u.close(k, start)
	}
	for k, e := range f.lColumns.entries {
		f.lColumns.entries[k].Index = f.slotOfRow[e.Index]
	}
	f.uRows.transpose(u)
	f.lRows.transpose(&f.lColumns)
	return true
}

func (f *factor) begin(m, positions int) {
	slots := m + maxUpdates + 1
	f.size = m
	f.slotOfRow, f.slotOfPosition = resized(f.slotOfRow, m), resized(f.slotOfPosition, positions)
	for i := range f.slotOfRow {
		f.slotOfRow[i] = -1
	}
	for p := range f.slotOfPosition {
		f.slotOfPosition[p] = -1
	}
	f.rowOfSlot, f.positionOfSlot = resized(f.rowOfSlot, m), resized(f.positionOfSlot, slots)
	f.inverse = resized(f.inverse, slots)[:m]
	f.work, f.marks = resized(f.work, slots), resized(f.marks, slots/64+1)
	f.lColumns.reset(m)
	f.uColumns.reset(slots)
	f.updates, f.multipliers = f.updates[:0], f.multipliers[:0]
}

// index lists the basis by row, and returns the number of its entries.
func (f *factor) index(columns [][]Entry, basis []int32) int {
	el := &f.elimination
	el.rowCount, el.columnCount = resized(el.rowCount, f.size), resized(el.columnCount, len(basis))
	for p, v := range basis {
		el.columnCount[p] = int32(len(columns[v]))
		for _, e := range columns[v] {
			el.rowCount[e.Index]++
		}
	}
	el.rowStart = resized(el.rowStart, f.size+1)
	total := int32(0)
	for i, count := range el.rowCount {
		total += count
		el.rowStart[i] = total
	}
	el.rowStart[f.size] = total
	el.rowMembers = resized(el.rowMembers, int(total))
	for p, v := range basis {
		for _, e := range columns[v] {
			el.rowStart[e.Index]--
			el.rowMembers[el.rowStart[e.Index]] = int32(p)
		}
	}
	return int(total)
}

func (el *elimination) members(row int32) []int32 {
	return el.rowMembers[el.rowStart[row]:el.rowStart[row+1]]
}

func (f *factor) assign(slot int, row, position int32, pivot float64) {
	f.slotOfRow[row], f.rowOfSlot[slot] = int32(slot), row
	f.slotOfPosition[position], f.positionOfSlot[slot] = int32(slot), position
	f.inverse[slot] = 1 / pivot
}

// takeColumnSingletons returns the first slot that it leaves free. Of two singletons in one
// row, the earlier position is taken.
func (f *factor) takeColumnSingletons(columns [][]Entry, basis []int32) int {
	el := &f.elimination
	queue, slot := el.stack[:0], 0
	for p, count := range el.columnCount {
		if count == 1 {
			queue = append(queue, int32(p))
		}
	}
	for next := 0; next < len(queue); next++ {
		p := queue[next]
		for _, e := range columns[basis[p]] {
			if f.slotOfRow[e.Index] >= 0 || math.Abs(e.Value) < smallestPivot {
				continue
			}
			f.assign(slot, e.Index, p, e.Value)
			slot++
			for _, other := range el.members(e.Index) {
				el.columnCount[other]--
				if el.columnCount[other] == 1 {
					queue = append(queue, other)
				}
			}
			break
		}
	}
	el.stack = queue
	return slot
}

// takeRowSingletons returns the first slot that it leaves free.
func (f *factor) takeRowSingletons(columns [][]Entry, basis []int32) int {
	el := &f.elimination
	queue, slot := el.stack[:0], f.lFrom
	for i, count := range el.rowCount {
		if count == 1 && f.slotOfRow[i] < 0 {
			queue = append(queue, int32(i))
		}
	}
	for next := 0; next < len(queue); next++ {
		i := queue[next]
		for _, p := range el.members(i) {
			if f.slotOfPosition[p] >= 0 {
				continue
			}
			pivot := valueAt(columns[basis[p]], i)
			if math.Abs(pivot) < smallestPivot {
				break
			}
			f.assign(slot, i, p, pivot)
			start := len(f.lColumns.entries)
			for _, e := range columns[basis[p]] {
				if f.slotOfRow[e.Index] >= 0 {
					continue
				}
				f.lColumns.entries = append(f.lColumns.entries, Entry{e.Index, e.Value / pivot})
				el.rowCount[e.Index]--
				if el.rowCount[e.Index] == 1 {
					queue = append(queue, e.Index)
				}
			}
			f.lColumns.close(slot, start)
			slot++
			break
		}
	}
	el.stack = queue
	return slot
}

func valueAt(entries []Entry, index int32) float64 {
	for _, e := range entries {
		if e.Index == index {
			return e.Value
		}
	}
	return 0
}
