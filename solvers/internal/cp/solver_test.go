package cp

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// puzzle is a solver whose constraints can also be checked on an assignment.
type puzzle struct {
	*Solver
	columns [][]Literal
	checks  []func(holds func(Literal) bool) bool
}

func (p *puzzle) literal(rng *rand.Rand) Literal {
	column := p.columns[rng.IntN(len(p.columns))]
	return column[rng.IntN(len(column))] ^ Literal(rng.IntN(3)/2)
}

func (p *puzzle) literals(rng *rand.Rand, n int) (literals []Literal) {
	for range n {
		literals = append(literals, p.literal(rng))
	}
	return literals
}

func countTrue(literals []Literal, holds func(Literal) bool) (n int) {
	for _, l := range literals {
		if holds(l) {
			n++
		}
	}
	return n
}

// add draws a constraint of some kind. Its literals may repeat, and may be one another's negations.
func (p *puzzle) add(rng *rand.Rand) {
	guard, columns := True, slices.Clone(p.columns)
	if rng.IntN(3) == 0 {
		guard = p.literal(rng)
	}
	rng.Shuffle(len(columns), func(i, j int) { columns[i], columns[j] = columns[j], columns[i] })
	columns = columns[:2+rng.IntN(3)]
	var check func(holds func(Literal) bool) bool
	switch literals := p.literals(rng, 3+rng.IntN(5)); rng.IntN(6) {
	case 0:
		p.AddClause(append(literals[:3:3], guard.Not())...)
		check = func(holds func(Literal) bool) bool { return countTrue(literals[:3], holds) > 0 }
	case 1:
		guard = True
		p.AddAtMostOne(literals[:3]...)
		check = func(holds func(Literal) bool) bool { return countTrue(literals[:3], holds) <= 1 }
	case 2:
		most := 1 + rng.IntN(3)
		p.AddClause(guard.Not(), p.NewTally(literals).AtMost(most))
		check = func(holds func(Literal) bool) bool { return countTrue(literals, holds) <= most }
	case 3:
		check = p.addSum(rng, literals, guard)
	case 4:
		check = p.addTable(rng, columns, guard)
	default:
		check = p.addDistinct(rng, columns, guard)
	}
	p.checks = append(p.checks, func(holds func(Literal) bool) bool { return !holds(guard) || check(holds) })
}

func (p *puzzle) addSum(rng *rand.Rand, literals []Literal, guard Literal) func(func(Literal) bool) bool {
	terms, bound, step := make([]Term, len(literals)), rng.Int64N(12), 1+rng.Int64N(2)
	for i, l := range literals {
		terms[i] = Term{l, step * (rng.Int64N(7) - 2)}
	}
	if rng.IntN(2) == 0 {
		p.AddSum(terms, bound, guard)
	} else {
		sum := p.NewSum(terms)
		sum.AtMost(bound + 3)
		p.AddClause(guard.Not(), sum.AtMost(bound))
		sum.AtMost(bound - 2)
	}
	return func(holds func(Literal) bool) bool {
		var total int64
		for _, t := range terms {
			if holds(t.Literal) {
				total += t.Weight
			}
		}
		return total <= bound
	}
}

func (p *puzzle) addTable(rng *rand.Rand, columns [][]Literal, guard Literal) func(func(Literal) bool) bool {
	var tuples []int32
	for range 3 << len(columns) {
		for _, column := range columns {
			tuples = append(tuples, rng.Int32N(int32(len(column))))
		}
	}
	p.AddTable(columns, slices.Clone(tuples), guard)
	return func(holds func(Literal) bool) bool {
		var taken []int32
		for _, column := range columns {
			taken = append(taken, int32(slices.IndexFunc(column, holds)))
		}
		return slices.ContainsFunc(slices.Collect(slices.Chunk(tuples, len(columns))), func(tuple []int32) bool { return slices.Equal(tuple, taken) })
	}
}

func (p *puzzle) addDistinct(rng *rand.Rand, columns [][]Literal, guard Literal) func(func(Literal) bool) bool {
	keys := make([][]int32, len(columns))
	for k, column := range columns {
		for range column {
			keys[k] = append(keys[k], rng.Int32N(int32(len(columns)+1)))
		}
	}
	p.AddDistinct(columns, keys, guard)
	return func(holds func(Literal) bool) bool {
		taken := map[int32]bool{}
		for k, column := range columns {
			taken[keys[k][slices.IndexFunc(column, holds)]] = true
		}
		return len(taken) == len(columns)
	}
}

func newPuzzle(t *testing.T, columns, size int) *puzzle {
	p := &puzzle{Solver: New()}
	p.Replay = func(fault error) { t.Fatal(fault) }
	for range columns {
		var column []Literal
		for range size {
			column = append(column, p.NewLiteral())
		}
		p.AddExactlyOne(column...)
		p.columns = append(p.columns, column)
	}
	return p
}

func (p *puzzle) allows(assumptions []Literal, holds func(Literal) bool) bool {
	return countTrue(assumptions, holds) == len(assumptions) &&
		!slices.ContainsFunc(p.checks, func(check func(func(Literal) bool) bool) bool { return !check(holds) })
}

// solvable tries every assignment of the columns.
func (p *puzzle) solvable(assumptions []Literal, chosen ...Literal) bool {
	if len(chosen) < len(p.columns) {
		return slices.ContainsFunc(p.columns[len(chosen)], func(l Literal) bool { return p.solvable(assumptions, append(chosen, l)...) })
	}
	return p.allows(assumptions, func(l Literal) bool { return l == True || slices.Contains(chosen, l&^1) == (l&1 == 0) })
}

func TestModelsAndCoresAreRight(t *testing.T) {
	outcomes := map[Outcome]int{}
	for seed := range uint64(150) {
		rng := rand.New(rand.NewPCG(seed, 1))
		p := newPuzzle(t, 6, 3)
		for range 10 {
			p.add(rng)
			assumptions := p.literals(rng, rng.IntN(4))
			outcome, core := Unfinished, []Literal(nil)
			for outcome == Unfinished {
				outcome, core = p.Solve(t.Context(), assumptions, p.Effort+500)
			}
			outcomes[outcome]++
			stray := slices.ContainsFunc(core, func(l Literal) bool { return !slices.Contains(assumptions, l) })
			if outcome == Satisfied && !p.allows(assumptions, p.Holds) || outcome == Refuted && (stray || p.solvable(core)) {
				t.Fatalf("seed %d: outcome %d with the core %v of %v is wrong", seed, outcome, core, assumptions)
			}
		}
	}
	if min(outcomes[Satisfied], outcomes[Refuted]) < 300 {
		t.Errorf("the outcomes are too one-sided: %v", outcomes)
	}
}

// Counts alone take many conflicts to see it, and so go through restarts, modes and reductions. A
// matching sees it at once.
func TestPigeonsDoNotFit(t *testing.T) {
	for _, holes := range []int{8, 9} {
		for _, matching := range []bool{false, true} {
			p := newPuzzle(t, 9, holes)
			p.Replay = nil
			keys := make([]int32, holes)
			for hole := range holes {
				var pigeons []Literal
				for _, column := range p.columns {
					pigeons = append(pigeons, column[hole])
				}
				p.AddAtMostOne(pigeons...)
				keys[hole] = int32(hole)
			}
			if matching {
				p.AddDistinct(p.columns, slices.Repeat([][]int32{keys}, len(p.columns)), True)
			}
			outcome, _ := p.Solve(t.Context(), nil, 1<<60)
			if want := map[int]Outcome{8: Refuted, 9: Satisfied}[holes]; outcome != want || holes == 8 && (p.reductions > 0) == matching {
				t.Errorf("%d holes, matching %t: outcome %d after %d reductions", holes, matching, outcome, p.reductions)
			}
		}
	}
}

// hasty is a propagator that forbids a literal for no reason.
type hasty struct {
	solver  *Solver
	literal Literal
}

func (h hasty) Propagate(int) bool {
	return h.solver.Depth() == 0 || h.solver.Imply(h.literal.Not(), 0)
}
func (hasty) Explain(dst []Literal, _ Literal, _ int32, _ int) []Literal { return dst }
func (hasty) Refutes(func(Literal) bool) bool                            { return false }

func TestReplayCatchesAFalseReason(t *testing.T) {
	s, caught := New(), false
	s.Replay = func(error) { caught = true }
	assumed := s.NewLiteral()
	s.AddLast(hasty{s, s.NewLiteral()})
	s.Solve(t.Context(), []Literal{assumed}, 1<<30)
	if !caught {
		t.Error("the reason was accepted")
	}
}
