package cuts

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

const variables = 9

// holds is the plain meaning of a row, at the 0/1 point whose bits are given.
func holds(r Row, point int) bool {
	var sum int64
	for _, t := range r.Terms {
		sum += t.Weight * int64(point>>t.Variable&1)
	}
	return r.Low <= sum && sum <= r.High
}

func randomRow(rng *rand.Rand, bits int) Row {
	var terms []Term
	var bound int64
	for x := range int32(variables) {
		if w := rng.Int64N(3<<bits) - 1<<bits; w != 0 && rng.IntN(5) > 0 {
			terms, bound = append(terms, Term{x, w}), bound+w*rng.Int64N(2)
		}
	}
	r := AtMost(terms, bound+rng.Int64N(1<<bits))
	if rng.IntN(3) == 0 {
		r.Low = max(r.Low, min(r.High, bound)-rng.Int64N(2)<<bits)
	}
	return r
}

func randomPoint(rng *rand.Rand) []float64 {
	point := make([]float64, variables)
	for x := range point {
		point[x] = min(max(2*rng.Float64()-0.5, 0), 1)
	}
	return point
}

func mustFollow(t *testing.T, cut Row, rows ...Row) {
	t.Helper()
	for point := range 1 << variables {
		if !holds(cut, point) && !slices.ContainsFunc(rows, func(r Row) bool { return !holds(r, point) }) {
			t.Fatalf("%v excludes the point %b of %v", cut, point, rows)
		}
	}
}

func TestCutsKeepEveryPointOfTheirRows(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	broken := map[string]int{}
	var s Separator
	for n := range 6000 {
		bits := []int{1, 2, 5, 20, 40, 55}[n%6]
		rows := []Row{randomRow(rng, bits), randomRow(rng, bits), randomRow(rng, 2)}
		s.Point = randomPoint(rng)
		check := func(kind string, cut Row, ok bool, from ...Row) {
			if ok {
				mustFollow(t, cut, from...)
			}
			if ok && cut.Activity(s.Point) > float64(cut.High) {
				broken[kind]++
			}
		}
		terms, bound := rows[0].Side(nil, 1-2*rng.Int64N(2))
		cut, ok := s.Rounding(terms, bound)
		check("rounding", cut, ok, rows[0])
		cut, ok = s.Cover(terms, bound)
		check("cover", cut, ok, rows[0])
		check("tidy", Tidy(terms, bound, 1+rng.IntN(20), s.Point), true, rows[0])
		var proposals []Proposal
		for k := range rows {
			factor := rng.NormFloat64() / float64(int64(1)<<bits)
			if n%4 == 0 {
				factor = float64(rng.IntN(13)-6) / 6
			}
			proposals = append(proposals, Proposal{&rows[k], factor})
		}
		cut, ok = s.Gomory(proposals)
		check("gomory", cut, ok, rows...)
	}
	for _, kind := range []string{"rounding", "cover", "tidy", "gomory"} {
		if broken[kind] < 50 {
			t.Errorf("only %d cuts of the kind %s were broken by their point", broken[kind], kind)
		}
	}
}

func TestCombinationsAreExactOrRefused(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	var c Combination
	refused := 0
	for range 3000 {
		var multiples []Multiple
		var want [variables + 1]big.Int
		add := func(k int32, a, b int64) { want[k].Add(&want[k], new(big.Int).Mul(big.NewInt(a), big.NewInt(b))) }
		for range 1 + rng.IntN(3) {
			r, factor := randomRow(rng, rng.IntN(50)), rng.Int64N(2<<rng.IntN(30))*(1-2*rng.Int64N(2))
			multiples = append(multiples, Multiple{&r, factor})
			for _, term := range r.Terms {
				add(term.Variable, term.Weight, factor)
			}
			add(variables, max(factor, 0), r.High)
			add(variables, min(factor, 0), r.Low)
		}
		if !c.Of(multiples) {
			refused++
			continue
		}
		for _, term := range append(c.Terms, Term{variables, c.Bound}) {
			add(term.Variable, term.Weight, -1)
		}
		for k := range want {
			if want[k].Sign() != 0 {
				t.Fatalf("entry %d of the sum is off by %v", k, &want[k])
			}
		}
	}
	if refused < 100 || refused > 2000 {
		t.Errorf("%d combinations were refused", refused)
	}
}

func TestCliquesFollowFromTheGraph(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	large := 0
	for range 1000 {
		var g Graph
		var rows []Row
		point, brokenPairs := randomPoint(rng), 0
		for range 16 {
			var literals []int32
			var terms []Term
			bound := int64(1)
			for _, x := range rng.Perm(variables)[:2+rng.IntN(5)/4] {
				negated := rng.Int64N(5) / 4
				literals, terms, bound = append(literals, int32(2*int64(x)+negated)), append(terms, Term{int32(x), 1 - 2*negated}), bound-negated
			}
			r := AtMost(terms, bound)
			rows = append(rows, r)
			if len(literals) > 2 {
				g.AddGroup(literals)
				continue
			}
			g.AddPair(literals[0], literals[1])
			if r.Activity(point) > float64(r.High)+1e-4 {
				brokenPairs++
			}
		}
		g.Index(variables)
		all, open, found := []int32{0, 1, 2, 3, 4, 5, 6, 7, 8}, func(int32) bool { return true }, 0
		check := func(cut Row) bool {
			mustFollow(t, cut, rows...)
			if cut.Activity(point) <= float64(cut.High) {
				t.Fatalf("%v does not break %v", point, cut)
			}
			found++
			if len(cut.Terms) > 3 {
				large++
			}
			return true
		}
		g.Broken(point, all, open, check)
		if brokenPairs > 0 && found == 0 {
			t.Fatal("no broken pair was found")
		}
		g.Cliques(point, all, open, 1<<40, check)
	}
	if large < 100 {
		t.Errorf("only %d cliques had more than three literals", large)
	}
}
