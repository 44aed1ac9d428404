package relaxation

import (
	"math"
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
	"github.com/monoidgen/monoidgen/solvers/internal/multiword"
)

// shifter moves cost as a formulation's multipliers say, in exact integers. Floating
// point only chooses the amounts, so it cannot make a bound wrong.
type shifter struct {
	*formulation
	// scale multiplies every cost, to leave room for fractions. No row moves more
	// than largest, so that all of them together cannot overflow.
	scale, largest, ceiling int64
	out                     *costnet.Net[cost]
	moved                   [][]int64 // onto each value
}

// shifted returns a net in which each total that was below a ceiling is scale
// times as much, and each other total is at least scale times the ceiling. Its
// constant is the bound, and may be negative.
func (m *formulation) shifted(ceiling int64) (net *costnet.Net[cost], scale int64) {
	s := shifter{formulation: m, ceiling: ceiling, largest: min(1<<58/int64(len(m.rows)+1), 1<<multiword.FirstWordBits), moved: make([][]int64, len(m.unary))}
	s.scale = max(int64(float64(s.largest)/m.largestMove(ceiling)), 1)
	s.out = &costnet.Net[cost]{Algebra: m.net.Algebra, Sizes: m.net.Sizes}
	for x, costs := range m.unary {
		s.moved[x] = make([]int64, len(costs))
	}
	for i := range m.net.Linear {
		s.linear(&m.net.Linear[i], m.rows[m.limits[i]].next)
	}
	point := make([]int, len(m.unary))
	for i, t := range m.net.Tables {
		s.table(t, m.rows[m.agreements[i]:], point)
	}
	for x, costs := range m.unary {
		values := make([]cost, len(costs))
		for v, c := range costs {
			values[v] = s.scaled(c, s.moved[x][v])
		}
		s.add([]int{x}, values)
	}
	for _, f := range m.net.Sparse {
		f.Default, f.Values = s.scaled(f.Default[0], 0), slices.Clone(f.Values)
		for i, c := range f.Values {
			f.Values[i] = s.scaled(c[0], 0)
		}
		s.out.Sparse = append(s.out.Sparse, f)
	}
	return s.out, s.scale
}

// largestMove returns the most that a row would move, or the ceiling if that is more.
func (m *formulation) largestMove(ceiling int64) float64 {
	most := float64(ceiling)
	for i := range m.rows {
		most = max(most, math.Abs(m.rows[i].next))
	}
	for i, id := range m.limits {
		l := &m.net.Linear[i]
		most = max(most, m.rows[id].next*float64(l.Cap+l.MaxExcess())/float64(heaviest(l)))
	}
	return most
}

func (s *shifter) scaled(c, plus int64) cost {
	if c >= s.ceiling {
		return multiword.Inf[cost]()
	}
	return cost{c*s.scale + plus}
}

func (s *shifter) amount(multiplier float64, most int64) int64 {
	return int64(clamp(math.Round(multiplier*float64(s.scale)), -float64(most), float64(most)))
}

// linear charges a price for each unit of weight, and refunds that of the cap.
// What is left of the function is the rest of the penalty for each unit over the
// cap, and the price again for each unit under it.
func (s *shifter) linear(l *costnet.Linear[cost], multiplier float64) {
	over, excess := *l, l.MaxExcess()
	over.Penalty = s.scaled(l.Penalty[0], 0)
	price := max(s.amount(multiplier/float64(heaviest(l)), min(s.largest/(l.Cap+excess), over.Penalty[0])), 0)
	if over.Penalty = s.scaled(l.Penalty[0], -price); over.Penalty[0] > 0 {
		s.out.Linear = append(s.out.Linear, over)
	}
	if price == 0 {
		return
	}
	under := costnet.Linear[cost]{Scope: l.Scope, Cap: excess, Penalty: cost{price}}
	for i, x := range l.Scope {
		most, unused := slices.Max(l.Weights[i]), make([]int64, len(l.Weights[i]))
		for v, w := range l.Weights[i] {
			s.moved[x][v], unused[v] = s.moved[x][v]+price*w, most-w
		}
		under.Weights = append(under.Weights, unused)
	}
	if s.out.Constant[0] -= price * l.Cap; l.Cap > 0 {
		s.out.Linear = append(s.out.Linear, under)
	}
}

func (s *shifter) table(t costnet.Table[cost], rows []row, point []int) {
	var amounts []int64
	for _, x := range t.Scope {
		for v := range s.moved[x] {
			amount := s.amount(rows[len(amounts)].next, s.largest)
			amounts, s.moved[x][v] = append(amounts, amount), s.moved[x][v]+amount
		}
	}
	values := make([]cost, len(t.Values))
	for i, c := range t.Values {
		first, taken := 0, int64(0)
		for _, x := range t.Scope {
			first, taken = first+len(s.moved[x]), taken+amounts[first+point[x]]
		}
		values[i] = s.scaled(c[0], -taken)
		costnet.Next(s.net.Sizes, t.Scope, point)
	}
	s.add(t.Scope, values)
}

// add moves the least value of a table to the constant, and keeps the rest.
func (s *shifter) add(scope []int, values []cost) {
	least := slices.MinFunc(values, multiword.Compare)
	s.out.Constant = multiword.Sum(s.out.Constant, least)
	for i, c := range values {
		if !multiword.IsInf(c) {
			values[i] = multiword.Sub(c, least)
		}
	}
	if len(values) > 1 {
		s.out.Tables = append(s.out.Tables, costnet.Table[cost]{Scope: scope, Values: values})
	}
}

// forbidFrom makes infinite the entries that a total below a ceiling cannot have.
func forbidFrom(net *costnet.Net[cost], ceiling cost) {
	slack := multiword.Sub(ceiling, net.Constant)
	for _, t := range net.Tables {
		for i, c := range t.Values {
			if !multiword.Less(c, slack) {
				t.Values[i] = multiword.Inf[cost]()
			}
		}
	}
}
