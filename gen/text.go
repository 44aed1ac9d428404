package gen

import (
	"github.com/dave/jennifer/jen"

	"github.com/monoidgen/monoidgen/spec"
)

// emitText writes the functions that read and write the type's literal.
func (t *goType) emitText(f *file) {
	if t.level != nil {
		t.omega.need(".String")
		t.omega.flush(f)
	} else {
		f.method(t.name, "String", "returns the JSON literal of a.", nil, "string", ret(t.literal(f)))
	}
	text := newStamp(t.u.templates.template("text.go"), "", t.bindValue(), t.u.lib)
	for _, name := range []string{"parseValue", ".MarshalJSON", ".UnmarshalJSON"} {
		text.need(name)
	}
	text.flush(f)
	if t.level != nil {
		t.omega.need("readOmega")
		t.omega.flush(f)
		return
	}
	f.function(t.reader, "reads the literal of a value of ["+t.name+"].", params(param("l", t.u.lib.need("Literal"))), t.name, t.reading()...)
	for _, p := range t.distinct() {
		p.declareText(f)
	}
}

// literal returns the expression for the literal of a.
func (t *goType) literal(f *file) code {
	var terms []code
	separator := "["
	for _, p := range t.fields {
		text := p.write(f, p.of(id("a")))
		if t.spec.Kind == spec.Single {
			return text
		}
		terms, separator = append(terms, op(jen.Lit(separator), "+", text)), ","
	}
	return op(chain("+", terms), "+", jen.Lit("]"))
}

// reading returns the statements that make a value from the literal l.
func (t *goType) reading() []code {
	u, l, err := t.u, id("l"), id("err")
	if t.spec.Kind == spec.Single {
		return []code{ret(t.build(func(p field) code { return p.read(l) }))}
	}
	var labels []code
	v := t.buildShort(func(p field) code {
		labels = append(labels, jen.Lit(p.label))
		return p.read(index(id("parts"), number(len(labels)-1)))
	})
	split := "Parts"
	if len(t.fields) == 1 {
		split = "Tuple"
	}
	body := []code{
		when(u.invoke(l, "Forbidden"), ret(t.bottom())),
		op(id("parts"), ":=", u.invoke(l, split, labels...)),
	}
	if !t.needsCheck() {
		return append(body, ret(t.closed(v)))
	}
	return append(body,
		op(id("v, err"), ":=", invoke(v, "checked")),
		when(op(err, "!=", jen.Nil()), u.invoke(l, "Failf", jen.Lit("%v"), err)),
		ret(id("v")))
}
