package quantity

import (
	"fmt"
	"strings"
	"testing"
)

// check compares each text's value, or else a part of its error, with want.
func check[T any](t *testing.T, parse func(string) (T, error), cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		v := Value[T]{new(T), parse}
		if err := v.Set(text); err == nil && fmt.Sprint(v.Get()) != want || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, %v; want %s", text, v, err, want)
		}
	}
}

func TestWholeNumbers(t *testing.T) {
	cases := map[string]string{
		"010": "10", "08": "8", "+5": "5", "1_000": "1000", "0_10": "10",
		"1,000": "comma", "1.000": "point", "99999999999999999999": "out of range",
		"0x10": "decimal", "0b1": "decimal", "0o7": "decimal", "1e3": "decimal", "1 000": "decimal", "_1": "decimal", "": "decimal",
	}
	check(t, Int, cases)
	check(t, Uint64, cases)
	check(t, Int, map[string]string{"-010": "-10"})
	check(t, Uint64, map[string]string{"-1": "negative", "18446744073709551615": "18446744073709551615"})
}

func TestSizes(t *testing.T) {
	check(t, Size, map[string]string{
		"0.5GB": "500000000", "010MB": "10000000", "4 gib": "4294967296", "4096": "4096", "1,000,000": "1000000",
		"0,5GB": "comma", "1,000MB": "comma", "0,000,005GB": "comma", "1.000,5MB": "comma", "1,000,0005": "comma", "5GB,": "comma",
		"500.000": "point", "0": "out of range", "9EiB": "out of range",
		"1.000.000": "decimal number", "0x10": "decimal number", "-1GB": "decimal number", "1e9": "decimal number", "": "decimal number",
	})
}

func TestDurations(t *testing.T) {
	check(t, Duration, map[string]string{
		"010s": "10s", "1.5m": "1m30s", "0": "0s", "1,5s": "comma", "5": "no unit", "1m30": "no unit", "1:30": "such as", "0x10s": "such as",
	})
}
