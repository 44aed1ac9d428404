package uai

import (
	"fmt"
	"io"

	"github.com/monoidgen/monoidgen/internal/content"
	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/solvers/formats/internal/scan"
)

type word struct {
	number uint64
	line   int
}

// ReadEvidence pins the variables that an evidence file observes. The file has
// a count and that many pairs, and may start with a sample count of 1. An empty
// file observes nothing.
func ReadEvidence(b *content.Builder, file string, text io.Reader) error {
	s := newScanner(file, text)
	var words []word
	for _, more := s.Peek(); more; _, more = s.Peek() {
		n, ok := s.Uint()
		if !ok {
			return s.Unexpected("a whole number", "the evidence")
		}
		if err := b.Charge(48); err != nil {
			return s.Here(err)
		}
		words = append(words, word{n, s.Line()})
	}
	if err := s.Err(); err != nil {
		return s.Here(err)
	}
	pairs, err := observations(s, words)
	if err != nil {
		return err
	}
	observed := make(map[uint64]uint64, len(pairs)/2)
	for ; len(pairs) > 0; pairs = pairs[2:] {
		x, v, line := pairs[0].number, pairs[1].number, pairs[0].line
		if x >= uint64(len(b.Variables)) {
			return s.ErrorAt(line, fmt.Errorf("there is no variable %d: %s has %d, from 0", x, b.Name, len(b.Variables)))
		}
		if size := b.Variables[x].Size; v >= uint64(size) {
			return s.ErrorAt(line, fmt.Errorf("variable %d has no value %d: its values are 0 to %d", x, v, size-1))
		}
		if old, repeated := observed[x]; repeated && old != v {
			return s.ErrorAt(line, fmt.Errorf("variable %d is repeated, with the values %d and %d", x, old, v))
		}
		observed[x] = v
		b.Pins = append(b.Pins, rule.Pin{Variable: int(x), Value: int(v)})
	}
	b.Evidence = file
	return nil
}

// observations returns the words of the variable-value pairs. The plain dialect
// has an odd number of words, and the counted one with one sample an even one.
func observations(s *scan.Scanner, words []word) ([]word, error) {
	if len(words) == 0 {
		return nil, nil
	}
	first := words[0]
	switch {
	case holds(words, 1):
		return words[1:], nil
	case first.number == 1 && holds(words[1:], 1):
		return words[2:], nil
	case first.number > 1 && holds(words[1:], first.number):
		return nil, s.ErrorAt(first.line, fmt.Errorf("the evidence has %d samples, and only one can be solved at a time", first.number))
	}
	if first.number == 1 && len(words)%2 == 0 && len(words) > 4 {
		words = words[1:]
	}
	count, found := words[0].number, uint64(len(words)-1)
	if count > found/2 {
		return nil, s.Errorf("the file ends inside the evidence: it announces %d variable-value pairs and has %d words for them", count, found)
	}
	return nil, s.ErrorAt(words[1+2*count].line, fmt.Errorf("%d words are left over after the %d variable-value pairs that the evidence announces", found-2*count, count))
}

// holds reports whether words are exactly so many samples, each a count and
// that many pairs.
func holds(words []word, samples uint64) bool {
	for range samples {
		if len(words) == 0 || words[0].number > uint64(len(words)-1)/2 {
			return false
		}
		words = words[1+2*words[0].number:]
	}
	return len(words) == 0
}
