package gen

import (
	"fmt"

	"github.com/dave/jennifer/jen"
)

// set is stored as a mask of what it is worse for: the members that it has if
// fewer are better, and those that it lacks if more are. So the empty mask is
// the identity, and masks always combine by OR.
type set struct {
	named
	words int // if the mask is an array
}

func newSet(l leaf, at place) *set {
	s := &set{named: newNamed(l, at)}
	n := len(s.constants)
	if s.fit(1<<min(n, 64) - 1); n > 64 {
		s.words = (n + 63) / 64
		s.storage, s.size = fmt.Sprintf("[%d]uint64", s.words), 8*s.words
	}
	s.public, s.onlyBottomCollapses = "[]"+s.typ, n == 1
	s.about, s.stored = "a set of ["+s.typ+"], combined by union; a subset is better", "a bit for each member"
	if s.base.Maximize {
		s.about, s.stored = "a set of ["+s.typ+"], combined by intersection; a superset is better", "a bit for each member that is missing"
	}
	return s
}

func (s *set) helper(verb string) string { return s.u.helper(verb, s.path) }

// full returns one word of the mask that has every bit.
func (s *set) full(word int) code { return hex(1<<min(len(s.constants)-64*word, 64) - 1) }

func (s *set) identity() code {
	if s.words == 0 {
		return number(0)
	}
	return composite(s.storage)
}

func (s *set) top() code { return s.identity() }

func (s *set) bottom() code {
	if s.words == 0 {
		return s.full(0)
	}
	return call(s.helper("Worst"))
}

func (s *set) bitwise(verb string, a code, operator string, b code) code {
	if s.words == 0 {
		return op(a, operator, b)
	}
	s.u.used[s.helper(verb)] = true
	return call(s.helper(verb), a, b)
}

func (s *set) combine(a, b code) code  { return s.bitwise("Or", a, "|", b) }
func (s *set) quick(a, b code) code    { return s.combine(a, b) }
func (s *set) residual(a, b code) code { return s.bitwise("AndNot", a, "&^", b) }
func (s *set) join(a, b code) code     { return s.bitwise("And", a, "&", b) }
func (s *set) leq(a, b code) code      { return op(s.residual(b, a), "==", s.identity()) }
func (s *set) collapses(a code) code   { return op(a, "!=", s.identity()) }

func (s *set) invalid(f *file, v code) (code, string) {
	return op(op(call("len", v), ">", number(0)), "&&", s.unknown(jen.Add(f.imported("slices", "Max")).Call(v))),
		"must hold only the " + s.typ + " constants"
}

func (s *set) store(v code) code          { return call(s.helper("Pack"), v) }
func (s *set) load(_ *file, a code) code  { return call(s.helper("Unpack"), a) }
func (s *set) write(f *file, a code) code { return s.u.call("FormatMembers", s.load(f, a)) }

// bit returns the word of a mask that holds a member, and the member's bit.
func (s *set) bit(mask, member code) (word, bit code) {
	if s.words == 0 {
		return mask, op(number(1), "<<", member)
	}
	return index(mask, op(member, "/", number(64))), op(number(1), "<<", jen.Parens(op(member, "%", number(64))))
}

// has tests whether the set that a mask stands for has a member.
func (s *set) has(mask, member code) code {
	word, bit := s.bit(mask, member)
	if s.base.Maximize {
		return op(op(word, "&", jen.Parens(bit)), "==", number(0))
	}
	return op(op(word, "&", jen.Parens(bit)), "!=", number(0))
}

// count returns the number of bits in a mask.
func (s *set) count(f *file, mask code) code {
	ones := func(word code) code { return jen.Add(f.imported("math/bits", "OnesCount64")).Call(word) }
	if s.words == 0 {
		return ones(s.widen(mask))
	}
	terms := make([]code, s.words)
	for i := range terms {
		terms[i] = ones(index(mask, number(i)))
	}
	return chain("+", terms)
}

// copyWords returns the statements that store a mask in a slice of words.
func (s *set) copyWords(dst, mask code) []code {
	if s.words == 0 {
		return []code{op(index(dst, number(0)), "=", s.widen(mask))}
	}
	return []code{each("i, word", mask, op(index(dst, id("i")), "=", id("word")))}
}

func (s *set) draw(_ *file, c code) code {
	word := func(i int) code { return op(s.u.choose(c, "someBits"), "&", s.full(i)) }
	if s.words == 0 {
		return s.narrow(word(0))
	}
	return s.array(word)
}

func (s *set) array(word func(i int) code) code {
	words := make([]code, s.words)
	for i := range words {
		words[i] = word(i)
	}
	return composite(s.storage, words...)
}

func (s *set) declare(f *file) {
	underlying := "uint8"
	if len(s.constants) > 255 {
		underlying = "uint16"
	}
	s.declareType(f, underlying, "is something that a set may hold.")
	if s.words > 0 {
		s.declareWords(f)
	}
	s.declareConversions(f)
}

func (s *set) declareText(f *file) {
	members := id("members")
	s.declareReader(f, s,
		jen.Var().Add(members).Id(s.public),
		each("_, item", s.u.invoke(id("l"), "Array"), op(members, "=", call("append", members, s.choice(s.typ, id("item"))))),
		ret(s.store(members)))
}

func (s *set) declareConversions(f *file) {
	mask, members, m := id("mask"), id("members"), id("m")
	word, bit := s.bit(mask, m)
	start, mark := jen.Var().Add(mask).Id(s.storage), op(word, "|=", bit)
	if s.base.Maximize {
		start, mark = jen.Add(mask).Op(":=").Add(s.bottom()), op(word, "&^=", bit)
		if s.words == 0 {
			start = jen.Add(mask).Op(":=").Add(call(s.storage, s.bottom()))
		}
	}
	f.function(s.helper("Pack"), "returns the mask of a set: "+s.stored+".", params(param("members", s.public)), s.storage,
		start, each("_, m", members, mark), ret(mask))
	f.function(s.helper("Unpack"), "returns the members of the set that a mask stands for.", params(param("mask", s.storage)), s.public,
		jen.Var().Add(members).Id(s.public),
		each("m", call(s.typ, call("len", id(s.table))), when(s.has(mask, m), op(members, "=", call("append", members, m)))),
		ret(members))
}

// declareWords adds the operations on a mask of several words.
func (s *set) declareWords(f *file) {
	f.function(s.helper("Worst"), "returns the mask that has every bit.", nil, s.storage, ret(s.array(s.full)))
	for _, o := range [][2]string{{"Or", "|"}, {"And", "&"}, {"AndNot", "&^"}} {
		if name := s.helper(o[0]); s.u.used[name] {
			f.function(name, "returns a "+o[1]+" b, word by word.", params(param("a, b", s.storage)), s.storage,
				each("i, word", id("b"), op(index(id("a"), id("i")), o[1]+"=", id("word"))), ret(id("a")))
		}
	}
}
