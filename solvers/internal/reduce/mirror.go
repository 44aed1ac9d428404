package reduce

import (
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
	"github.com/monoidgen/monoidgen/solvers/internal/multiword"
)

// halveMirrored kills the upper half of one variable's values, if reversing every
// domain leaves every total as it is. That holds where costs depend only on whether
// values are equal, or on how far apart they are. Each assignment that is lost has a
// mirror image that stays.
func (r *Reducer[C]) halveMirrored() {
	if !r.isMirrored() {
		return
	}
	// Search gains most on the variable that it would decide first.
	stakes := make([]float64, len(r.unary))
	for _, t := range r.tables {
		var mean float64
		for _, c := range t.Values {
			mean += multiword.Float(multiword.Min(c, r.ceiling)) / float64(len(t.Values))
		}
		for _, x := range t.Scope {
			stakes[x] += mean
		}
		r.Effort += int64(4 * len(t.Values))
	}
	x := slices.Index(stakes, slices.Max(stakes))
	for v := (len(r.unary[x]) + 1) / 2; v < len(r.unary[x]); v++ {
		r.kill(x, v)
	}
}

// isMirrored reports whether there are tables and nothing else, and all read the same
// backward. Reversing the domains of a table's variables reverses its entries.
func (r *Reducer[C]) isMirrored() bool {
	return r.net.IsDense() && len(r.tables) > 0 && !slices.ContainsFunc(r.unary, isLopsided[C]) &&
		!slices.ContainsFunc(r.tables, func(t costnet.Table[C]) bool { return isLopsided(t.Values) })
}

func isLopsided[C multiword.Int](costs []C) bool {
	for i, c := range costs[:len(costs)/2] {
		if c != costs[len(costs)-1-i] {
			return true
		}
	}
	return false
}
