package cp

// Tally counts the true ones among some literals with clauses, as a totalizer does (Bailleux and Boufkhad,
// 2003). Unlike a [Sum] it has literals for the counts of its halves, with which learnt clauses can
// speak of many choices at once. It makes only those that a bound has needed.
type Tally struct {
	solver      *Solver
	size        int
	left, right *Tally
	// above[k] is true if more than k are.
	above []Literal
}

// NewTally returns the tally of one or more literals. Those that belong together should be neighbours.
func (s *Solver) NewTally(literals []Literal) *Tally {
	s.held += 80
	if len(literals) == 1 {
		return &Tally{solver: s, size: 1, above: []Literal{literals[0]}}
	}
	half := len(literals) / 2
	return &Tally{solver: s, size: len(literals), left: s.NewTally(literals[:half]), right: s.NewTally(literals[half:])}
}

// AtMost returns a literal that keeps the count to a bound, which is not negative, when it is true.
func (t *Tally) AtMost(bound int) Literal {
	if bound >= t.size {
		return True
	}
	for k := len(t.above); k <= bound; k++ {
		t.above = append(t.above, t.solver.NewLiteral())
		// More than k are true if at least i on the left are, and at least k+1-i on the right.
		for i := max(0, k+1-t.right.size); i <= min(k+1, t.left.size); i++ {
			t.solver.AddClause(t.left.below(i), t.right.below(k+1-i), t.above[k])
		}
	}
	return t.above[bound].Not()
}

func (t *Tally) below(count int) Literal {
	if count == 0 {
		return False
	}
	return t.AtMost(count - 1)
}
