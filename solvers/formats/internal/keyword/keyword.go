// Package keyword builds the functions that wcsp and cfn files give by a
// keyword and parameters. Their meanings are those of the toulbar2 manual.
package keyword

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/monoidgen/monoidgen/internal/content"
	"github.com/monoidgen/monoidgen/internal/rule"
)

// Params yields a function's parameters, in the manual's order. Each method
// takes the parameter's name, and returns an error that has a position.
type Params interface {
	// Int reads a whole number.
	Int(name string) (int64, error)
	// Penalty reads a cost that is not negative, or content.Forbidden.
	Penalty(name string) (int64, error)
	// Word reads a word.
	Word(name string) (string, error)
	// Refuse gives a position to an error. It returns nil for nil.
	Refuse(err error) error
}

// Functions adds keyword functions to the content.
type Functions struct {
	b      *content.Builder
	tables map[arithmetic]int
}

// New returns a builder of the keyword functions of b.
func New(b *content.Builder) *Functions { return &Functions{b: b} }

// Add reads the parameters of a keyword function and adds it.
func (f *Functions) Add(name string, scope []int, keyword string, p Params) error {
	switch lower := strings.ToLower(keyword); lower {
	case ">=", ">", "<=", "<", "=", "disj", "sdisj":
		return f.addArithmetic(name, scope, lower, p)
	case "salldiff":
		return f.addAllDifferent(name, scope, p)
	case "knapsack":
		return f.addKnapsack(name, scope, p)
	}
	return p.Refuse(fmt.Errorf("the keyword function %s is not supported: the supported ones are >=, >, <=, <, =, disj, sdisj, salldiff and knapsack", content.Quote(keyword)))
}

func (f *Functions) addAllDifferent(name string, scope []int, p Params) error {
	metric, err := p.Word("metric")
	if err != nil {
		return err
	}
	metric = strings.ToLower(metric)
	if !slices.Contains([]string{"var", "dec", "decbi"}, metric) {
		return p.Refuse(fmt.Errorf("salldiff has no metric %s: it takes var, dec or decbi", content.Quote(metric)))
	}
	penalty, err := p.Penalty("cost")
	if err != nil {
		return err
	}
	table := f.b.AddTable(content.Table{Rule: &rule.Distinct{}, Values: []int64{penalty}})
	if metric == "var" || penalty >= f.b.Cutoff {
		return p.Refuse(f.b.AddFunction(name, scope, table))
	}
	// The other metrics count the pairs that are equal.
	for i, x := range scope {
		for _, y := range scope[i+1:] {
			if err := f.b.AddFunction(name, f.b.Ints.Copy([]int{x, y}), table); err != nil {
				return p.Refuse(err)
			}
		}
	}
	return nil
}

func (f *Functions) addKnapsack(name string, scope []int, p Params) error {
	capacity, err := p.Int("capacity")
	if err != nil {
		return err
	}
	sum := &rule.Sum{Min: capacity, Max: rule.NoMax}
	for k, x := range scope {
		v := &f.b.Variables[x]
		if v.Size > 2 {
			return p.Refuse(fmt.Errorf("knapsack needs 0/1 variables, but %s has %d values", v.Name, v.Size))
		}
		weight, err := p.Int("weights")
		if err != nil {
			return err
		}
		if v.Size == 2 && weight != 0 {
			sum.Terms = append(sum.Terms, rule.Term{Position: int32(k), Value: 1, Weight: weight})
		}
	}
	if !sum.InRange() {
		return p.Refuse(errors.New("the capacity or the sum of the weights is beyond the limit of 2^60"))
	}
	if err := f.b.Charge(2 * sum.Bytes()); err != nil {
		return p.Refuse(err)
	}
	return p.Refuse(f.b.AddFunction(name, scope, f.b.AddTable(content.Table{Rule: sum, Values: []int64{content.Forbidden}})))
}
