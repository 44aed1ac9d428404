package lp

import "math"

// negligible is the size below which a computed entry is taken for rounding noise.
const negligible = 1e-13

// An Entry is one coefficient of a sparse row or column.
type Entry struct {
	Index int32
	Value float64
}

// A vector is a dense array with a list of the places that may be non-zero.
type vector struct {
	values  []float64
	places  []int32
	density float64 // the running share of non-zeros in the solves that ended here
}

// reset makes v a zero vector of length n.
func (v *vector) reset(n int) {
	v.clear()
	v.values = resized(v.values, n)
}

func (v *vector) clear() {
	for _, i := range v.places {
		v.values[i] = 0
	}
	v.places = v.places[:0]
}

// set writes a place that is zero.
func (v *vector) set(i int32, x float64) {
	v.values[i] = x
	v.places = append(v.places, i)
}

// add adds a multiple of the entries. A sum that cancels stays non-zero, so that no place
// is listed twice.
func (v *vector) add(entries []Entry, times float64) {
	values := v.values
	for _, e := range entries {
		old := values[e.Index]
		if old == 0 {
			v.places = append(v.places, e.Index)
		}
		x := old + times*e.Value
		if x == 0 {
			x = 1e-100
		}
		values[e.Index] = x
	}
}

func (v *vector) squaredNorm() float64 {
	sum := 0.0
	for _, i := range v.places {
		sum += v.values[i] * v.values[i]
	}
	return sum
}

// resized returns n zero values, in the memory of s if they fit.
func resized[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n, n+n/4)
	}
	s = s[:n]
	clear(s)
	return s
}

// inversePower returns the power of two nearest below 1/x. Scaling by it is exact.
func inversePower(x float64) float64 {
	_, exponent := math.Frexp(x)
	return math.Ldexp(1, 1-exponent)
}

// lists holds many short lists of entries in one array. A list that outgrows its room moves
// to the end.
type lists struct {
	spans   []span
	entries []Entry
}

type span struct{ start, end, limit int32 }

func (l *lists) reset(n int) {
	l.spans = resized(l.spans, n)
	l.entries = l.entries[:0]
}

func (l *lists) at(k int) []Entry {
	s := l.spans[k]
	return l.entries[s.start:s.end]
}

// close makes list k of the entries that were appended since there were start of them.
func (l *lists) close(k, start int) {
	end := int32(len(l.entries))
	l.spans[k] = span{int32(start), end, end}
}

func (l *lists) push(k int32, e Entry) {
	s := &l.spans[k]
	if s.end == s.limit {
		start, size := int32(len(l.entries)), s.end-s.start
		l.entries = append(l.entries, l.entries[s.start:s.end]...)
		l.entries = append(l.entries, make([]Entry, size+4)...)
		*s = span{start, start + size, start + 2*size + 4}
	}
	l.entries[s.end] = e
	s.end++
}

// transpose makes l the transpose of the square matrix other.
func (l *lists) transpose(other *lists) {
	l.reset(len(other.spans))
	for _, e := range other.entries {
		l.spans[e.Index].limit++
	}
	next := int32(0)
	for k, s := range l.spans {
		l.spans[k] = span{next, next, next + s.limit}
		next += s.limit
	}
	l.entries = resized(l.entries, int(next))
	for k := range other.spans {
		for _, e := range other.at(k) {
			s := &l.spans[e.Index]
			l.entries[s.end] = Entry{int32(k), e.Value}
			s.end++
		}
	}
}
