// Package dimacs reads the cnf format and both kinds of wcnf.
package dimacs

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/monoidgen/monoidgen/internal/content"
	"github.com/monoidgen/monoidgen/solvers/formats/internal/scan"
)

type reader struct {
	*scan.Scanner
	b *content.Builder

	weighted           bool
	top                top
	variables, clauses uint64 // as announced or, with no header, as seen

	scope []int
	tuple []int32 // the values that falsify the clause
	// position[x] is the index of x in scope, if it is there.
	position []int32
}

// Read reads a file into b. Its header says whether clauses have weights. It
// may do without one only if weighted is set.
func Read(b *content.Builder, text io.Reader, weighted bool) error {
	r := &reader{Scanner: scan.New(b.Name, text, "", ""), b: b, weighted: weighted, top: top{whole: math.MaxInt64}}
	r.SkipHashComments()
	if err := r.header(); err != nil {
		return err
	}
	for r.more() {
		if !b.Open && uint64(len(b.Functions)) == r.clauses {
			return r.End(fmt.Sprintf("the %d clauses that the header announces", r.clauses))
		}
		if err := r.clause(); err != nil {
			return err
		}
	}
	if !b.Open && uint64(len(b.Functions)) < r.clauses {
		return r.Errorf("the file ends after %d of the %d clauses that the header announces", len(b.Functions), r.clauses)
	}
	if err := r.trailer(); err != nil {
		return err
	}
	if err := b.AddBooleans(int(r.variables)); err != nil {
		return r.Here(err)
	}
	return r.Here(b.NameVariables(1))
}

// trailer skips a % and all that follows, so that a fault in the packing still
// shows. With no header to count the clauses, a % that may be meant as a comment
// must not hide any.
func (r *reader) trailer() error {
	line := r.Line()
	doubtful := r.b.Open && (len(r.b.Functions) == 0 || len(bytes.TrimSpace(r.RestOfLine())) > 1)
	for _, more := r.Peek(); more; _, more = r.Peek() {
		if doubtful && r.startsClauses() {
			return r.ErrorAt(line, errors.New("% ends the file, but clauses follow it; a comment starts with c"))
		}
		r.SkipLine()
	}
	return r.Here(r.Err())
}

func (r *reader) startsClauses() bool {
	weight, _ := scan.ParseDecimal(r.Ahead())
	return weight.Digits != 0 || r.Keyword("h") || r.Keyword("p")
}

// more skips comments, and reports whether a word follows.
func (r *reader) more() bool {
	for {
		c, more := r.Peek()
		if c|0x20 != 'c' {
			return more && c != '%'
		}
		r.SkipLine()
	}
}

func (r *reader) header() error {
	_, text := r.Peek()
	r.more()
	if !r.Keyword("p") {
		if !r.weighted || !text {
			return r.Unexpected(`"p cnf" or "p wcnf"`, "the header")
		}
		r.b.Open = true
		return nil
	}
	if r.weighted = r.Keyword("wcnf"); !r.weighted && !r.Keyword("cnf") {
		return r.Unexpected("cnf or wcnf", "the header")
	}
	var ok bool
	if r.variables, ok = r.Uint(); !ok {
		return r.Unexpected("the number of variables", "the header")
	}
	if r.clauses, ok = r.Uint(); !ok {
		return r.Unexpected("the number of clauses", "the header")
	}
	line := r.Line()
	if r.weighted && r.more() && r.Line() == line {
		if err := r.readTop(); err != nil {
			return err
		}
	}
	// Only a whole clause may share the line: a lone number would join the first.
	if r.more() && r.Line() == line && !slices.Contains(strings.Fields(string(r.RestOfLine())), "0") && len(r.RestOfLine()) < scan.MaxWord {
		return r.End("the header")
	}
	return r.ErrorAt(line, r.b.CheckCounts(r.variables, r.clauses))
}

func (r *reader) part() string {
	if r.b.Open {
		return fmt.Sprintf("clause %d", len(r.b.Functions)+1)
	}
	return fmt.Sprintf("clause %d of %d", len(r.b.Functions)+1, r.clauses)
}

func (r *reader) clause() error {
	weight, err := r.weight()
	if err != nil {
		return err
	}
	r.scope, r.tuple = r.scope[:0], r.tuple[:0]
	always := false
	for {
		literal, ok := r.Int()
		if !ok && r.more() {
			literal, ok = r.Int() // There may have been a comment.
		}
		if !ok {
			return r.Unexpected("a literal, or 0 to end the clause", r.part())
		}
		if literal == 0 {
			break
		}
		both, err := r.add(literal)
		if err != nil {
			return r.Errorf("%s: %w", r.part(), err)
		}
		always = always || both
	}
	if always {
		// The clause is kept as a constant, so that later ones keep their numbers.
		r.scope, r.tuple, weight = r.scope[:0], r.tuple[:0], 0
	}
	return r.Here(r.b.AddFunction("", r.b.Ints.Copy(r.scope), r.b.AddClause(r.tuple, weight)))
}

// add adds a literal to the clause, and reports whether that has its negation.
func (r *reader) add(literal int64) (both bool, err error) {
	number, falsifier := literal, int32(0)
	if literal < 0 {
		number, falsifier = -literal, 1
	}
	if uint64(number) > r.variables {
		if !r.b.Open {
			return false, fmt.Errorf("there is no variable %d: the header announces %d", number, r.variables)
		}
		if number > content.MaxVariables {
			return false, fmt.Errorf("variable %d is beyond the limit of %d variables", number, content.MaxVariables)
		}
		r.variables = uint64(number)
	}
	x := int(number - 1)
	if missing := x + 1 - len(r.position); missing > 0 {
		if err := r.b.Charge(8 * int64(missing)); err != nil {
			return false, err
		}
		r.position = append(r.position, make([]int32, missing)...)
	}
	if k := int(r.position[x]); k < len(r.scope) && r.scope[k] == x {
		return r.tuple[k] != falsifier, nil
	}
	r.position[x] = int32(len(r.scope))
	r.scope, r.tuple = append(r.scope, x), append(r.tuple, falsifier)
	return false, r.b.Charge(4)
}
