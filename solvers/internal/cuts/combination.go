package cuts

import "math"

// mostSize caps the size of a combination. The rest of an int64 is room for the error in
// adding up sizes as floats, and for the sums of two or three such numbers.
const mostSize = 1 << 58

// A Multiple is a row times a factor. A positive factor takes the row's high side, and a
// negative one its low side, so that either way the result is an upper bound.
type Multiple struct {
	Row    *Row
	Factor int64
}

// A Proposal is a multiple whose factor is still in floating point.
type Proposal struct {
	Row    *Row
	Factor float64
}

// Scale returns the largest power of two, up to a limit, by which the factors can be multiplied
// and still be combined. It returns 0 if a factor is not finite.
func Scale(proposals []Proposal, limit float64) float64 {
	size := 1.0
	for _, p := range proposals {
		size += math.Abs(p.Factor) * (p.Row.Size + 1)
	}
	if !(size < math.MaxFloat64) {
		return 0
	}
	_, exponent := math.Frexp(min(mostSize/2/size, limit))
	return math.Ldexp(1, exponent-1)
}

// Round appends the proposals, with their factors scaled and rounded, to dst. The scale is at
// most what Scale returned.
func Round(dst []Multiple, proposals []Proposal, scale float64) []Multiple {
	for _, p := range proposals {
		if factor := int64(math.RoundToEven(p.Factor * scale)); factor != 0 {
			dst = append(dst, Multiple{p.Row, factor})
		}
	}
	return dst
}

// A Combination adds up multiples of rows. The zero value is ready for use.
type Combination struct {
	// Terms ≤ Bound is the sum. The terms are in no order, and are the caller's to change.
	Terms []Term
	Bound int64
	// Effort counts the work done, in about nanoseconds.
	Effort int64

	weights []int64 // by variable, and zero between calls
	touched []int32
}

// Of makes c the sum of the multiples. It reports false if that might overflow.
func (c *Combination) Of(multiples []Multiple) bool {
	size, entries, variables := 0.0, 0, 0
	for _, m := range multiples {
		size += math.Abs(float64(m.Factor)) * m.Row.Size
		if n := len(m.Row.Terms); n > 0 {
			entries, variables = entries+n, max(variables, int(m.Row.Terms[n-1].Variable)+1)
		}
	}
	if size > mostSize {
		return false
	}
	if len(c.weights) < variables {
		c.weights = make([]int64, variables)
	}
	weights, dense := c.weights[:variables], 3*entries > variables
	c.Terms, c.Bound, c.touched = c.Terms[:0], 0, c.touched[:0]
	for _, m := range multiples {
		c.Bound += max(m.Factor*m.Row.High, m.Factor*m.Row.Low)
		for _, t := range m.Row.Terms {
			weights[t.Variable] += m.Factor * t.Weight
		}
		if !dense {
			for _, t := range m.Row.Terms {
				c.touched = append(c.touched, t.Variable)
			}
		}
	}
	if dense {
		for x, w := range weights {
			if w != 0 {
				c.Terms = append(c.Terms, Term{int32(x), w})
			}
		}
		clear(weights)
		c.Effort += int64(2 * variables)
	}
	for _, x := range c.touched {
		if weights[x] != 0 {
			c.Terms, weights[x] = append(c.Terms, Term{x, weights[x]}), 0
		}
	}
	c.Effort += int64(30 + 12*len(multiples) + entries + 4*len(c.touched))
	return true
}
