package gen

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/dave/jennifer/jen"
)

// named is a base whose names become the constants of a Go type.
type named struct {
	leaf
	typ, table string // the type, and the array of its names
	// constants is in the spec's order. order lists it by the constants' values.
	constants []string
	order     []int
}

func newNamed(l leaf, at place) named {
	n := named{leaf: l, typ: l.u.claim(l.u.names, l.u.name+at.path, at.from), table: l.u.helper("", at.path+"Names")}
	n.reader = n.share("Read", n.typ, "")
	n.constants = l.u.constantNames(n.typ, l.base.Names)
	for i := range n.constants {
		n.order = append(n.order, i)
	}
	return n
}

// declareType adds the type, its constants and their names.
func (n *named) declareType(f *file, underlying, doc string) {
	f.declare(n.typ, n.typ+" "+doc, jen.Type().Id(n.typ).Id(underlying))
	var constants, labels []code
	for _, i := range n.order {
		constants, labels = append(constants, id(n.constants[i])), append(labels, jen.Lit(n.base.Names[i].Text))
	}
	if n.u.taken.shadows("iota") {
		for i, constant := range constants {
			constants[i] = jen.Add(constant).Id(n.typ).Op("=").Add(number(i))
		}
	} else {
		constants[0] = jen.Add(constants[0]).Id(n.typ).Op("=").Iota()
	}
	f.names = append(f.names, n.constants...)
	f.add(comment("The values of "+n.typ+"."), jen.Const().Defs(constants...))
	f.declare(n.table, n.table+" holds the name of each "+n.typ+".", jen.Var().Id(n.table).Op("=").Add(composite("[...]string", labels...)))
	a := id("a")
	f.method(n.typ, "String", "returns the name that the spec gives to a.", nil, "string",
		when(n.unknown(a), ret(jen.Add(f.imported("fmt", "Sprintf")).Call(jen.Lit(n.typ+"(%d)"), call(underlying, a)))),
		ret(index(id(n.table), a)))
}

func (n *named) unknown(v code) code { return op(call("int", v), ">=", call("len", id(n.table))) }

// choice reads one of the names from a literal, as a number of the given type.
func (n *named) choice(typ string, l code) code {
	return call(typ, n.u.invoke(l, "Choice", jen.Id(n.table).Index(jen.Op(":"))))
}

// ranked is an enum in a total order, combined by keeping the worse. Its
// constants run from best to worst.
type ranked struct{ named }

func newEnum(l leaf, at place) part {
	e := ranked{newNamed(l, at)}
	t := e.base.Table
	e.storage, e.public, e.size, e.align = e.typ, e.typ, 1, 1
	if e.u.inWords {
		e.fit(uint64(len(e.constants)))
		e.stored = "one of the " + e.typ + " constants"
	}
	e.about = "one of the [" + e.typ + "] constants"
	e.zeroTop, e.topCollapses, e.topCancels = t.Top == t.Identity, t.Collapsing[t.Top], !t.Collapsing[t.Top]
	e.onlyBottomCollapses, e.canSlack = true, false
	keepsWorse := t.Total
	for a := range e.constants {
		e.onlyBottomCollapses = e.onlyBottomCollapses && (a == t.Bottom || !t.Collapsing[a])
		for b, r := range t.Residual[a] {
			e.canSlack = e.canSlack || !t.Collapsing[r] && t.Combine[r][b] != a
			keepsWorse = keepsWorse && (!t.Leq[a][b] || t.Combine[a][b] == a)
		}
	}
	if keepsWorse {
		slices.SortFunc(e.order, func(a, b int) int { return cmp.Compare(count(t.Leq[a]), count(t.Leq[b])) })
		e.about += ", combined by keeping the worse"
		e.worse = e.share("Residual", upperFirst(e.storage), "")
		return &e
	}
	e.order = slices.Insert(slices.Delete(e.order, t.Identity, t.Identity+1), 0, t.Identity)
	return &tabled{e}
}

func count(flags []bool) (n int) {
	for _, flag := range flags {
		if flag {
			n++
		}
	}
	return n
}

func (e *ranked) identity() code          { return e.store(id(e.constants[e.base.Table.Identity])) }
func (e *ranked) top() code               { return e.store(id(e.constants[e.base.Table.Top])) }
func (e *ranked) bottom() code            { return e.store(id(e.constants[e.base.Table.Bottom])) }
func (*ranked) combine(a, b code) code    { return call("max", a, b) }
func (e *ranked) quick(a, b code) code    { return e.combine(a, b) }
func (e *ranked) residual(a, b code) code { return call(e.worse.name(), a, b) }
func (e *ranked) collapses(a code) code   { return op(a, "!=", e.identity()) }

func (e *ranked) store(v code) code {
	if e.u.inWords {
		return call(e.storage, v)
	}
	return v
}

func (e *ranked) load(_ *file, a code) code {
	if e.u.inWords {
		return call(e.typ, a)
	}
	return a
}

func (e *ranked) invalid(_ *file, v code) (code, string) {
	return e.unknown(v), "must be one of the " + e.typ + " constants"
}

func (e *ranked) write(f *file, a code) code {
	return e.u.call("QuoteName", invoke(e.load(f, a), "String"))
}

func (e *ranked) declareText(f *file) { e.declareReader(f, e, ret(e.choice(e.storage, id("l")))) }

func (e *ranked) draw(_ *file, c code) code {
	return call(e.storage, op(e.u.choose(c, "nextByte"), "%", call("len", id(e.table))))
}

func (e *ranked) declare(f *file) {
	e.declareType(f, "uint8", "is a value of an enum. The constants run from best to worst.")
	e.declareWorseResidual(f)
}

// tabled is any other enum: its operations are looked up.
type tabled struct{ ranked }

// lookup reads an entry of a table, which is declared once it has been used.
func (e *tabled) lookup(table string, at ...code) code {
	name := e.u.helper("", e.path+table+"Table")
	e.u.used[name] = true
	entry := id(name)
	for _, i := range at {
		entry = index(entry, i)
	}
	return entry
}

func (e *tabled) combine(a, b code) code  { return e.store(e.lookup("Combine", a, b)) }
func (e *tabled) quick(a, b code) code    { return e.combine(a, b) }
func (e *tabled) residual(a, b code) code { return e.store(e.lookup("Residual", a, b)) }
func (e *tabled) slack(r, a, b code) code { return op(e.combine(r, b), "!=", a) }
func (e *tabled) join(a, b code) code     { return e.store(e.lookup("Join", a, b)) }
func (e *tabled) leq(a, b code) code      { return e.lookup("Leq", a, b) }
func (e *tabled) collapses(a code) code   { return e.lookup("Collapsing", a) }

// idempotent reports whether a ⊗ a = a for every a.
func (e *tabled) idempotent() bool {
	return !slices.ContainsFunc(e.order, func(a int) bool { return e.base.Table.Combine[a][a] != a })
}

func (e *tabled) declare(f *file) {
	t, n := e.base.Table, len(e.order)
	e.declareType(f, "uint8", "is a value of an enum. The order of the constants says nothing of which is better.")
	row := func(cell func(b int) code) code {
		cells := make([]code, n)
		for i, b := range e.order {
			cells[i] = cell(b)
		}
		return jen.Values(cells...)
	}
	table := func(name, doc, element string, entry func(a int) code) {
		if name = e.u.helper("", e.path+name+"Table"); !e.u.used[name] {
			return
		}
		rows := make([]code, n)
		for i, a := range e.order {
			rows[i] = keyed(e.constants[a], entry(a))
		}
		f.declare(name, name+" "+doc, jen.Var().Id(name).Op("=").Add(composite(fmt.Sprintf("[%d]%s", n, element), rows...)))
	}
	operation := func(name, symbol string, values [][]int) {
		table(name, "holds a "+symbol+" b at [a][b].", fmt.Sprintf("[%d]%s", n, e.typ), func(a int) code {
			return row(func(b int) code { return id(e.constants[values[a][b]]) })
		})
	}
	operation("Combine", "⊗", t.Combine)
	operation("Residual", "/", t.Residual)
	operation("Join", "∨", t.Join)
	table("Leq", "says at [a][b] whether a is no better than b.", fmt.Sprintf("[%d]bool", n), func(a int) code {
		return row(func(b int) code { return jen.Lit(t.Leq[a][b]) })
	})
	table("Collapsing", "says which values collapse.", "bool", func(a int) code { return jen.Lit(t.Collapsing[a]) })
}
