package cp

import "context"

// call describes the search that is running.
type call struct {
	ctx         context.Context
	stop        int64
	assumptions int
}

// Turn is for a costly propagator. It returns the context of the search that is running, and the
// effort that is left to it. A propagator that uses that up is called again before any decision.
func (s *Solver) Turn() (ctx context.Context, left int64) { return s.call.ctx, s.call.stop - s.Effort }

// Assumed returns the number of assumptions in force.
func (s *Solver) Assumed() int { return len(s.assumed) }

// Origin follows a true literal back through the reasons that are single literals, and returns
// the first of that chain, which implies it.
func (s *Solver) Origin(l Literal) Literal {
	for {
		switch v := &s.variables[l.Variable()]; {
		case v.level > 0 && v.reason.kind == byPair:
			l = Literal(v.reason.index).Not()
		case v.level > 0 && v.reason.kind == byCount:
			l = Literal(v.reason.detail)
		default:
			return l
		}
	}
}

// Assuming reports whether the search that is running has yet to make some of its assumptions.
func (s *Solver) Assuming() bool { return len(s.assumed) < s.call.assumptions }

// Definition says that a literal is the sum of some others: it is true when one of them is, and no two are.
type Definition struct {
	Literal Literal
	Parts   []Literal
}

// Wanted returns a variable's literal in the assignment that the search follows, or True.
func (s *Solver) Wanted(x int32) Literal { return s.wanted[x] }
