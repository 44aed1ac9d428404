package literal

import (
	"slices"
	"strconv"
	"strings"
)

// An algebra whose only numbers are naturals takes this file in place of the
// readers in number.go. A test checks that both accept the same literals.

// Natural reads a natural cost. Any exact notation will do, such as 1.5e3.
func (l Literal) Natural() uint64 {
	word := strings.ToLower(l.word())
	if l.Forbidden() || slices.Contains([]string{"inf", ".inf", "infinity"}, strings.TrimPrefix(word, "+")) {
		return Inf
	}
	unsigned := strings.TrimLeft(word, "+-")
	mantissa, power, scientific := strings.Cut(unsigned, "e")
	whole, fraction, _ := strings.Cut(mantissa, ".")
	shift, badPower := strconv.ParseInt(power, 10, 30)
	digits := whole + fraction + strings.Repeat("0", 19) // More zeros would overflow.
	point := min(max(len(whole)+int(shift), 0), len(digits))
	n, tooLarge := strconv.ParseUint("0"+digits[:point], 10, 63)
	switch {
	case l.text == "": // A part that was left out costs nothing.
	case whole+fraction == "" || strings.Trim(digits, "0123456789") != "" || len(word) > len(unsigned)+1 || scientific && badPower != nil:
		l.Failf("want a number, in digits with no comma, not %.40s", l.text)
	case strings.Trim(digits[point:], "0") != "":
		l.Failf("%.40s is not a whole number", l.text)
	case tooLarge != nil || n == Inf || n > 0 && word[0] == '-':
		l.Failf("%.40s is outside the carrier, whose finite numbers run from 0 to %d", l.text, uint64(Inf-1))
	}
	return n
}

// FormatNatural returns the literal of a natural cost.
func FormatNatural(n uint64) string {
	if n == Inf {
		return `"inf"`
	}
	return strconv.FormatUint(n, 10)
}
