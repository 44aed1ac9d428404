package blocks

// The sides of a branch.
const (
	refused = iota
	chosen
)

// decision is one side of a branch on a literal. It moved the literal's share by some
// distance, at a node with that bound.
type decision struct {
	literal, side   int
	distance, bound float64
}

// history holds pseudo-costs: by how much decisions have raised the bound, for each unit
// of distance.
type history struct {
	byLiteral [][2]mean
	all       [2]mean
}

type mean struct{ total, count float64 }

// record notes the bound that a decision led to.
func (h *history) record(d decision, bound float64) {
	const nearest = 0.05
	rate := max(bound-d.bound, 0) / max(d.distance, nearest)
	for _, m := range [...]*mean{&h.byLiteral[d.literal][d.side], &h.all[d.side]} {
		m.total, m.count = m.total+rate, m.count+1
	}
}

// rate estimates the pseudo-cost of a side. The mean of all literals counts as one record.
func (h *history) rate(literal, side int) float64 {
	const least = 0.01
	own, all := h.byLiteral[literal][side], h.all[side]
	return (own.total + (all.total+least)/(all.count+1)) / (own.count + 1)
}
