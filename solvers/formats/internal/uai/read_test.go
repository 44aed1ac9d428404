package uai

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/monoidgen/monoidgen/internal/content"
)

func TestCostsAgreeWithPlainLogarithms(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	words := make([]string, 20_000)
	for i := range words {
		words[i] = strconv.FormatFloat(math.Pow(10, random.NormFloat64()*5), "eg"[i%2], 1+random.IntN(22), 64)
	}
	b := content.NewBuilder(t.Context(), "f", 1<<30)
	if err := Read(b, strings.NewReader(fmt.Sprintf("MARKOV 1 %d 1 1 0 %[1]d %s", len(words), strings.Join(words, " "))), false); err != nil {
		t.Fatal(err)
	}
	for i, word := range words {
		p, _ := strconv.ParseFloat(word, 64)
		if got, want := b.Tables[0].Values[i], -math.Log10(p)*1e9; math.Abs(float64(got)-want) > 0.5001 {
			t.Errorf("%s: got %d, want %f", word, got, want)
		}
	}
}
