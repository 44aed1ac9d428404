package literal

import (
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

// agree checks the short readers and writers against those for any number.
func agree(t *testing.T, text string) (accepted bool) {
	t.Helper()
	scale := Scale{Most: Inf}
	orForbidden := func(read func(Literal) int64) func(Literal) int64 {
		return func(l Literal) int64 {
			if l.Forbidden() {
				return Inf
			}
			return read(l)
		}
	}
	want, wantErr := Parse("T", text, orForbidden(scale.Scan))
	integer, integerErr := Parse("T", text, orForbidden(func(l Literal) int64 { return l.Integer(0, Inf) }))
	natural, naturalErr := Parse("T", text, Literal.Natural)
	if integer != want || int64(natural) != want || (integerErr == nil) != (wantErr == nil) || (naturalErr == nil) != (wantErr == nil) {
		t.Fatalf("%s: a natural is %d (%v) and an integer %d (%v), want %d (%v)", text, natural, naturalErr, integer, integerErr, want, wantErr)
	}
	if got := FormatNatural(natural); got != scale.Format(want) {
		t.Fatalf("%s is written as %s, want %s", text, got, scale.Format(want))
	}
	return wantErr == nil
}

func TestNaturalsReadAsOtherNumbersDo(t *testing.T) {
	pieces := []string{
		"0", "0", "1", "25", "000", ".", ".", "e", "E", "e-", "+", "-", "18", "19", "536870912", "_", ",", "x", " ",
		"inf", "Infinity", "Forbidden", "922337203685477580", "6", "7", "8", strings.Repeat("0", 25),
	}
	r, accepted := rand.New(rand.NewPCG(1, 2)), 0
	for range 20000 {
		var word string
		for range r.IntN(6) {
			word += pieces[r.IntN(len(pieces))]
		}
		agree(t, word)
		if agree(t, strconv.Quote(word)) {
			accepted++
		}
	}
	if accepted < 1000 {
		t.Errorf("only %d words were numbers", accepted)
	}
}

func FuzzNatural(f *testing.F) {
	for _, text := range []string{"1.5e3", `"-0"`, `"+.INF"`, `"\u0031"`, "9223372036854775806", "null", "[1]"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) { agree(t, text) })
}

func TestFaultsSayWhereAndWhy(t *testing.T) {
	for text, want := range map[string]string{
		"[1,":                     `invalid T: "[1," is not JSON`,
		"[1]":                     "invalid T: want 2 parts (A, B)",
		"null":                    "invalid T: want 2 parts (A, B)",
		`{"a":1,"A":2}`:           `invalid T: the key "A" is repeated`,
		`{"C":1}`:                 `invalid T: unknown key "C": want one of A, B`,
		`[0.5,-1]`:                "invalid T: A: 0.5 is not a whole number",
		`{"b":-1}`:                "invalid T: B: -1 is outside the carrier",
		`[0,9223372036854775807]`: "invalid T: B: 9223372036854775807 is outside the carrier",
		`["1,5",0]`:               "invalid T: A: want a number, in digits with no comma",
	} {
		_, err := Parse("T", text, func(l Literal) uint64 {
			parts := l.Parts("A", "B")
			return parts[0].Natural() + parts[1].Natural()
		})
		if err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}
