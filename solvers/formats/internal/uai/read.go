// Package uai reads the UAI competition's format for Markov and Bayesian
// contents, its variant LG, and their evidence files.
package uai

import (
	"fmt"
	"io"
	"math"

	"github.com/monoidgen/monoidgen/internal/content"
	"github.com/monoidgen/monoidgen/solvers/formats/internal/scan"
)

// perDecade is the cost of a factor of 1/10.
const perDecade = 1_000_000_000

type reader struct {
	*scan.Scanner
	b         *content.Builder
	logs      bool
	functions uint64
	scope     []int

	// Models repeat their numbers, and a logarithm costs more than a look-up.
	memo [512]struct {
		digits uint64
		log    int64
	}
}

// Read reads a model into b. With logs, its entries are natural logarithms.
func Read(b *content.Builder, text io.Reader, logs bool) error {
	r := &reader{Scanner: newScanner(b.Name, text), b: b, logs: logs}
	b.Scale, b.Signed = content.Probabilities(), true
	if err := r.header(); err != nil {
		return err
	}
	for f := range int(r.functions) {
		if err := r.readScope(f); err != nil {
			return err
		}
	}
	for f := range b.Functions {
		if err := r.table(f); err != nil {
			return err
		}
	}
	return r.End(fmt.Sprintf("the %d tables that the header announces", r.functions))
}

// newScanner skips comments, which the format's definition does not have but
// several of its writers add.
func newScanner(file string, text io.Reader) *scan.Scanner {
	s := scan.New(file, text, "", "")
	s.SkipHashComments()
	s.SkipSlashComments()
	return s
}

func (r *reader) header() error {
	if !r.Keyword("MARKOV") && !r.Keyword("BAYES") {
		return r.Unexpected("MARKOV or BAYES", "the header")
	}
	variables, ok := r.Uint()
	if !ok {
		return r.Unexpected("the number of variables", "the header")
	}
	if err := r.b.CheckCounts(variables, 0); err != nil {
		return r.Here(err)
	}
	for x := range variables {
		size, ok := r.Uint()
		if !ok {
			return r.Unexpected(fmt.Sprintf("size %d of %d", x+1, variables), "the domain sizes")
		}
		if err := r.b.AddVariable("", int64(min(size, math.MaxInt64)), nil); err != nil {
			return r.Here(err)
		}
	}
	if r.functions, ok = r.Uint(); !ok {
		return r.Unexpected("the number of functions", "the header")
	}
	if err := r.b.CheckCounts(0, r.functions); err != nil {
		return r.Here(err)
	}
	return r.Here(r.b.NameVariables(0))
}

func (r *reader) part(what string, f int) string {
	return fmt.Sprintf("%s %d of %d", what, f+1, r.functions)
}

func (r *reader) readScope(f int) error {
	variables := uint64(len(r.b.Variables))
	arity, ok := r.Uint()
	if !ok {
		return r.Unexpected("its size", r.part("scope", f))
	}
	if arity > variables {
		return r.Errorf("%s: its size is %d, but there are %d variables", r.part("scope", f), arity, variables)
	}
	r.scope = r.scope[:0]
	for range arity {
		x, ok := r.Uint()
		if !ok {
			return r.Unexpected("a variable's index", r.part("scope", f))
		}
		if x >= variables {
			return r.Errorf("%s: there is no variable %d: they are 0 to %d", r.part("scope", f), x, variables-1)
		}
		r.scope = append(r.scope, int(x))
	}
	scope, err := r.b.Scope(r.scope)
	if err == nil {
		err = r.b.AddFunction("", scope, 0) // Its table comes later.
	}
	if err != nil {
		return r.Errorf("%s: %w", r.part("scope", f), err)
	}
	return nil
}

func (r *reader) table(f int) error {
	announced, ok := r.Uint()
	if !ok {
		return r.Unexpected("its size", r.part("table", f))
	}
	scope := r.b.Functions[f].Scope
	if size := r.b.File.Entries(scope); size <= content.MaxEntries && announced != uint64(size) {
		return r.Errorf("%s: it announces %d entries, but its scope has %d assignments", r.part("table", f), announced, size)
	}
	values, size, err := r.b.Dense(scope)
	if err != nil {
		return r.Errorf("%s: %w", r.part("table", f), err)
	}
	for range size {
		cost, err := r.entry(f)
		if err != nil {
			return err
		}
		values = r.b.Append(values, size, cost)
	}
	r.b.Functions[f].Table = r.b.AddDense(values)
	return nil
}

func (r *reader) entry(f int) (int64, error) {
	d, ok := r.Decimal()
	switch {
	case !ok && r.logs && (r.Keyword("-inf") || r.Keyword("-infinity")):
		return content.Forbidden, nil
	case !ok:
		return 0, r.Unexpected("a number", r.part("table", f))
	case r.logs:
		return r.fromLog(d, f)
	case d.Digits == 0:
		return content.Forbidden, nil
	case d.Negative:
		return 0, r.Errorf("%s: a probability is negative; if the file holds logarithms, its format is LG", r.part("table", f))
	case d.Saturated():
		return 0, r.Errorf("%s: a number's exponent is out of range", r.part("table", f))
	}
	// Digits and exponent are taken apart, so nothing underflows and powers of
	// ten are exact.
	memo := &r.memo[d.Digits*0x9e3779b97f4a7c15>>55]
	if memo.digits != d.Digits {
		memo.digits, memo.log = d.Digits, int64(math.Log(float64(d.Digits))*(perDecade/math.Ln10)+0.5)
	}
	return -memo.log - int64(d.Exponent)*perDecade, nil
}

func (r *reader) fromLog(d scan.Decimal, f int) (int64, error) {
	cost := math.Round(d.Float() * (-perDecade / math.Ln10))
	if math.Abs(cost) >= 1<<62 {
		return 0, r.Errorf("%s: a logarithm is beyond the limit of 1e10; write -inf to forbid", r.part("table", f))
	}
	return int64(cost), nil
}
