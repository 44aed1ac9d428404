package gen

import (
	"fmt"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/monoidgen/monoidgen/internal/text/literal"
	"github.com/monoidgen/monoidgen/spec"
)

// numeric is a base whose values are numbers.
type numeric struct{ leaf }

// constant writes a number of the carrier.
func (n *numeric) constant(v int64) code {
	switch v {
	case literal.Inf:
		return id(n.u.lib.need("Inf"))
	case -literal.Inf:
		return jen.Op("-").Id(n.u.lib.need("Inf"))
	}
	return number(v)
}

// kind describes the carrier.
func (n *numeric) kind() string {
	b := n.base
	var text string
	switch b.Carrier {
	case spec.Probability:
		return "a probability, kept to 1e-9 in its logarithm"
	case spec.Nat:
		text = "a natural number or [" + n.u.name + "Inf]"
	case spec.Int:
		text = "an integer or ±[" + n.u.name + "Inf]"
	default:
		text = fmt.Sprintf("an integer from %d to %d", b.Min, b.Max)
	}
	if b.Places > 0 {
		text += fmt.Sprintf(", in units of %s", literal.Scale{Places: b.Places}.Format(1))
	}
	return text
}

func (n *numeric) invalid(_ *file, v code) (code, string) {
	test := op(v, "<", n.constant(n.base.Min))
	switch n.base.Carrier {
	case spec.Nat:
		return test, "must not be negative"
	case spec.Int:
		return test, "must not be below -" + n.u.name + "Inf"
	}
	return op(test, "||", op(v, ">", n.constant(n.base.Max))), fmt.Sprintf("must be from %d to %d", n.base.Min, n.base.Max)
}

// notation is the most that an algebra's numbers need of the code that reads
// them. One reader serves them all.
type notation uint8

const (
	naturals notation = iota
	integers
	decimals
)

// shareReader gives the part its reader, once its storage is known.
func (n *numeric) shareReader() {
	b, kind, needs := n.base, "Range", integers
	switch b.Carrier {
	case spec.Bool:
		kind, needs = "Bool", naturals
	case spec.Probability:
		kind = "Probability"
	case spec.Int:
		kind = "Int"
	case spec.Nat:
		if kind = "Nat"; !b.Maximize {
			needs = naturals
		}
	}
	if b.Places > 0 && b.Carrier != spec.Probability {
		kind, needs = "Decimal", decimals
	}
	n.u.notation = max(n.u.notation, needs)
	n.reader = n.share("Read", kind, fmt.Sprint(n.storage, b.Places, b.Min, b.Max, b.Maximize))
}

// scan reads a number of the carrier from the literal l.
func (n *numeric) scan() code {
	least, most := n.constant(n.base.Min), n.constant(n.base.Max)
	if n.u.notation < decimals {
		return n.u.invoke(id("l"), "Integer", least, most)
	}
	return n.u.invoke(n.scale(keyed("Least", least), keyed("Most", most)), "Scan", id("l"))
}

// scale writes the carrier's literal.Scale, with its places and the given fields.
func (n *numeric) scale(fields ...code) code {
	if n.base.Places > 0 {
		fields = append([]code{keyed("Places", number(n.base.Places))}, fields...)
	}
	return jen.Id(n.u.lib.need("Scale")).Values(fields...)
}

// format returns the literal of the field a, which holds the number v.
func (n *numeric) format(a, v code) code {
	switch {
	case n.u.notation == naturals:
		return n.u.call("FormatNatural", a)
	case n.base.Places == 0:
		return n.u.call("FormatInteger", v)
	}
	return n.u.invoke(n.scale(), "Format", v)
}

func (n *numeric) read(l code) code {
	if n.u.notation == naturals {
		return n.u.invoke(l, "Natural")
	}
	return n.leaf.read(l)
}

// declareScan adds the reader of p, unless the library has one.
func (n *numeric) declareScan(f *file, p part) {
	if n.u.notation != naturals {
		n.declareReader(f, p, ret(p.store(n.scan())))
	}
}

// summed is a part that the solvers see as one cost.
type summed interface {
	toCost(a code) code
	fromCost(cost code) code
}

// nat is the natural numbers under addition.
type nat struct{ numeric }

func newNat(l leaf) *nat {
	n := &nat{numeric{l}}
	n.fit(literal.Inf)
	n.public, n.sums, n.onlyBottomCollapses = "int64", 1, true
	n.about = n.kind() + ", added up; lower is better"
	n.shareReader()
	return n
}

func (n *nat) bottom() code               { return n.constant(literal.Inf) }
func (n *nat) combine(a, b code) code     { return n.u.call("addNat", a, b) }
func (n *nat) quick(a, b code) code       { return call("min", op(a, "+", b), n.bottom()) }
func (n *nat) saturates(a, b code) code   { return n.u.call("natOverflows", a, b) }
func (n *nat) residual(a, b code) code    { return n.u.call("natResidual", a, b) }
func (*nat) slack(_, a, b code) code      { return op(b, ">", a) }
func (n *nat) collapses(a code) code      { return op(a, "==", n.bottom()) }
func (*nat) store(v code) code            { return call("uint64", v) }
func (n *nat) load(_ *file, a code) code  { return n.toCost(a) }
func (n *nat) write(_ *file, a code) code { return n.format(a, n.toCost(a)) }
func (n *nat) draw(_ *file, c code) code  { return n.u.choose(c, "natCost") }
func (n *nat) declareText(f *file)        { n.declareScan(f, n) }
func (*nat) toCost(a code) code           { return call("int64", a) }
func (n *nat) fromCost(cost code) code    { return n.store(call("max", cost, number(0))) }

// signed is the extended integers under addition, stored as a cost. A
// probability is one of these, by its logarithm.
type signed struct{ numeric }

func newSigned(l leaf) part {
	s := signed{numeric{l}}
	s.storage, s.public, s.size, s.align, s.sums = "int64", "int64", 8, 8, 1
	s.zeroTop, s.topCollapses, s.topCancels = false, true, false
	s.shareReader()
	if s.base.Carrier != spec.Probability {
		s.about = s.kind() + ", added up; " + s.direction("lower", "higher")
		if s.base.Maximize {
			s.stored = "negated, so that lower is better"
		}
		return &s
	}
	s.public, s.about = "float64", s.kind()+", multiplied; "+s.direction("lower", "higher")
	if s.stored = "log10, in units of 1e-9"; s.base.Maximize {
		s.stored = "-" + s.stored
	}
	return &probability{s}
}

func (s *signed) top() code                  { return s.constant(-literal.Inf) }
func (s *signed) bottom() code               { return s.constant(literal.Inf) }
func (s *signed) combine(a, b code) code     { return s.u.call("addInt", a, b) }
func (s *signed) quick(a, b code) code       { return s.u.call("quickAddInt", a, b) }
func (s *signed) saturates(a, b code) code   { return s.u.call("intOverflows", a, b) }
func (s *signed) residual(a, b code) code    { return s.u.call("intResidual", a, b) }
func (*signed) slack(r, a, b code) code      { return op(op(r, "+", b), "!=", a) }
func (s *signed) collapses(a code) code      { return s.u.call("isInfinite", a) }
func (s *signed) store(v code) code          { return s.flip(v) }
func (s *signed) load(_ *file, a code) code  { return s.flip(a) }
func (s *signed) write(_ *file, a code) code { return s.format(a, s.flip(a)) }
func (s *signed) draw(_ *file, c code) code  { return s.u.choose(c, "intCost") }
func (s *signed) declareText(f *file)        { s.declareScan(f, s) }
func (*signed) toCost(a code) code           { return a }
func (s *signed) fromCost(cost code) code    { return call("max", cost, s.top()) }

// flip turns a number into a cost, and back.
func (s *signed) flip(v code) code {
	if s.base.Maximize {
		return jen.Op("-").Add(v)
	}
	return v
}

type probability struct{ signed }

func (*probability) invalid(f *file, v code) (code, string) {
	return op(op(v, "<", number(0)), "||", jen.Add(f.imported("math", "IsNaN")).Call(v)), "must be a number, and not negative"
}

func (p *probability) store(v code) code { return p.flip(p.u.call("LogUnits", v)) }
func (p *probability) log10(a code) code { return p.u.call("fromLogUnits", p.flip(a)) }

func (p *probability) load(f *file, a code) code {
	return jen.Add(f.imported("math", "Pow")).Call(number(10), p.log10(a))
}

func (p *probability) write(_ *file, a code) code { return p.u.call("FormatProbability", p.flip(a)) }

func (p *probability) declareText(f *file) {
	p.declareReader(f, p, ret(p.flip(p.u.invoke(id("l"), "Probability"))))
}

// bounded is a number or a boolean that is stored as its distance from the
// best, and combined by keeping the worse or by adding up to a cap.
type bounded struct {
	numeric
	span   uint64
	capped bool
}

func newBounded(l leaf) part {
	b := l.base
	c := bounded{numeric: numeric{l}, span: uint64(b.Max - b.Min), capped: b.Operator == "capped-add" || b.Operator == "lukasiewicz"}
	if c.fit(c.span); c.capped {
		c.fit(2 * c.span)
	}
	c.public, c.onlyBottomCollapses = "int64", c.span == 1
	c.shareReader()
	if !c.capped && c.span > 1 {
		c.worse = c.share("Residual", upperFirst(c.storage), "")
	}
	if b.Carrier == spec.Bool {
		c.public, c.stored = "bool", fmt.Sprintf("0 for %t, 1 for %t", b.Maximize, !b.Maximize)
		c.about = "a boolean, combined by " + strings.ToUpper(b.Operator) + "; " + c.direction("false", "true")
		return &boolean{c}
	}
	c.about = c.kind() + ", combined by " + b.Operator + "; " + c.direction("lower", "higher")
	if b.Maximize || b.Min != 0 {
		c.stored = "the distance from the best value"
	}
	return &c
}

func (c *bounded) bottom() code         { return number(c.span) }
func (c *bounded) quick(a, b code) code { return c.combine(a, b) }

func (c *bounded) combine(a, b code) code {
	if c.capped {
		return call("min", op(a, "+", b), c.bottom())
	}
	return call("max", a, b)
}

func (c *bounded) residual(a, b code) code {
	if c.worse == nil {
		return op(a, "-", call("min", a, b))
	}
	return call(c.worse.name(), a, b)
}

// shift adds a constant to v, or with a sign of -1 takes it away.
func (c *bounded) shift(v code, sign, by int64) code {
	switch by *= sign; {
	case by > 0:
		return op(v, "+", c.constant(by))
	case by < 0:
		return op(v, "-", c.constant(-by))
	}
	return v
}

// mirror returns the greatest value less v.
func (c *bounded) mirror(v code) code {
	if c.base.Max == 0 {
		return jen.Op("-").Add(v)
	}
	return op(c.constant(c.base.Max), "-", v)
}

func (c *bounded) store(v code) code {
	if c.base.Maximize {
		return call(c.storage, c.mirror(v))
	}
	return call(c.storage, c.shift(v, -1, c.base.Min))
}

func (c *bounded) load(_ *file, a code) code {
	if c.base.Maximize {
		return c.mirror(call("int64", a))
	}
	return c.shift(call("int64", a), 1, c.base.Min)
}

func (c *bounded) write(f *file, a code) code { return c.format(a, c.load(f, a)) }
func (c *bounded) declareText(f *file)        { c.declareScan(f, c) }

func (c *bounded) draw(_ *file, choices code) code {
	return c.narrow(call("min", c.u.choose(choices, "someBits"), c.bottom()))
}

func (c *bounded) declare(f *file) {
	if c.worse != nil {
		c.declareWorseResidual(f)
	}
}

// narrow converts a uint64 to the part's storage.
func (l *leaf) narrow(v code) code {
	if l.storage == "uint64" {
		return v
	}
	return call(l.storage, v)
}

// widen converts the part's storage to a uint64.
func (l *leaf) widen(v code) code {
	if l.storage == "uint64" {
		return v
	}
	return call("uint64", v)
}

// declareWorseResidual adds the residual of keeping the worse of two values.
func (l *leaf) declareWorseResidual(f *file) {
	a, b := id("a"), id("b")
	l.worse.declare(f, "returns the best value if b is already as bad as a, and otherwise a.",
		params(param("a, b", l.storage)), l.storage, when(op(b, ">=", a), ret(number(0))), ret(a))
}

type boolean struct{ bounded }

func (*boolean) invalid(*file, code) (code, string) { return nil, "" }

func (b *boolean) store(v code) code {
	if b.base.Maximize {
		v = not(v)
	}
	return b.narrow(b.u.call("oneIf", v))
}

func (b *boolean) load(_ *file, a code) code {
	if b.base.Maximize {
		return op(a, "==", number(0))
	}
	return op(a, "!=", number(0))
}

func (b *boolean) read(l code) code { return b.leaf.read(l) }

func (b *boolean) write(f *file, a code) code {
	return jen.Add(f.imported("strconv", "FormatBool")).Call(b.load(f, a))
}

func (b *boolean) declareText(f *file) {
	b.declareReader(f, b, ret(b.store(b.u.invoke(id("l"), "Boolean"))))
}
