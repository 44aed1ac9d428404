package cplex

import (
	"io"
	"strconv"
	"strings"

	"github.com/monoidgen/monoidgen/internal/content"
	"github.com/monoidgen/monoidgen/solvers/formats/internal/out"
)

// Some readers take no name of over 100 bytes, and no line of over 255.
const (
	longestWord = 32
	fullLine    = 100
)

// plain returns the start of a name, with _ for all but ASCII letters and digits.
func plain(name string) string {
	word := strings.Map(func(c rune) rune {
		if 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9' {
			return c
		}
		return '_'
	}, name)
	return word[:min(len(word), longestWord)]
}

// names counts how often each word has been asked for.
type names map[string]int

// take returns a plain word for a name, which it has not returned before.
func (taken names) take(name string) string {
	word := plain(name)
	for taken[word] > 0 {
		taken[word]++
		word = plain(name) + "_" + strconv.Itoa(taken[word])
	}
	taken[word] = 1
	return word
}

// Write writes the program.
func (m *Program) Write(to io.Writer) error {
	w := out.New(to)
	if m.File.Scale.Maximize {
		w.Text("Maximize\n")
	} else {
		w.Text("Minimize\n")
	}
	m.writeSum(w, "total", m.objectiveTerms(), m.File.Scale)
	w.Text("\nSubject To\n")
	for _, r := range m.rows {
		m.writeSum(w, r.name, r.terms, content.Scale{})
		w.Text(" ", r.relation, " ")
		w.Int(r.number, "\n")
	}
	w.Text("Binaries\n")
	for _, name := range m.columns[:m.one+1] {
		w.Text(" ", name, "\n")
	}
	w.Text("End\n")
	return w.Flush()
}

// writeSum writes a named sum, whose multiples are costs in a scale.
func (m *Program) writeSum(w out.Writer, name string, terms []term, scale content.Scale) {
	if len(terms) == 0 {
		terms = []term{{m.one, 0}}
	}
	w.Text(" ", name, ":")
	width := len(name)
	var room [32]byte
	for _, t := range terms {
		if width > fullLine {
			w.Text("\n ")
			width = 0
		}
		number, sign := scale.AppendNumber(room[:0], t.times), " + "
		if number[0] == '-' {
			number, sign = number[1:], " - "
		}
		w.Text(sign)
		if string(number) != "1" {
			w.Bytes(append(number, ' '))
		}
		w.Text(m.columns[t.column])
		width += len(sign) + len(number) + 1 + len(m.columns[t.column])
	}
}
