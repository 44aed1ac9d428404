package cuts

import (
	"math"
	"slices"
)

const (
	// cutBits caps the weights of a cut, whose range the simplex method has to cope with.
	cutBits = 16
	// integral is the distance from 0 or 1 within which a value counts as whole.
	integral = 1e-6
	// triedDivisors caps the weights that are tried as the divisor of a rounding.
	triedDivisors = 6
	// largestDenominator caps the search for a common denominator of a tableau row.
	largestDenominator = 1 << 10
)

// A Separator finds rows that a fractional point breaks. The zero value is ready for use.
type Separator struct {
	// Point has the value of each variable.
	Point []float64

	sum       Combination
	multiples []Multiple
	support   []measured
	items     []item
	lightest  []int64
	terms     []Term
	effort    int64
}

// measured is a weight, on a variable that has been turned so that it is nearer to 0 than to 1.
type measured struct {
	weight int64
	value  float64
}

// Effort returns the work done, in about nanoseconds.
func (s *Separator) Effort() int64 { return s.effort + s.sum.Effort }

// A rounding is the superadditive function of mixed-integer rounding, times divisor - rest.
// It never raises a magnitude.
type rounding struct{ divisor, rest int64 }

func roundingOf(bound, divisor int64) rounding {
	return rounding{divisor, bound - floor(bound, divisor)*divisor}
}

func (f rounding) of(a int64) int64 {
	q := floor(a, f.divisor)
	return (f.divisor-f.rest)*q + max(0, a-q*f.divisor-f.rest)
}

// Gomory returns the rounding of a row of the simplex tableau, which the proposals add up to.
func (s *Separator) Gomory(proposals []Proposal) (Row, bool) {
	scale := Scale(proposals, 1<<40)
	if d := denominator(proposals); d > 0 && d <= scale {
		scale = d
	}
	if scale < 2 {
		return Row{}, false
	}
	// A row is held at the side that the point is nearer to, whatever the sign of its factor.
	// Its slack from that side is a whole number that is never negative.
	s.multiples = Round(s.multiples[:0], proposals, scale)
	if !s.sum.Of(s.multiples) {
		return Row{}, false
	}
	var bound int64
	sides := make([]int64, len(s.multiples))
	for k, m := range s.multiples {
		side := m.Row.High
		sides[k] = 1
		if m.Row.Low < m.Row.High && 2*m.Row.Activity(s.Point) < float64(m.Row.Low)+float64(m.Row.High) {
			side, sides[k] = m.Row.Low, -1
		}
		bound += m.Factor * side
		s.effort += int64(20 + len(m.Row.Terms))
	}
	f := roundingOf(s.turn(s.sum.Terms, bound), int64(scale))
	if share := float64(f.rest) / scale; share < 0.02 || share > 0.98 {
		return Row{}, false
	}
	var cutBound int64
	s.terms, cutBound = s.round(s.terms[:0], s.sum.Terms, bound, f)
	// Each slack gets its rounded weight, and is then replaced by its row.
	slacks := s.multiples[:0]
	for k, m := range s.multiples {
		if w := f.of(sides[k] * m.Factor); w != 0 && m.Row.Low < m.Row.High {
			side := m.Row.High
			if sides[k] < 0 {
				side = m.Row.Low
			}
			slacks = append(slacks, Multiple{m.Row, -w * sides[k]})
			cutBound -= w * sides[k] * side
		}
	}
	rounded := AtMost(s.terms, 0)
	if !s.sum.Of(append(slacks, Multiple{&rounded, 1})) {
		return Row{}, false
	}
	s.effort += int64(100 * len(s.terms))
	return Tidy(s.sum.Terms, cutBound, cutBits, s.Point), true
}

// denominator returns a small number that makes every factor whole, or 0.
func denominator(proposals []Proposal) float64 {
	d := 1.0
	for _, p := range proposals {
		// The denominators of the continued fraction's convergents.
		x := p.Factor * d
		previous, q := 0.0, 1.0
		for rest := x; math.Abs(x*q-math.RoundToEven(x*q)) > 1e-9; {
			rest = 1 / (rest - math.Floor(rest))
			previous, q = q, math.Floor(rest)*q+previous
			if !(d*q <= largestDenominator) {
				return 0
			}
		}
		d *= q
	}
	return d
}

// turn returns the bound after each variable that is nearer to 1 is replaced by its complement,
// and lists the fractional variables in support.
func (s *Separator) turn(terms []Term, bound int64) int64 {
	s.support = s.support[:0]
	for _, t := range terms {
		m := measured{t.Weight, s.Point[t.Variable]}
		if m.value > 0.5 {
			m, bound = measured{-m.weight, 1 - m.value}, bound-t.Weight
		}
		if m.value > integral {
			s.support = append(s.support, m)
		}
	}
	s.effort += int64(4 * len(terms))
	return bound
}

// round appends the rounding of terms ≤ bound, turned and turned back, to dst.
func (s *Separator) round(dst, terms []Term, bound int64, f rounding) (_ []Term, newBound int64) {
	for _, t := range terms {
		w := f.of(t.Weight)
		if s.Point[t.Variable] > 0.5 {
			w = -f.of(-t.Weight)
			bound, newBound = bound-t.Weight, newBound+w
		}
		if w != 0 {
			dst = append(dst, Term{t.Variable, w})
		}
	}
	s.effort += int64(15 * len(terms))
	return dst, newBound + f.of(bound)
}

// Rounding returns the mixed-integer rounding of terms ≤ bound that the point breaks most.
func (s *Separator) Rounding(terms []Term, bound int64) (Row, bool) {
	turned := s.turn(terms, bound)
	best, most := rounding{}, 1e-3
	try := func(divisor int64) {
		if divisor < 2 {
			return
		}
		f := roundingOf(turned, divisor)
		excess, squares := -float64(f.of(turned)), 1.0
		for _, m := range s.support {
			w := float64(f.of(m.weight))
			excess, squares = excess+w*m.value, squares+w*w
		}
		if depth := excess / math.Sqrt(squares); f.rest > 0 && depth > most {
			best, most = f, depth
		}
		s.effort += int64(20 + 10*len(s.support))
	}
	tried := make([]int64, 0, triedDivisors)
	for _, m := range s.support {
		if d := magnitude(m.weight); len(tried) < triedDivisors && !slices.Contains(tried, d) {
			tried = append(tried, d)
			try(d)
		}
	}
	if best.divisor == 0 {
		return Row{}, false
	}
	for shift, d := 1, best.divisor; shift <= 3; shift++ {
		try(d >> shift)
	}
	s.terms, bound = s.round(s.terms[:0], terms, bound, best)
	s.effort += int64(40 * len(s.terms))
	return Tidy(s.terms, bound, cutBits, s.Point), true
}
