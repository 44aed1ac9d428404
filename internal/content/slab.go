package content

// Slab hands out small slices from large blocks.
type Slab[T any] struct {
	block []T
	used  int
}

// Take returns a zeroed slice of n elements, which is never nil.
func (s *Slab[T]) Take(n int) []T {
	if n > len(s.block)-s.used || s.block == nil {
		const smallest, largest = 1 << 7, 1 << 15
		if n > largest/8 {
			return make([]T, n)
		}
		s.block, s.used = make([]T, min(max(2*len(s.block), smallest, n), largest)), 0
	}
	s.used += n
	return s.block[s.used-n : s.used : s.used]
}

// Copy returns a copy of src.
func (s *Slab[T]) Copy(src []T) []T {
	dst := s.Take(len(src))
	copy(dst, src)
	return dst
}

// giveBack lets a slice be taken again, if it is the last that was.
func (s *Slab[T]) giveBack(taken []T) {
	if n := len(taken); 0 < n && n <= s.used && &taken[0] == &s.block[s.used-n] {
		clear(taken)
		s.used -= n
	}
}
