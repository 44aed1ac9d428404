package cuts

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// largestProfit caps the table with which a cover is lifted.
const largestProfit = 1 << 9

// An item is a term of a knapsack, turned so that its weight is positive.
type item struct {
	variable       int32
	turned         bool
	weight, profit int64
	value          float64
}

// Cover returns a lifted cover inequality of terms ≤ bound, if the point breaks it.
//
// The items at 1 are held there, and a cover is chosen among the fractional ones. The other
// fractional items, the held ones and those at 0 are then lifted in that order, each exactly.
func (s *Separator) Cover(terms []Term, bound int64) (Row, bool) {
	items, room, ones, fractions := s.knapsack(terms, bound)
	size := chooseCover(items[ones:ones+fractions], room)
	if size == 0 {
		return Row{}, false
	}
	limit := int64(size - 1)
	s.lightest = append(s.lightest[:0], 0)
	for k := range size {
		s.include(&items[ones+k], 1)
	}
	liftUp := func(it *item) {
		if it.weight <= room {
			s.include(it, limit-s.bestProfit(room-it.weight))
		}
	}
	for k := ones + size; k < ones+fractions; k++ {
		liftUp(&items[k])
	}
	for k := range items[:ones] {
		room += items[k].weight
		profit := max(s.bestProfit(room)-limit, 0)
		limit += profit
		s.include(&items[k], profit)
		if len(s.lightest) > largestProfit {
			return Row{}, false
		}
	}
	excess := -float64(limit)
	for _, it := range items[:ones+fractions] {
		excess += float64(it.profit) * it.value
	}
	if excess < 1e-3 {
		return Row{}, false
	}
	for k := ones + fractions; k < len(items); k++ {
		liftUp(&items[k])
		s.lightest = s.lightest[:min(len(s.lightest), int(limit)+1)]
	}
	s.terms = s.terms[:0]
	for _, it := range items {
		if it.turned {
			it.profit, limit = -it.profit, limit-it.profit
		}
		s.terms = append(s.terms, Term{it.variable, it.profit})
	}
	return Tidy(s.terms, limit, cutBits, s.Point), true
}

// knapsack returns the items by falling value, the room that those at 1 leave, and the numbers
// of those at 1 and of the fractional ones.
func (s *Separator) knapsack(terms []Term, bound int64) (items []item, room int64, ones, fractions int) {
	items, room = s.items[:0], bound
	for _, t := range terms {
		it := item{variable: t.Variable, weight: t.Weight, value: s.Point[t.Variable]}
		if t.Weight < 0 {
			it.turned, it.weight, it.value, room = true, -t.Weight, 1-it.value, room-t.Weight
		}
		switch {
		case it.value > 1-integral:
			it.value, room, ones = 1, room-it.weight, ones+1
		case it.value > integral:
			fractions++
		default:
			it.value = 0
		}
		items = append(items, it)
	}
	s.items = items
	s.effort += int64(10 * len(items))
	if fractions > 0 {
		slices.SortFunc(items, func(a, b item) int { return cmp.Or(cmp.Compare(b.value, a.value), cmp.Compare(b.weight, a.weight)) })
		s.effort += int64(90 * len(items))
	}
	return items, room, ones, fractions
}

// chooseCover moves a minimal set of items that do not fit to the front, and returns its size,
// or 0 if there is none.
func chooseCover(items []item, room int64) int {
	size := 0
	for ; size < len(items) && room >= 0; size++ {
		room -= items[size].weight
	}
	if room >= 0 || size > largestProfit {
		return 0
	}
	for k := size - 2; k >= 0; k-- {
		if room+items[k].weight < 0 {
			room, size = room+items[k].weight, size-1
			items[k], items[size] = items[size], items[k]
		}
	}
	return size
}

// include gives an item its profit, and enters it in lightest, which has the least weight with
// which each profit can be reached or passed.
func (s *Separator) include(it *item, profit int64) {
	if profit <= 0 {
		return
	}
	it.profit = profit
	for range profit {
		s.lightest = append(s.lightest, math.MaxInt64)
	}
	for p := int64(len(s.lightest)) - 1; p > 0; p-- {
		s.lightest[p] = min(s.lightest[p], s.lightest[max(p-profit, 0)]+it.weight)
	}
	s.effort += int64(2 * len(s.lightest))
}

// bestProfit returns the most that the items so far can gain within some room.
func (s *Separator) bestProfit(room int64) int64 {
	s.effort += 15
	return int64(sort.Search(len(s.lightest), func(p int) bool { return s.lightest[p] > room })) - 1
}
