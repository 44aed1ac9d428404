package scan

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"
)

func digits(random *rand.Rand, most int) string {
	text := make([]byte, random.IntN(most+1))
	for i := range text {
		text[i] = "00123456789"[random.IntN(11)]
	}
	return string(text)
}

func TestDecimalsAgreeWithStrconvAndBigRat(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	maybe := func(texts ...string) string { return append(texts, "")[random.IntN(len(texts)+1)] }
	for range 20_000 {
		word := maybe("-", "+") + digits(random, 1+random.IntN(24)) + maybe("."+digits(random, 1+random.IntN(24))) +
			maybe(maybe("e", "E")+maybe("-", "+")+digits(random, 2))
		want, err := strconv.ParseFloat(word, 64)
		d, ok := ParseDecimal([]byte(word))
		if ok != (err == nil) || ok && math.Abs(d.Float()-want) > 1e-15*math.Abs(want) {
			t.Fatalf("%q: got %v, %v; want %v, %v", word, d.Float(), ok, want, err)
		}
		s := New("f", strings.NewReader("x "+word+strings.Repeat(" ", 30)), "", "")
		s.Word()
		if scanned, found := s.Decimal(); found != ok || ok && scanned != d {
			t.Fatalf("%q: scanned %v, %v; parsed %v, %v", word, scanned, found, d, ok)
		}
		if !ok {
			continue
		}
		places := random.IntN(19)
		exact, _ := new(big.Rat).SetString(word)
		exact.Mul(exact, new(big.Rat).SetFloat64(math.Pow10(places)))
		fits := exact.IsInt() && exact.Num().CmpAbs(big.NewInt(math.MaxInt64)) < 0
		if got, err := d.Fixed(places); fits != (err == nil) || fits && got != exact.Num().Int64() {
			t.Fatalf("%q to %d places: got %d, %v; want %s", word, places, got, err, exact)
		}
	}
}

func TestWordsAndLinesSurviveEveryBufferBoundary(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	var text strings.Builder
	var words []string
	var lines []int
	for line := 1; text.Len() < 10*bufferSize; {
		blanks := []string{" ", " ", " ", "\n", " \t\n\n", strings.Repeat(" ", random.IntN(40)*random.IntN(5)+1)}[random.IntN(6)]
		word := "1" + digits(random, 1+random.IntN(22)) + []string{"x", "", "", "", ""}[random.IntN(5)]
		line += strings.Count(blanks, "\n")
		words, lines = append(words, word), append(lines, line)
		text.WriteString(blanks + word)
	}
	s := New("f", iotest.DataErrReader(strings.NewReader(text.String()+strings.Repeat("\n", 3*bufferSize))), "", "")
	for i, word := range words {
		want, err := strconv.ParseUint(word, 10, 64)
		number := !strings.HasSuffix(word, "x")
		read := s.Uint
		if i%2 == 0 {
			want, read = min(want, math.MaxInt64), func() (uint64, bool) {
				n, ok := s.Int()
				return uint64(n), ok
			}
		}
		if got, ok := read(); ok != number || ok && got != want || !ok && string(s.Word()) != word || s.Line() != lines[i] {
			t.Fatalf("%s on line %d: got %d, %v on line %d (%v)", word, lines[i], got, ok, s.Line(), err)
		}
	}
	if got, want := s.Unexpected("more", "it").Error(), fmt.Sprintf("f:%d: the file ends inside it: expected more", lines[len(lines)-1]); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestCommentsSurviveEveryBufferBoundary(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	var text strings.Builder
	var lines []int
	for line := 1; text.Len() < 200*bufferSize; {
		body := strings.Repeat("7 *", random.IntN(1<<random.IntN(15)))
		comment := []string{"#" + body + "\n", "//" + body + "\n", "/*" + body + "\n*/", " /*/" + body + "*//**/"}[random.IntN(4)]
		line += strings.Count(comment, "\n")
		fmt.Fprint(&text, comment, "a/", len(lines))
		lines = append(lines, line)
	}
	s := New("f", iotest.HalfReader(strings.NewReader(text.String()+"# last")), "", "")
	s.SkipHashComments()
	s.SkipSlashComments()
	for i, line := range lines {
		if got := string(s.Word()); got != fmt.Sprint("a/", i) || s.Line() != line {
			t.Fatalf("word %d on line %d: got %q on line %d", i, line, got, s.Line())
		}
	}
	if err := s.End("it"); err != nil {
		t.Error(err)
	}
}

func TestAReadErrorIsNotTakenForTheEnd(t *testing.T) {
	s := New("f", iotest.TimeoutReader(strings.NewReader("1\n2")), "", "")
	s.Uint()
	s.Uint()
	if err := s.End("it"); !errors.Is(err, iotest.ErrTimeout) {
		t.Errorf("got %v", err)
	}
}
