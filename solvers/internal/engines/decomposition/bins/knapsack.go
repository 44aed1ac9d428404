package bins

import (
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// item is a literal that a bin may take.
type item struct {
	literal, variable int32
	weight, profit    int64
}

// knapsack finds the most profit that fits a capacity, by Bellman's table.
type knapsack struct {
	// steps counts the cells that it has filled.
	steps       int
	table, back []int64
}

// coarsen divides weights and capacity by one factor and rounds them down, so that the
// table stays small. Whatever fitted still does.
func coarsen(items []item, capacity int64) int {
	if capacity > tuning.KnapsackCapacity {
		factor := capacity/tuning.KnapsackCapacity + 1
		for i := range items {
			items[i].weight /= factor
		}
		capacity /= factor
	}
	return int(capacity)
}

// extend fills a row of the table from the one before it, which is as long.
//
//go:noinline
func extend(row, before []int64, weight int, profit int64) {
	weight = min(weight, len(row))
	copy(row[:weight], before)
	row = row[weight:]
	with, without := before[:len(row)], before[weight:][:len(row)]
	for c := range row {
		row[c] = max(without[c], with[c]+profit)
	}
}

// pack moves the items of a best packing to the front, and returns their number. Every
// item has a profit, and fits alone.
func (k *knapsack) pack(items []item, capacity int) (packed int) {
	rest := 0
	for _, it := range items {
		rest += int(it.weight)
	}
	if rest <= capacity {
		return len(items)
	}
	// A row needs only the capacities that the items after it can leave.
	width := capacity + 1
	k.table = slices.Grow(k.table[:0], (len(items)+1)*width)[:(len(items)+1)*width]
	clear(k.table[:width])
	for i, it := range slices.Backward(items) {
		at, low := (len(items)-i)*width, max(capacity-rest, 0)
		extend(k.table[at+low:at+width], k.table[at-width+low:at], int(it.weight), it.profit)
		rest -= int(it.weight)
		k.steps += width - low + 16
	}
	for i, it := range items {
		if at := (len(items)-i)*width + capacity; k.table[at] != k.table[at-width] {
			items[i], items[packed] = items[packed], it
			packed, capacity = packed+1, capacity-int(it.weight)
		}
	}
	return packed
}

// regrets stores, by literal, how much less than the best a packing earns if it has to
// take each item, and if it has to leave it. Every item fits alone.
func (k *knapsack) regrets(items []item, capacity int, taking, leaving []int64) {
	width, rows := capacity+1, 0
	k.table = slices.Grow(k.table[:0], (len(items)+1)*width)[:(len(items)+1)*width]
	row := func(i int) []int64 { return k.table[i*width:][:width] }
	clear(row(0))
	for _, it := range items {
		if it.profit > 0 {
			extend(row(rows+1), row(rows), int(it.weight), it.profit)
			rows++
		}
	}
	k.steps += 5 * rows * width
	k.back = slices.Grow(k.back[:0], 2*width)[:2*width]
	all, after, spare := row(rows), k.back[:width], k.back[width:]
	clear(after)
	for _, it := range slices.Backward(items) {
		room := capacity - int(it.weight)
		if it.profit <= 0 {
			taking[it.literal], leaving[it.literal] = all[capacity]-all[room]-it.profit, 0
			continue
		}
		rows--
		taking[it.literal] = all[capacity] - share(row(rows), after, room) - it.profit
		leaving[it.literal] = all[capacity] - share(row(rows), after, capacity)
		extend(spare, after, int(it.weight), it.profit)
		after, spare = spare, after
	}
}

// share returns the most that two sets of items earn in a capacity, from their rows.
func share(a, b []int64, capacity int) (most int64) {
	b = b[:capacity+1]
	for c, profit := range a[:capacity+1] {
		most = max(most, profit+b[capacity-c])
	}
	return most
}
