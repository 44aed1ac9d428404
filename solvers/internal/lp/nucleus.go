package lp

import "math"

const (
	// pivotThreshold is the least share of its column's largest entry that a pivot has.
	pivotThreshold = 0.1
	// pivotSearch is the number of rows and columns that are searched for a pivot.
	pivotSearch = 4
)

// A nucleus is the part of a basis that needs Gaussian elimination. Its pivots are chosen by
// Markowitz's rule with a threshold, as Suhl and Suhl (1990) describe. Its rows and columns
// are numbered from 0.
type nucleus struct {
	rowOf, positionOf []int32
	local, localRow   []int32   // the inverses of positionOf and rowOf
	columns           [][]Entry // the entries not yet eliminated
	rows              [][]int32 // their pattern by row
	above             [][]Entry // the entries of each column that have moved to U, by slot
	largest           []float64 // of each column, or 0 if it is not known
	byRow, byColumn   buckets
	multiplier        []float64 // the pivot column, dense
	seen              []int32
	visit             int32
}

// buckets keeps items in doubly linked lists by their count.
type buckets struct{ first, next, previous []int32 }

func (b *buckets) reset(items, counts int) {
	b.first, b.next, b.previous = resized(b.first, counts+1), resized(b.next, items), resized(b.previous, items)
	for k := range b.first {
		b.first[k] = -1
	}
}

func (b *buckets) insert(item int32, count int) {
	head := b.first[count]
	b.next[item], b.previous[item], b.first[count] = head, int32(^count), item
	if head >= 0 {
		b.previous[head] = item
	}
}

func (b *buckets) remove(item int32) {
	next, previous := b.next[item], b.previous[item]
	if previous >= 0 {
		b.next[previous] = next
	} else {
		b.first[^previous] = next
	}
	if next >= 0 {
		b.previous[next] = previous
	}
}

// emptied returns n empty lists, which keep the memory of those in s.
func emptied[T any](s [][]T, n int) [][]T {
	s = s[:cap(s)]
	for len(s) < n {
		s = append(s, nil)
	}
	for k := range n {
		s[k] = s[k][:0]
	}
	return s[:n]
}

// unpivoted lists the items that have no slot, and numbers them.
func unpivoted(slots, items, numbers []int32) (_, _ []int32) {
	items, numbers = items[:0], resized(numbers, len(slots))
	for k, slot := range slots {
		if slot < 0 {
			numbers[k] = int32(len(items))
			items = append(items, int32(k))
		}
	}
	return items, numbers
}

func (n *nucleus) load(f *factor, columns [][]Entry, basis []int32) {
	n.rowOf, n.localRow = unpivoted(f.slotOfRow, n.rowOf, n.localRow)
	n.positionOf, n.local = unpivoted(f.slotOfPosition, n.positionOf, n.local)
	height, width := len(n.rowOf), len(n.positionOf)
	n.columns, n.above, n.rows = emptied(n.columns, width), emptied(n.above, width), emptied(n.rows, height)
	n.largest, n.multiplier = resized(n.largest, width), resized(n.multiplier, height)
	n.seen, n.visit = resized(n.seen, height), 0
	n.byRow.reset(height, max(height, width))
	n.byColumn.reset(width, max(height, width))
	for j, p := range n.positionOf {
		for _, e := range columns[basis[p]] {
			if f.slotOfRow[e.Index] < 0 {
				i := n.localRow[e.Index]
				n.columns[j] = append(n.columns[j], Entry{i, e.Value})
				n.rows[i] = append(n.rows[i], int32(j))
			}
		}
		n.byColumn.insert(int32(j), len(n.columns[j]))
	}
	for i, row := range n.rows {
		n.byRow.insert(int32(i), len(row))
	}
}

// eliminate pivots into the slots from slot on for as long as it can, and returns the number of pivots.
func (n *nucleus) eliminate(f *factor, slot int) int {
	most := min(len(n.rows), len(n.columns))
	for taken := range most {
		i, j := n.choose()
		if i < 0 {
			return taken
		}
		n.pivot(f, slot+taken, i, j)
	}
	return most
}

// least returns the size that a pivot in column j must have.
func (n *nucleus) least(j int32) float64 {
	if n.largest[j] == 0 {
		for _, e := range n.columns[j] {
			if a := math.Abs(e.Value); a > n.largest[j] {
				n.largest[j] = a
			}
		}
	}
	return max(pivotThreshold*n.largest[j], smallestPivot)
}

// choose returns a stable pivot that causes little fill, or -1 if there is none.
func (n *nucleus) choose() (row, column int32) {
	row, column = -1, -1
	best, searched := math.MaxInt, 0
	for count := 1; count < len(n.byColumn.first); count++ {
		for j := n.byColumn.first[count]; j >= 0; j = n.byColumn.next[j] {
			least := n.least(j)
			for _, e := range n.columns[j] {
				fill := (count - 1) * (len(n.rows[e.Index]) - 1)
				if fill < best && math.Abs(e.Value) >= least {
					best, row, column = fill, e.Index, j
				}
			}
			searched++
			if row >= 0 && (searched >= pivotSearch || best <= (count-1)*(count-1)) {
				return row, column
			}
		}
		for i := n.byRow.first[count]; i >= 0; i = n.byRow.next[i] {
			for _, j := range n.rows[i] {
				fill := (count - 1) * (len(n.columns[j]) - 1)
				if fill < best && math.Abs(valueAt(n.columns[j], i)) >= n.least(j) {
					best, row, column = fill, i, j
				}
			}
			searched++
			if row >= 0 && (searched >= pivotSearch || best <= count*(count-1)) {
				return row, column
			}
		}
	}
	return row, column
}

// pivot eliminates row i and column j into a slot.
func (n *nucleus) pivot(f *factor, slot int, i, j int32) {
	n.byRow.remove(i)
	n.byColumn.remove(j)
	var pivot float64
	n.columns[j], pivot = without(n.columns[j], i)
	f.assign(slot, n.rowOf[i], n.positionOf[j], pivot)
	below, start := n.columns[j], len(f.lColumns.entries)
	for _, e := range below {
		n.multiplier[e.Index] = e.Value / pivot
		f.lColumns.entries = append(f.lColumns.entries, Entry{n.rowOf[e.Index], e.Value / pivot})
		n.byRow.remove(e.Index)
		row := n.rows[e.Index]
		for k, other := range row {
			if other == j {
				row[k] = row[len(row)-1]
				break
			}
		}
		n.rows[e.Index] = row[:len(row)-1]
		f.effort += int64(30 + len(row)/2)
	}
	f.lColumns.close(slot, start)
	for _, other := range n.rows[i] {
		if other != j {
			n.reduce(other, i, slot, below)
			f.effort += int64(40 + 3*(len(n.columns[other])+len(below)))
		}
	}
	for _, e := range below {
		n.multiplier[e.Index] = 0
		n.byRow.insert(e.Index, len(n.rows[e.Index]))
	}
	f.effort += 150
}

// reduce subtracts the pivot column from column j, so that its entry in row i moves to U.
func (n *nucleus) reduce(j, i int32, slot int, below []Entry) {
	column, x := without(n.columns[j], i)
	if math.Abs(x) > negligible {
		n.above[j] = append(n.above[j], Entry{int32(slot), x})
		n.visit++
		for k, e := range column {
			column[k].Value -= x * n.multiplier[e.Index]
			n.seen[e.Index] = n.visit
		}
		for _, e := range below {
			if n.seen[e.Index] != n.visit {
				column = append(column, Entry{e.Index, -x * n.multiplier[e.Index]})
				n.rows[e.Index] = append(n.rows[e.Index], j)
			}
		}
	}
	n.columns[j], n.largest[j] = column, 0
	n.byColumn.remove(j)
	n.byColumn.insert(j, len(column))
}

// without removes the entry that has an index, and returns its value.
func without(entries []Entry, index int32) ([]Entry, float64) {
	k, last := 0, len(entries)-1
	for entries[k].Index != index {
		k++
	}
	x := entries[k].Value
	entries[k] = entries[last]
	return entries[:last], x
}
