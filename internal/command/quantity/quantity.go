// Package quantity reads the numbers, sizes and durations of a command line.
// They are decimal whatever they start with, and one that people in different
// countries would read differently is refused. An error gives only the cause.
package quantity

import (
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
)

var (
	errComma = errors.New("a comma may mark decimals or thousands: write decimals with a point, and thousands with no separator")
	errRange = errors.New("it is out of range")
)

// Int reads a whole number. Underscores may stand between its digits.
func Int(text string) (int, error) {
	n, err := strconv.ParseInt(withoutUnderscores(text), 10, 0)
	return int(n), wholeError(text, err)
}

// Uint64 is like [Int], for a number that is not negative.
func Uint64(text string) (uint64, error) {
	if n, err := Int(text); err == nil && n < 0 {
		return 0, errors.New("it must not be negative")
	}
	n, err := strconv.ParseUint(strings.TrimPrefix(withoutUnderscores(text), "+"), 10, 64)
	return n, wholeError(text, err)
}

func withoutUnderscores(text string) string {
	if strings.Contains(text, "_") && matches(`^[-+]?\d+(_\d+)+$`, text) {
		return strings.ReplaceAll(text, "_", "")
	}
	return text
}

func wholeError(text string, err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, strconv.ErrRange):
		return errRange
	case strings.Contains(text, ","):
		return errors.New("a comma may mark decimals or thousands: write a whole number with no separator")
	case strings.Contains(text, "."):
		return errors.New("a point may mark decimals or thousands: write a whole number with no separator")
	}
	return errors.New("write a whole number in decimal digits")
}

// Size reads a positive number of bytes, such as 500MB or 1.5GiB.
func Size(text string) (int64, error) {
	// Two commas or more can only mark thousands.
	if strings.Contains(text, ",") && !matches(`^[1-9]\d{0,2}(,\d{3}){2,}[^\d,]*$`, text) {
		return 0, errComma
	}
	size, err := humanize.ParseBytes(text)
	switch {
	case err != nil:
		return 0, errors.New("write a decimal number and a unit, below 8EiB")
	case strings.Contains(text, ".") && matches(`^[\d.]+\s*[bB]?\s*$`, text):
		return 0, errors.New("a point may mark decimals or thousands: write bytes as a whole number, or add a unit")
	case size == 0 || size > math.MaxInt64:
		return 0, errRange
	}
	return int64(size), nil
}

// Duration reads what [time.ParseDuration] does.
func Duration(text string) (time.Duration, error) {
	d, err := time.ParseDuration(text)
	switch {
	case err == nil:
		return d, nil
	case strings.Contains(text, ","):
		return 0, errComma
	case matches(`^[-+]?([\d.]+([num]?s|m|h))*[\d.]+$`, text):
		return 0, errors.New("a number has no unit: write ms, s, m or h after it")
	}
	return 0, errors.New("write a duration such as 500ms, 1.5s or 1h30m, below 290 years")
}

// Share reads a share of a whole that is not negative, such as 0.015 or 1.5%.
func Share(text string) (float64, error) {
	if strings.Contains(text, ",") {
		return 0, errComma
	}
	if !matches(`^(\d+\.?\d*|\.\d+)([eE]-?\d+)?%?$`, text) {
		return 0, errors.New("write a decimal number that is not negative")
	}
	number, percent := strings.CutSuffix(text, "%")
	share, err := strconv.ParseFloat(number, 64)
	switch {
	case err != nil:
		return 0, errRange
	case percent:
		return share / 100, nil
	case share >= 1:
		return 0, errors.New("it may mean a share or a percentage: write % after a percentage")
	}
	return share, nil
}

// matches compiles its pattern on each call, so that only unusual text pays.
func matches(pattern, text string) bool { return regexp.MustCompile(pattern).MatchString(text) }
