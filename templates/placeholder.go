package templates

import (
	"unique"

	"github.com/monoidgen/monoidgen/internal/text/literal"
)

// Nothing in this file is copied: generated code has its own version of each
// declaration. These make a real algebra, so that the templates can be tested.

// valueType is a pair of natural costs under the Pareto order.
type valueType struct{ x, y uint64 }

// omegaType is an infinite tuple of levelType.
type omegaType struct{ prefix, cycle unique.Handle[levelCell] }

type levelType = valueType

// partType is one part of a value: a set of two members, under union.
type partType uint8

const partBottom partType = 3

const memberBits = 4

func partCombine(a, b partType) partType  { return a | b }
func partResidual(a, b partType) partType { return a &^ b }

const (
	valueName = "valueType"
	sumCount  = 2
)

func valueIdentity() valueType { return valueType{} }
func valueTop() valueType      { return valueType{} }
func valueBottom() valueType   { return valueType{literal.Inf, literal.Inf} }
func levelIdentity() levelType { return valueIdentity() }
func levelTop() levelType      { return valueTop() }
func levelBottom() levelType   { return valueBottom() }

func quickCombine(a, b valueType) valueType {
	return valueType{min(a.x+b.x, literal.Inf), min(a.y+b.y, literal.Inf)}
}

func firstLeq(a, b valueType) bool  { return a.x >= b.x }
func secondLeq(a, b valueType) bool { return a.y >= b.y }

func (a valueType) Combine(b valueType) valueType {
	return valueType{addNat(a.x, b.x), addNat(a.y, b.y)}
}

func (a valueType) saturates(b valueType) bool {
	return natOverflows(a.x, b.x) || natOverflows(a.y, b.y)
}

func (a valueType) CombineChecked(b valueType) (valueType, bool) {
	return a.Combine(b), a.saturates(b)
}

func (a valueType) Residual(b valueType) valueType {
	return valueType{natResidual(a.x, b.x), natResidual(a.y, b.y)}
}

func (a valueType) Join(b valueType) valueType { return valueType{min(a.x, b.x), min(a.y, b.y)} }
func (a valueType) Leq(b valueType) bool       { return firstLeq(a, b) && secondLeq(a, b) }
func (a valueType) Better(b valueType) bool    { return a != b && b.Leq(a) }
func (a valueType) IsCollapsing() bool         { return a.x == literal.Inf || a.y == literal.Inf }

func (a valueType) String() string {
	return "[" + literal.FormatNatural(a.x) + "," + literal.FormatNatural(a.y) + "]"
}

func readValue(l literal.Literal) valueType {
	parts := l.Parts("x", "y")
	return valueType{parts[0].Natural(), parts[1].Natural()}
}

func readLevel(l literal.Literal) levelType { return readValue(l) }
func drawValue(c *choiceStream) valueType   { return valueType{c.natCost(), c.natCost()} }
func drawLevel(c *choiceStream) levelType   { return drawValue(c) }
func splitLevel(dst []int64, v levelType)   { dst[0], dst[1] = int64(v.x), int64(v.y) }
