package linear

import (
	"cmp"
	"math"
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/cp"
	"github.com/monoidgen/monoidgen/solvers/internal/cuts"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// rounds is the state of the search for broken rows.
type rounds struct {
	found     []*row
	thorough  bool
	begun     bool // the first rounds of cuts are over
	agedAt    int64
	scanning  int64 // the effort spent on the pool and the graph below the top
	cutting   int64 // the effort spent on rounds of cuts, with their solves
	cutFrom   int64 // the effort at the start of the current round, or 0
	cutRounds int   // at this visit to the top
	stalls    int
	// firstValue and lastValue are the objective before the first and the latest round.
	firstValue, lastValue float64
	confirmedAt           int64
	terms                 []cuts.Term
	dense                 []float64
}

// leastDepth is the distance by which a row must be broken to enter the program.
const leastDepth = 1e-5

// separate adds rows that the point breaks, and reports whether there were any.
func (g *Guide) separate() bool {
	g.found = g.found[:0]
	for _, o := range g.gauges {
		if o.index < 0 && o != g.objective && o.hasHigh && o.measure(g.point) > leastDepth/10 {
			g.activate(o.row)
			return true
		}
	}
	if g.atTop() {
		g.scan()
	} else if before := g.spent(); g.scanning*tuning.ScanShare < before {
		g.scan()
		g.scanning += g.spent() - before
	}
	if len(g.found) == 0 {
		return g.thorough && g.atTop() && g.cutRound()
	}
	slices.SortStableFunc(g.found, func(a, b *row) int { return cmp.Compare(b.depth, a.depth) })
	for _, r := range g.found[:min(len(g.found), tuning.RowsPerRound+len(g.active)/2)] {
		g.activate(r)
	}
	return true
}

// scan finds the broken rows of the pool and the graph, and forgets the cuts that have long
// been of no use.
func (g *Guide) scan() {
	g.pool = slices.DeleteFunc(g.pool, func(r *row) bool {
		if r.index >= 0 {
			return false
		}
		g.effort += int64(10 + len(r.Terms))
		if r.measure(g.point) > leastDepth {
			g.found = append(g.found, r)
		} else if r.origin == cut && g.solves-r.used > tuning.CutPatience {
			g.entries -= len(r.Terms)
			return true
		}
		return false
	})
	g.effort += int64(3 * len(g.pool))
	g.coverChoices()
	g.graph.Broken(g.point, g.support, g.unfixed, func(r cuts.Row) bool {
		g.offer(g.expanded(r), paired, leastDepth)
		return len(g.found) < 4*tuning.RowsPerRound+len(g.active)
	})
}

func (g *Guide) unfixed(l int32) bool {
	return !g.solver.Fixed(cp.Literal(l)) && !g.solver.Fixed(cp.Literal(l).Not())
}

// offer lists a row as found if it is broken by enough.
func (g *Guide) offer(made cuts.Row, origin origin, least float64) {
	r := newRow(made, origin)
	g.effort += int64(100 + 8*len(r.Terms))
	if r.measure(g.point) > least {
		g.found = append(g.found, r)
	}
}

// roundsPay says whether enough has been done since the last exact bound to repay another.
func (g *Guide) roundsPay() bool {
	return g.spent()-g.confirmedAt > int64(100*len(g.variables))
}

// SetThorough says whether the searches that follow may add cuts and probe. Both slow an easy search.
func (g *Guide) SetThorough(thorough bool) {
	if thorough && !g.begun {
		g.solver.Root()
		g.solved, g.rootSolved = false, false
	}
	g.thorough = thorough
}

// cutRound adds the best cuts at the point, unless the rounds have stalled or had their share.
func (g *Guide) cutRound() bool {
	if g.cutFrom > 0 {
		g.cutting += g.spent() - g.cutFrom
		g.stalls++
		if g.value-g.lastValue > tuning.CutGain*(g.value-g.firstValue)+1e-6 {
			g.stalls = 0
		}
	}
	if g.cutRounds == 0 {
		g.firstValue = g.value
	}
	g.cutFrom, g.lastValue = 0, g.value
	first := !g.begun
	if len(g.fractional) == 0 || g.stalls >= tuning.CutStalls || g.cutRounds >= tuning.CutRounds ||
		first && g.cutting > tuning.FirstCutting+2*(g.spent()-g.cutting) || !first && g.cutting*tuning.CutShare > g.spent() {
		return false
	}
	g.cutRounds++
	from := g.spent()
	g.separator.Point = g.point
	allowance := int64(tuning.RoundEffort) + int64(100*len(g.variables))
	g.graph.Cliques(g.point, g.fractional, g.unfixed, g.graph.Effort+allowance, func(r cuts.Row) bool {
		g.offer(g.expanded(r), cut, tuning.LeastCutDepth)
		return true
	})
	g.cutSingleRows(g.spent() + allowance)
	g.cutTableau(g.spent() + allowance)
	if !g.takeCuts() {
		g.cutting += g.spent() - from
		return false
	}
	g.cutFrom = from
	return true
}

// lasting says whether a row holds in every model that is left.
func (g *Guide) lasting(r *row) bool { return r.gauge == nil || g.solver.Fixed(r.gauge.limit) }

// cutSingleRows looks for covers and roundings of the tight rows that were given.
func (g *Guide) cutSingleRows(stop int64) {
	for i, r := range g.active {
		if r.origin != given || !g.lasting(r) || !g.program.IsTight(i) || r.length*r.length < float64(len(r.Terms))+0.5 {
			continue
		}
		activity := r.Activity(g.point)
		for _, sign := range []int64{1, -1} {
			var bound int64
			g.terms, bound = r.Side(g.terms[:0], sign)
			if float64(bound)-float64(sign)*activity > 1e-3*r.length {
				continue
			}
			if made, ok := g.separator.Cover(g.terms, bound); ok {
				g.offer(made, cut, tuning.LeastCutDepth)
			}
			if made, ok := g.separator.Rounding(g.terms, bound); ok {
				g.offer(made, cut, tuning.LeastCutDepth)
			}
		}
		if g.spent() > stop {
			return
		}
	}
}

// cutTableau looks for Gomory cuts, at the most fractional variables first.
func (g *Guide) cutTableau(stop int64) {
	order := slices.Clone(g.fractional)
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(math.Abs(g.point[a]-0.5), math.Abs(g.point[b]-0.5)) })
	for _, x := range order[:min(len(order), tuning.TableauRows)] {
		j := int(g.columns[x])
		if g.spent() > stop || !g.program.IsBasic(j) {
			return
		}
		g.scratch, g.proposals = g.program.InverseRow(g.scratch[:0], j), g.proposals[:0]
		for _, e := range g.scratch {
			if r := g.active[e.Index]; g.lasting(r) {
				g.proposals = append(g.proposals, cuts.Proposal{Row: &r.Row, Factor: e.Value})
			}
		}
		made, ok := g.separator.Gomory(g.proposals)
		if ok && len(made.Terms) <= tuning.CutTerms+len(g.variables)/tuning.CutDensity {
			g.offer(made, cut, tuning.LeastCutDepth)
		}
	}
}

// takeCuts activates the deepest of the cuts found that are not nearly parallel.
func (g *Guide) takeCuts() bool {
	slices.SortStableFunc(g.found, func(a, b *row) int { return cmp.Compare(b.depth, a.depth) })
	if len(g.dense) < len(g.point) {
		g.dense = make([]float64, len(g.point))
	}
	taken, left := 0, g.found
	for ; len(left) > 0 && taken < tuning.CutsPerRound; taken++ {
		best := left[0]
		g.keep(best)
		g.activate(best)
		for _, t := range best.Terms {
			g.dense[t.Variable] = float64(t.Weight) / best.length
		}
		left = slices.DeleteFunc(left[1:], func(r *row) bool {
			g.effort += int64(5 + len(r.Terms))
			return r.Activity(g.dense) > tuning.CutCosine*r.length
		})
		for _, t := range best.Terms {
			g.dense[t.Variable] = 0
		}
	}
	return taken > 0
}
