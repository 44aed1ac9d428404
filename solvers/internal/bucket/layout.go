package bucket

import (
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
)

// A row is the block of a table that its last few variables span. Kernels run
// on whole rows, so a row is long even if its variables have two values.
const (
	shortestRow = 256
	longestRow  = 4096
)

// rowStart returns how many variables of a scope lie outside its row.
func rowStart(sizes, scope []int) int {
	i, length := len(scope), 1
	for i > 0 && length < shortestRow && (i == len(scope) || sizes[scope[i-1]] <= longestRow/length) {
		i--
		length *= sizes[scope[i]]
	}
	return i
}

// layout orders the scope of the message that eliminates x from tables over
// scope, and says where its row starts.
//
// Variables go in elimination order, so that those of the row stay longest. But
// while the row of the largest table does not hold x, the message keeps that
// row, and so reads the table without rearranging it.
func layout[V comparable](sizes, rank []int, x int, scope []int, tables []costnet.Table[V]) (ordered []int, inner int) {
	var largest costnet.Table[V]
	for _, t := range tables {
		if len(t.Values) > len(largest.Values) {
			largest = t
		}
	}
	row := largest.Scope[rowStart(sizes, largest.Scope):]
	if slices.Contains(row, x) || costnet.Size(sizes, row) < shortestRow {
		row = nil
	}
	ordered = make([]int, 0, len(scope)-1)
	for _, y := range scope {
		if y != x && !slices.Contains(row, y) {
			ordered = append(ordered, y)
		}
	}
	slices.SortFunc(ordered, func(a, b int) int { return rank[a] - rank[b] })
	ordered = append(ordered, row...)
	return ordered, rowStart(sizes, ordered)
}
