package scan

import (
	"errors"
	"math"
)

// Decimal is the number ±Digits × 10^Exponent. Digits has no trailing zero, so
// a number has one form.
type Decimal struct {
	Digits   uint64
	Exponent int
	Negative bool
	// Rounded says that digits after the first 19 were dropped, not all zero.
	Rounded bool
}

// maxExponent is where a written exponent saturates. No cost is that large.
const maxExponent = 100_000_000

// Decimal reads a number with an optional point and exponent.
func (s *Scanner) Decimal() (Decimal, bool) {
	if d, ok := s.ShortDecimal(); ok {
		return d, true
	}
	s.Peek()
	d, n := parseDecimal(s.Window())
	if n == 0 || n > MaxWord || !s.endsWord(s.pos+n) {
		return Decimal{}, false
	}
	s.pos += n
	return d, true
}

// ShortDecimal reads the commonest kind of number: one that is short, has no
// exponent and stands between single blanks. For any other it consumes nothing.
func (s *Scanner) ShortDecimal() (Decimal, bool) {
	const most = shortWord
	if len(s.buf)-s.pos <= most {
		return Decimal{}, false
	}
	window := (*[most]byte)(s.buf[s.pos:])
	i, negative := 1, window[1] == '-'
	if negative {
		i++
	}
	if s.class[window[0]] != blank || window[i]-'0' > 9 {
		return Decimal{}, false
	}
	var digits uint64
	exponent := 0
	for ; i < most && window[i]-'0' <= 9; i++ {
		digits = digits*10 + uint64(window[i]-'0')
	}
	if i < most && window[i] == '.' {
		for i++; i < most && window[i]-'0' <= 9; i++ {
			digits, exponent = digits*10+uint64(window[i]-'0'), exponent-1
		}
	}
	if i == most || s.class[window[i]] != blank {
		return Decimal{}, false
	}
	s.pos += i
	return Decimal{Digits: digits, Exponent: exponent, Negative: negative}.trimmed(), true
}

func (d Decimal) trimmed() Decimal {
	if d.Digits == 0 {
		return Decimal{}
	}
	for d.Digits%10 == 0 {
		d.Digits /= 10
		d.Exponent++
	}
	return d
}

// ParseDecimal is [Scanner.Decimal] for a word.
func ParseDecimal(word []byte) (Decimal, bool) {
	d, n := parseDecimal(word)
	return d, n > 0 && n == len(word)
}

// parseDecimal reads the number that text starts with, and returns its length:
// 0 if there is none.
func parseDecimal(text []byte) (d Decimal, i int) {
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		d.Negative, i = text[0] == '-', 1
	}
	const room = 1e18 // below this, another digit fits
	start := i
	for ; i < len(text) && text[i]-'0' <= 9; i++ {
		if d.Digits < room {
			d.Digits = d.Digits*10 + uint64(text[i]-'0')
		} else {
			d.Exponent++
			d.Rounded = d.Rounded || text[i] != '0'
		}
	}
	if i < len(text) && text[i] == '.' {
		start++
		for i++; i < len(text) && text[i]-'0' <= 9; i++ {
			if d.Digits < room {
				d.Digits = d.Digits*10 + uint64(text[i]-'0')
				d.Exponent--
			} else {
				d.Rounded = d.Rounded || text[i] != '0'
			}
		}
	}
	if i == start {
		return Decimal{}, 0
	}
	if i < len(text) && text[i]|0x20 == 'e' {
		exponent, n := parseExponent(text[i+1:])
		if n > 0 {
			d.Exponent, i = d.Exponent+exponent, i+1+n
		}
	}
	return d.trimmed(), i
}

func parseExponent(text []byte) (exponent, i int) {
	sign := 1
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		if i = 1; text[0] == '-' {
			sign = -1
		}
	}
	start := i
	for ; i < len(text) && text[i]-'0' <= 9; i++ {
		exponent = min(exponent*10+int(text[i]-'0'), maxExponent)
	}
	if i == start {
		return 0, 0
	}
	return sign * exponent, i
}

// The errors of [Decimal.Fixed].
var (
	ErrPlaces = errors.New("too many decimal places")
	ErrRange  = errors.New("out of range")
)

// Fixed returns d in units of its last of so many places. The result is exact
// and strictly between ±MaxInt64, or there is an error.
func (d Decimal) Fixed(places int) (int64, error) {
	n, shift := d.Digits, d.Exponent+places
	for ; shift > 0 && n != 0; shift-- {
		if n > math.MaxInt64/10 {
			return 0, ErrRange
		}
		n *= 10
	}
	switch {
	case shift < 0:
		return 0, ErrPlaces
	case n >= math.MaxInt64:
		return 0, ErrRange
	case d.Rounded:
		return 0, ErrPlaces
	case d.Negative:
		return -int64(n), nil
	}
	return int64(n), nil
}

// Float returns d to within a few units in the last place.
func (d Decimal) Float() float64 {
	f := float64(d.Digits)
	if d.Exponent < 0 {
		f /= math.Pow10(-d.Exponent)
	} else {
		f *= math.Pow10(d.Exponent)
	}
	if d.Negative {
		return -f
	}
	return f
}

// Saturated reports whether the exponent was too large to keep.
func (d Decimal) Saturated() bool { return max(d.Exponent, -d.Exponent) > maxExponent/2 }
