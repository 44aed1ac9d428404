package lower

import (
	"math/big"

	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
	"github.com/monoidgen/monoidgen/solvers/internal/pack"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// Forms is what the engines that work on nets share of one problem. It holds no
// net: an engine makes one when it needs it.
type Forms struct {
	Numbering *Numbering
	Survey    *pack.Survey
	Size      Size
	// Packed is nil unless the problem has been packed.
	Packed Packing

	problem *model.Problem
	code    *pack.Code
}

// Size measures a problem as a net.
type Size struct {
	// Values counts the values of the constraints, and Entries also the weights, the
	// listed tuples and the tables made of them.
	Values, Entries int64
	// Charged counts the values that are not the identity.
	Charged int64
	// Terms counts the terms of the sums, and the values of the listed tuples.
	Terms int64
	// Sums counts the sums and all-differents, and Clauses the listings of one tuple.
	Sums, Clauses int
	// SoftTables counts the tables and listings over several variables that charge more than one finite
	// sum, clauses apart.
	SoftTables int
}

// NewForms returns the forms of a problem that has been surveyed. Of assignments that
// no rule tells apart, its nets keep at least alike, or with 0 all.
func NewForms(p *model.Problem, s *pack.Survey, alike int) *Forms {
	f := &Forms{Survey: s, problem: p, Numbering: number(p, alike)}
	m := measurer{sides: sides{numbering: f.Numbering}}
	counts := make(map[seam.Row]int64)
	for i, c := range p.Constraints {
		m.Values += int64(c.Values.Len())
		if len(p.Algebra.Sums.Names) > 0 {
			m.Charged += int64(s.Charged(i))
		} else {
			m.Charged += countCharged(p.Algebra, c.Values, counts)
		}
		m.soft = len(c.Scope) > 1 && !s.OnlyForbids(i)
		c.Rule.Lower(c.Scope, &m)
	}
	m.Entries += m.Values + min(m.pairs, tuning.TableAllowance) + int64(f.Numbering.Len())
	f.Size = m.Size
	return f
}

// countCharged returns the number of a row's values that are not the identity. It remembers that of a long one.
func countCharged(g *seam.Algebra, r seam.Row, counts map[seam.Row]int64) int64 {
	const worthRemembering = 32
	charged, known := counts[r]
	for i := 0; !known && i < r.Len(); i++ {
		if !g.Holds(r, i, g.Identity) {
			charged++
		}
	}
	if r.Len() >= worthRemembering {
		counts[r] = charged
	}
	return charged
}

// measurer adds up the size of the basic rules.
type measurer struct {
	Size
	soft  bool // of the constraint being lowered
	sides sides
	pairs int64 // entries of the tables that listings over two variables may become
}

func (m *measurer) Table([]int) {
	if m.soft {
		m.SoftTables++
	}
}

func (m *measurer) Listing(scope []int, l *rule.Listing) {
	m.Entries += int64(len(l.Tuples))
	m.Terms += int64(len(l.Tuples))
	if l.Count == 1 && len(scope) > 1 {
		m.Clauses++
	} else {
		m.Table(scope)
	}
	if len(scope) == 2 {
		m.pairs += min(int64(m.sides.numbering.size(scope[0]))*int64(m.sides.numbering.size(scope[1])), tuning.PairTable)
	}
}

func (m *measurer) Sum(scope []int, s *rule.Sum) {
	m.Sums++
	m.Entries += int64(m.sides.width(scope))
	m.Terms += int64(len(s.Terms))
}

func (m *measurer) Distinct(scope []int, _ *rule.Distinct) {
	values := int64(m.sides.width(scope))
	m.Sums++
	m.Entries += values * (values / int64(max(len(scope), 1)))
	m.Terms += 2 * values
}

// FirstLimit returns the least of a problem's limits on its first sum, if its
// algebra is nothing but sums.
func FirstLimit(p *model.Problem) int64 {
	limit := int64(algebra.Worst)
	for _, l := range p.Limits {
		if l.Sum == 0 && p.Algebra.Sums.Shape != algebra.Mixed {
			limit = min(limit, l.Cost)
		}
	}
	return limit
}

// Pack packs the problem if it can, and if a net of it takes at most that many
// bytes. Totals whose first level costs limit or more are forbidden. If apart is
// set, each level gets a word to itself.
func (f *Forms) Pack(limit int64, apart bool, bytes int64) {
	f.Packed, f.code = nil, nil
	if f.problem.Algebra.Sums.Shape != algebra.Lexicographic {
		return
	}
	code := f.Survey.Code(limit, apart)
	if code == nil || 8*int64(code.Words())*f.Size.Values > bytes {
		return
	}
	switch f.code = code; code.Words() {
	case 1:
		f.Packed = newPacked[[1]int64](f)
	case 2:
		f.Packed = newPacked[[2]int64](f)
	case 4:
		f.Packed = newPacked[[4]int64](f)
	default:
		f.Packed = newPacked[[8]int64](f)
	}
}

// Narrowing returns the largest limit on the first level under which the problem
// would pack into fewer words, or reports that there is none.
func (f *Forms) Narrowing() (limit int64, ok bool) {
	if f.code == nil {
		return 0, false
	}
	return f.code.Narrowing()
}

// Height places a value on a line, on which a worse one is higher. It reports
// false unless the problem has been packed. A nil value is the lowest.
func (f *Forms) Height(v seam.Value) (float64, bool) {
	if f.code == nil || v == nil {
		return 0, f.code != nil
	}
	height, _ := f.encode(v).Float64()
	return height, true
}

// encode returns the code of a value, brought between 0 and the ceiling.
func (f *Forms) encode(v seam.Value) *big.Int {
	costs := f.problem.Algebra.Costs(v)
	n := f.code.Encode(costs)
	switch {
	case costs[0] == algebra.Worst || n.Cmp(f.code.Ceiling) >= 0:
		return f.code.Ceiling
	case n.Sign() < 0 || costs[0] == algebra.Best:
		return new(big.Int)
	}
	return n
}
