package content

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/monoidgen/monoidgen/internal/rule"
)

// AddTable adds a table whose entries are already charged for, and returns its
// index.
func (b *Builder) AddTable(t Table) int {
	b.Tables = push(b.Tables, t, b.functions)
	b.used += tableBytes
	return len(b.Tables) - 1
}

// AddDense is AddTable for a dense table. Models repeat their tables, so one
// that equals a recent one is dropped in its favour.
func (b *Builder) AddDense(values []int64) int {
	var h uint64
	for i, step := 0, 1+len(values)>>12; i < len(values); i += step {
		h += (uint64(values[i]) + 1) * (uint64(i)*0x9e3779b97f4a7c15 | 1)
		h = bits.RotateLeft64(h, 5)
	}
	slot := b.slot(h)
	if *slot > 0 && b.Tables[*slot-1].Rule == (rule.Table{}) && slices.Equal(values, b.Tables[*slot-1].Values) {
		b.Entries.giveBack(values)
		b.Release(8 * int64(len(values)))
	} else {
		*slot = int32(b.AddTable(Table{rule.Table{}, values})) + 1
	}
	return int(*slot) - 1
}

// AddClause returns a table that gives an entry to one tuple and 0 to the rest.
// Like AddDense, it reuses a recent one.
func (b *Builder) AddClause(tuple []int32, entry int64) int {
	if len(tuple) == 0 {
		return b.AddDense(b.Entries.Copy([]int64{entry}))
	}
	slot := b.slot(hash(tuple) + uint64(entry))
	if *slot > 0 {
		recent := &b.Tables[*slot-1]
		if l, ok := recent.Rule.(*rule.Listing); ok && l.Count == 1 && recent.Values[0] == entry && recent.Values[1] == 0 && slices.Equal(tuple, l.Tuples) {
			return int(*slot) - 1
		}
	}
	*slot = int32(b.AddTable(Table{b.listing(b.Values.Copy(tuple), 1), b.Entries.Copy([]int64{entry, 0})})) + 1
	return int(*slot) - 1
}

func (b *Builder) listing(tuples []int32, count int) *rule.Listing {
	l := &b.listings.Take(1)[0]
	*l = rule.Listing{Tuples: tuples, Count: count}
	return l
}

func (b *Builder) slot(hash uint64) *int32 { return &b.recent[hash*0x9e3779b97f4a7c15>>54] }

// Dense prepares to read the dense table of a scope. It returns the table's
// size, and an empty slice to fill with [Builder.Append].
func (b *Builder) Dense(scope []int) (values []int64, size int, err error) {
	entries := b.File.Entries(scope)
	if entries > MaxEntries {
		return nil, 0, fmt.Errorf("a dense table over these %d variables has more entries than the limit of %d", len(scope), MaxEntries)
	}
	if err := b.Charge(8 * entries); err != nil {
		return nil, 0, err
	}
	return b.Entries.Take(int(min(entries, 1<<16)))[:0], int(entries), nil
}

// Append adds an entry to a table that will have size entries. A large table
// is allocated as its entries arrive, and not on the word of a header.
func (b *Builder) Append(values []int64, size int, entry int64) []int64 {
	if len(values) == cap(values) {
		values = append(make([]int64, 0, min(4*len(values), size)), values...)
	}
	return append(values, entry)
}
