package content

import (
	"fmt"
	"slices"
	"strings"

	"github.com/monoidgen/monoidgen/internal/rule"
)

// Listed is a table as a file lists it: tuples in any order, perhaps repeated.
// A parser appends each tuple's values to Tuples and calls [Builder.List].
type Listed struct {
	Tuples []int32
	values []int64
	seen   []bool
}

// Repeats says what a tuple that is listed twice means.
type Repeats bool

// A repeated tuple is an error, or takes its last entry.
const (
	Refuse   Repeats = false
	LastWins Repeats = true
)

// List ends a tuple with its entry.
func (b *Builder) List(entry int64) error {
	l := &b.Listed
	l.values = append(l.values, entry)
	if len(l.values)%(1<<10) != 0 {
		return nil
	}
	if len(l.values) > MaxEntries {
		return fmt.Errorf("there are more tuples than the limit of %d", MaxEntries)
	}
	// The list, the copy that it grew from, and the table it becomes.
	pending := 3 * l.bytes()
	defer b.Release(pending)
	return b.Charge(pending)
}

func (l *Listed) bytes() int64 { return 4*int64(len(l.Tuples)) + 8*int64(len(l.values)) }

// EndList turns the listed tuples into a table and returns its index. The
// table is dense if it is small or if much of it is listed.
func (b *Builder) EndList(scope []int, rest int64, repeats Repeats) (int, error) {
	l := &b.Listed
	defer func() { l.Tuples, l.values = l.Tuples[:0], l.values[:0] }()
	const small, share = 256, 16
	if size := b.File.Entries(scope); size <= min(max(small, share*int64(len(l.values))), MaxEntries) {
		return b.denseList(scope, int(size), rest, repeats)
	}
	return b.sparseList(scope, rest, repeats)
}

func (b *Builder) denseList(scope []int, size int, rest int64, repeats Repeats) (int, error) {
	if err := b.Charge(8 * int64(size)); err != nil {
		return 0, err
	}
	l := &b.Listed
	values := b.Entries.Take(size)
	if rest != 0 {
		for i := range values {
			values[i] = rest
		}
	}
	if repeats == Refuse {
		l.seen = append(l.seen[:0], make([]bool, size)...)
	}
	for t, entry := range l.values {
		tuple, at := l.tuple(t, len(scope)), 0
		for k, x := range scope {
			at = at*b.Variables[x].Size + int(tuple[k])
		}
		if repeats == Refuse {
			if l.seen[at] {
				return 0, b.repeatedTuple(scope, tuple)
			}
			l.seen[at] = true
		}
		values[at] = entry
	}
	return b.AddDense(values), nil
}

func (b *Builder) sparseList(scope []int, rest int64, repeats Repeats) (int, error) {
	l, arity := &b.Listed, len(scope)
	if err := b.Charge(l.bytes()); err != nil {
		return 0, err
	}
	tuples, values := b.Values.Take(len(l.Tuples))[:0], b.Entries.Take(len(l.values) + 1)[:0]
	// An open-addressed set of the tuples kept, by their positions from 1.
	slots := make([]int32, 2*len(l.values)+1)
	for t, entry := range l.values {
		tuple := l.tuple(t, arity)
		slot := hash(tuple) % uint64(len(slots))
		for slots[slot] != 0 && !slices.Equal(tuple, tuples[int(slots[slot]-1)*arity:][:arity]) {
			slot = (slot + 1) % uint64(len(slots))
		}
		switch {
		case slots[slot] == 0:
			tuples, values = append(tuples, tuple...), append(values, entry)
			slots[slot] = int32(len(values))
		case repeats == Refuse:
			return 0, b.repeatedTuple(scope, tuple)
		default:
			values[slots[slot]-1] = entry
		}
		if err := b.Work(64); err != nil {
			return 0, err
		}
	}
	return b.AddTable(Table{b.listing(tuples, len(values)), append(values, rest)}), nil
}

func (l *Listed) tuple(t, arity int) []int32 { return l.Tuples[t*arity : (t+1)*arity] }

func hash(tuple []int32) (h uint64) {
	for _, v := range tuple {
		h = (h + uint64(v) + 1) * 0x9e3779b97f4a7c15
		h ^= h >> 29
	}
	return h
}

func (b *Builder) repeatedTuple(scope []int, tuple []int32) error {
	labels := make([]string, len(scope))
	for k, x := range scope {
		labels[k] = b.Variables[x].Label(int(tuple[k]))
	}
	return fmt.Errorf("the tuple (%s) is repeated", strings.Join(labels, ", "))
}

// Listing returns a dense table as a listing. The default is the entry that fills
// most of it, if one does.
func (n *File) Listing(scope []int, dense []int64) (l *rule.Listing, values []int64) {
	var rest int64
	lead := 0
	for _, entry := range dense {
		switch {
		case lead == 0:
			rest, lead = entry, 1
		case entry == rest:
			lead++
		default:
			lead--
		}
	}
	l = &rule.Listing{}
	over, tuple := n.Over(scope).Alone(), make([]int, len(scope))
	for _, entry := range dense {
		if entry != rest {
			for _, v := range tuple {
				l.Tuples = append(l.Tuples, int32(v))
			}
			l.Count, values = l.Count+1, append(values, entry)
		}
		over.Next(tuple)
	}
	return l, append(values, rest)
}
