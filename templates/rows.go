package templates

// combineRows sets dst[i] = a[i] ⊗ b[i].
func combineRows(dst, a, b []valueType) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		x, y := a[i], b[i]
		dst[i] = quickCombine(x, y)
	}
}

// projectBest replaces dst[i] by a[i] ⊗ b[i] ⊗ c where that is better, and
// sets a bit of won for each entry that it replaces.
func projectBest(dst, a, b []valueType, c valueType, won []uint64) {
	for word := 0; len(dst) > 0; word++ {
		n := min(len(dst), 64)
		best, xs, ys := dst[:n], a[:n], b[:n]
		var changed uint64
		for i := range best {
			x, y := xs[i], ys[i]
			v := quickCombine(x, y)
			v = quickCombine(v, c)
			if !v.Leq(best[i]) {
				best[i] = v
				changed |= 1 << (i & 63)
			}
		}
		won[word] = changed
		dst, a, b = dst[n:], a[n:], b[n:]
	}
}

// projectJoin joins a[i] ⊗ b[i] ⊗ c into dst[i], and sets a bit of won for
// each entry that changes.
func projectJoin(dst, a, b []valueType, c valueType, won []uint64) {
	for word := 0; len(dst) > 0; word++ {
		n := min(len(dst), 64)
		joins, xs, ys := dst[:n], a[:n], b[:n]
		var changed uint64
		for i, old := range joins {
			x, y := xs[i], ys[i]
			v := quickCombine(x, y)
			v = quickCombine(v, c)
			if v = v.Join(old); v != old {
				joins[i] = v
				changed |= 1 << (i & 63)
			}
		}
		won[word] = changed
		dst, a, b = dst[n:], a[n:], b[n:]
	}
}

// foldAt returns the combination of values[i] over every i in at.
func foldAt(values []valueType, at []int32) valueType {
	sum := valueIdentity()
	for _, i := range at {
		v := values[i]
		sum = quickCombine(sum, v)
	}
	return sum
}
