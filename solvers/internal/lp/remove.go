package lp

// RemoveRows removes the rows for which doomed is true. The others keep their order. The
// basis stays optimal if no removed row is tight.
func (p *Program) RemoveRows(doomed func(i int) bool) {
	gone := make([]bool, len(p.owner))
	for i, v := range p.rowVariable {
		gone[v] = doomed(i)
	}
	p.remove(gone)
}

// RemoveColumns removes the columns for which doomed is true, as if their values were 0.
// The others keep their order.
func (p *Program) RemoveColumns(doomed func(j int) bool) {
	gone := make([]bool, len(p.owner))
	for j, v := range p.columnVariable {
		gone[v] = doomed(j)
	}
	p.remove(gone)
}

// remove removes variables, and with a logical its row.
func (p *Program) remove(gone []bool) {
	variables, left := renumbering(len(gone), func(v int) bool { return gone[v] })
	if left == len(gone) {
		return
	}
	p.leavePrimal()
	p.unpark()
	p.stale |= staleFactor | staleValues
	p.effort += int64(40*len(gone) + 6*p.entries)
	rows, _ := renumbering(p.Rows(), func(i int) bool { return gone[p.rowVariable[i]] })
	positions, _ := renumbering(len(p.basis), func(at int) bool { return gone[p.basis[at]] })

	p.owner, p.columns = compact(p.owner, variables), compact(p.columns, variables)
	p.statedCost, p.cost = compact(p.statedCost, variables), compact(p.cost, variables)
	p.lower, p.upper = compact(p.lower, variables), compact(p.upper, variables)
	p.reduced, p.resting = compact(p.reduced, variables), compact(p.resting, variables)
	p.direction, p.position = compact(p.direction, variables), compact(p.position, variables)
	p.rows, p.rowScale = compact(p.rows, rows), compact(p.rowScale, rows)
	p.basis, p.basics = renamed(p.basis, variables), compact(p.basics, positions)
	p.rowVariable, p.columnVariable = renamed(p.rowVariable, variables), renamed(p.columnVariable, variables)
	p.unscaled = renamed(p.unscaled, rows)

	p.entries = 0
	for i, v := range p.rowVariable {
		p.owner[v], p.rows[i] = int32(^i), renamedEntries(p.rows[i], variables)
		p.entries += len(p.rows[i])
	}
	for j, v := range p.columnVariable {
		p.owner[v] = int32(j)
	}
	for v, column := range p.columns {
		p.columns[v] = renamedEntries(column, rows)
	}
	for at, v := range p.basis {
		p.position[v] = int32(at)
	}
}

// renumbering numbers the items that stay, gives the others -1, and counts the former.
func renumbering(n int, gone func(int) bool) (numbers []int32, left int) {
	numbers = make([]int32, n)
	for k := range numbers {
		numbers[k] = -1
		if !gone(k) {
			numbers[k] = int32(left)
			left++
		}
	}
	return numbers, left
}

// compact keeps the elements whose index has a new number.
func compact[T any](s []T, numbers []int32) []T {
	kept := s[:0]
	for k, x := range s {
		if numbers[k] >= 0 {
			kept = append(kept, x)
		}
	}
	clear(s[len(kept):])
	return kept
}

// renamed replaces each element with its new number, and drops those that have none.
func renamed(s, numbers []int32) []int32 {
	kept := s[:0]
	for _, x := range s {
		if numbers[x] >= 0 {
			kept = append(kept, numbers[x])
		}
	}
	return kept
}

func renamedEntries(s []Entry, numbers []int32) []Entry {
	kept := s[:0]
	for _, e := range s {
		if numbers[e.Index] >= 0 {
			kept = append(kept, Entry{numbers[e.Index], e.Value})
		}
	}
	return kept
}
