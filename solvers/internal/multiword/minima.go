package multiword

// Axis is one variable of a dense table, as Minima sees it.
type Axis[C Int] struct {
	Stride int
	// Values lists the values that are left. Add and Least are indexed by value.
	Values     []int32
	Add, Least []C
}

// Minima sets Least on every axis: for each value, the least over the entries
// with that value of the entry plus the Add of each of its values. It returns
// the number of entries read. There must be at least two axes.
func Minima[C Int](table []C, axes []Axis[C]) int {
	entries, huge := 1, Add(Inf[C](), Inf[C]())
	for i := range axes {
		entries *= len(axes[i].Values)
		for _, v := range axes[i].Values {
			axes[i].Least[v] = huge
		}
	}
	var zero C
	minima(table, axes, zero, huge)
	return entries
}

func minima[C Int](table []C, axes []Axis[C], sum, huge C) C {
	first, last, best := &axes[0], &axes[1], huge
	for _, v := range first.Values {
		block, before, least := table[int(v)*first.Stride:], Add(sum, first.Add[v]), huge
		if len(axes) > 2 {
			least = minima(block, axes[1:], before, huge)
		} else {
			add, lastLeast := last.Add, last.Least
			for _, w := range last.Values {
				total := Add(Add(block[w], before), add[w])
				lastLeast[w], least = Min(lastLeast[w], total), Min(least, total)
			}
		}
		first.Least[v], best = Min(first.Least[v], least), Min(best, least)
	}
	return best
}

// RowMin returns the least of row[v] + add[v] over some values, of which there
// is at least one, and a value that has it.
func RowMin[C Int](row, add []C, values []int32) (least C, at int32) {
	at = values[0]
	least = Add(row[at], add[at])
	for _, v := range values[1:] {
		if total := Add(row[v], add[v]); Less(total, least) {
			least, at = total, v
		}
	}
	return least, at
}
