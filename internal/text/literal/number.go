package literal

import (
	"math"
	"strconv"
	"strings"
)

// Inf stands for infinity. Every number of smaller magnitude is finite.
const Inf = math.MaxInt64

// Scale is a kind of number: from Least to Most, counted in units of the last
// of its decimal places.
type Scale struct {
	Places      int
	Least, Most int64
}

// Scan reads a number exactly.
func (s Scale) Scan(l Literal) int64 {
	n, exact := l.fixed(s.Places)
	switch {
	case !exact && s.Places == 0:
		l.Failf("%.40s is not a whole number", l.text)
	case !exact:
		l.Failf("%.40s has more than the carrier's %d decimal places", l.text, s.Places)
	case n < s.Least || n > s.Most:
		l.Failf("%.40s is outside the carrier, which runs from %s to %s", l.text, s.Format(s.Least), s.Format(s.Most))
	default:
		return n
	}
	return s.Least
}

// Format returns the literal of a number.
func (s Scale) Format(n int64) string {
	text := FormatInteger(n)
	if n == Inf || n == -Inf {
		return text
	}
	digits, negative := strings.CutPrefix(text, "-")
	digits = strings.Repeat("0", max(s.Places+1-len(digits), 0)) + digits
	point := len(digits) - s.Places
	text = strings.TrimSuffix(digits[:point]+"."+strings.TrimRight(digits[point:], "0"), ".")
	if negative {
		return "-" + text
	}
	return text
}

// Put appends the literal of a number.
func (s Scale) Put(buf []byte, n int64) []byte { return append(buf, s.Format(n)...) }

// FormatInteger returns the literal of an integer.
func FormatInteger(n int64) string {
	switch n {
	case Inf:
		return `"inf"`
	case -Inf:
		return `"-inf"`
	}
	return strconv.FormatInt(n, 10)
}

// Integer reads a whole number from least to most.
func (l Literal) Integer(least, most int64) int64 {
	n, exact := l.fixed(0)
	if !exact {
		l.Failf("%.40s is not a whole number", l.text)
	}
	if n < least || n > most {
		l.Failf("%.40s is outside the carrier, which runs from %s to %s", l.text, FormatInteger(least), FormatInteger(most))
		return least
	}
	return n
}

// decimal reads a number as sign × digits × 10^exponent, with no zero at
// either end of the digits. The digits of an infinity are "inf".
func (l Literal) decimal() (sign int64, digits string, exponent int) {
	word, negative := strings.CutPrefix(strings.ToLower(l.word()), "-")
	if sign = -1; !negative {
		sign, word = 1, strings.TrimPrefix(word, "+")
	}
	if word == "inf" || word == ".inf" || word == "infinity" {
		return sign, "inf", 0
	}
	mantissa, power, scientific := strings.Cut(word, "e")
	whole, fraction, _ := strings.Cut(mantissa, ".")
	all := whole + fraction
	shift, err := strconv.ParseInt(power, 10, 30)
	switch {
	case strings.Contains(word, ",") && strings.Trim(word, "0123456789,.") == "":
		l.Failf("%.40s has a comma: write a decimal point, and no thousands separator", l.text)
	case all == "" || strings.Trim(all, "0123456789") != "" || scientific && err != nil:
		l.Failf("want a number, not %.40s", l.text)
	default:
		digits = strings.TrimRight(all, "0")
		exponent = int(shift) + len(whole) - len(digits)
	}
	return sign, strings.TrimLeft(digits, "0"), exponent
}

// fixed reads a number in units of the last of so many decimal places. It
// rounds to the nearest unit, and reports whether that lost nothing.
func (l Literal) fixed(places int) (n int64, exact bool) {
	sign, digits, exponent := l.decimal()
	size := len(digits) + exponent + places
	switch {
	case digits == "inf":
		return sign * Inf, true
	case digits == "" || size < 0:
		return 0, digits == ""
	}
	var units uint64
	for i := range min(size, 19) {
		if units *= 10; i < len(digits) {
			units += uint64(digits[i] - '0')
		}
	}
	if size < len(digits) && digits[size] >= '5' {
		units++
	}
	if size > 19 || units >= Inf {
		l.Failf("%.40s is too large: a finite number has at most %d units", l.text, int64(Inf-1))
		return 0, true
	}
	return sign * int64(units), size >= len(digits)
}

// Probability reads a probability as its logarithm to base 10, in units of 1e-9.
func (l Literal) Probability() int64 {
	if strings.HasPrefix(l.text, "{") {
		log, _ := l.Parts("log10")[0].fixed(9)
		return log
	}
	sign, digits, exponent := l.decimal()
	switch {
	case digits == "":
		return -Inf
	case sign < 0:
		l.Failf("%.40s is negative, and so not a probability", l.text)
		return 0
	case digits == "inf":
		return Inf
	}
	// The exponent is kept apart, because it may be too large for a float.
	mantissa, _ := strconv.ParseFloat("0."+digits, 64)
	return LogUnits(mantissa) + int64(exponent+len(digits))*1e9
}

// LogUnits returns the logarithm of p ≥ 0 to base 10, in units of 1e-9.
func LogUnits(p float64) int64 {
	switch {
	case p == 0:
		return -Inf
	case math.IsInf(p, 1):
		return Inf
	}
	return int64(math.Round(math.Log10(p) * 1e9))
}

// FormatProbability returns the literal of a probability, given its logarithm.
func FormatProbability(log int64) string {
	return `{"log10":` + Scale{Places: 9}.Format(log) + "}"
}

// AppendProbability appends the literal of a probability, given its logarithm.
func AppendProbability(buf []byte, log int64) []byte { return append(buf, FormatProbability(log)...) }
