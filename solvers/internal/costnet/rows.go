package costnet

import "slices"

// Rows hands out rows of weights that share memory, so that a linear function
// takes room for its terms and not for its variables' values. Nothing may change
// such a row. The zero Rows is ready to use.
type Rows struct {
	// A row in which one weight differs from the rest is a window on a longer one,
	// placed so that the odd weight falls on the right value.
	windows map[[2]int64][]int64
	others  map[uint64][]int64 // by hash
	// Bytes is the memory that the rows hold.
	Bytes int64
}

// Odd returns a row in which one value has the weight odd, and the others rest.
func (r *Rows) Odd(size, value int, odd, rest int64) []int64 {
	long := r.windows[[2]int64{odd, rest}]
	if len(long) < 2*size-1 {
		if r.windows == nil {
			r.windows = make(map[[2]int64][]int64)
		}
		long = slices.Repeat([]int64{rest}, 2*size-1)
		long[size-1] = odd
		r.windows[[2]int64{odd, rest}] = long
		r.Bytes += 64 + 8*int64(len(long))
	}
	return long[len(long)/2-value:][:size:size]
}

// Share returns a row that equals the given one, which it does not keep.
func (r *Rows) Share(row []int64) []int64 {
	var hash uint64
	for _, w := range row {
		hash = (hash + uint64(w) + 1) * 0x9e3779b97f4a7c15
		hash ^= hash >> 29
	}
	if known := r.others[hash]; slices.Equal(known, row) {
		return known
	}
	if r.others == nil {
		r.others = make(map[uint64][]int64)
	}
	row = slices.Clone(row)
	r.others[hash] = row
	r.Bytes += 48 + 8*int64(len(row))
	return row
}
