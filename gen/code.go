package gen

import (
	"fmt"
	"strconv"

	"github.com/dave/jennifer/jen"
)

// code is an expression or a statement. The builders here never change their
// arguments, so a piece of code can be used in several places.
type code = jen.Code

func id(name string) code { return jen.Id(name) }

// number returns an untyped constant.
func number[T int | int64 | uint64](n T) code { return jen.Id(fmt.Sprint(n)) }

func hex(n uint64) code { return jen.Id("0x" + strconv.FormatUint(n, 16)) }

func op(a code, operator string, b code) code { return jen.Add(a).Op(operator).Add(b) }

func not(a code) code { return jen.Op("!").Add(a) }

func dot(a code, name string) code { return jen.Add(a).Dot(name) }

func index(a, i code) code { return jen.Add(a).Index(i) }

func call(name string, args ...code) code { return jen.Id(name).Call(args...) }

func invoke(receiver code, name string, args ...code) code {
	return jen.Add(receiver).Dot(name).Call(args...)
}

func ret(results ...code) code { return jen.Return(results...) }

func when(condition code, body ...code) code { return jen.If(condition).Block(body...) }

// each returns a loop over the values of a slice, or over 0 to n-1.
func each(variables string, over code, body ...code) code {
	return jen.For(jen.Id(variables).Op(":=").Range().Add(over)).Block(body...)
}

// chain joins terms with an operator, one to a line if there are many.
func chain(operator string, terms []code) code {
	out := jen.Add(terms[0])
	for _, term := range terms[1:] {
		if out.Op(operator); len(terms) > 2 {
			out.Line()
		}
		out.Add(term)
	}
	return out
}

// composite returns a literal of a type, one element to a line if there are several.
func composite(typ string, elements ...code) code {
	return jen.Id(typ).Custom(jen.Options{Open: "{", Close: "}", Separator: ",", Multi: len(elements) > 1}, elements...)
}

// functionBody puts a lone statement on the line of the function's signature.
// Formatting moves it to a line of its own if it is too long for that.
func functionBody(statements []code) code {
	return jen.Custom(jen.Options{Open: "{", Close: "}", Multi: len(statements) > 1}, statements...)
}

func keyed(key string, value code) code { return op(id(key), ":", value) }

// param declares one or more names of a type.
func param(names, typ string) code { return jen.Id(names).Id(typ) }

func params(list ...code) []code { return list }
