package gen

import (
	"math"
	"slices"

	"github.com/dave/jennifer/jen"
)

// slot is a base part, or an omega, at its place in the whole value.
type slot struct {
	part
	// fields lead to it from the whole value.
	fields []string
	// index counts the slots before it, and level is its priority.
	index, level int
	// decisive says that where this part is bottom, the whole value is.
	decisive bool
}

// of returns the slot within the variable v.
func (s slot) of(v string) code {
	out := id(v)
	for _, name := range s.fields {
		out = dot(out, name)
	}
	return out
}

// slots lists the algebra's parts in the order of the literal.
func (u *unit) slots() (all []slot) {
	// visit returns the first level after those of its part.
	var visit func(at slot) int
	visit = func(at slot) int {
		t, isType := at.part.(*goType)
		if !isType || t.level != nil {
			at.index = len(all)
			all = append(all, at)
			return at.level + 1
		}
		end := at.level
		for i, f := range t.fields {
			inner := slot{part: f.part, fields: append(slices.Clip(at.fields), f.name), level: at.level}
			if t.lexical() || len(t.fields) == 1 {
				inner.level, inner.decisive = end, at.decisive && i == 0
			}
			end = max(end, visit(inner))
		}
		return end
	}
	visit(slot{part: u.root, decisive: true})
	return all
}

// kind returns the name of the slot's algebra.PartKind.
func (s slot) kind() string {
	switch p := s.part.(type) {
	case summed:
		return "SumPart"
	case *set:
		return "SetPart"
	case *ranked, *boolean:
		return "BottleneckPart"
	case *bounded:
		if !p.capped || p.span == 1 {
			return "BottleneckPart"
		}
	}
	return "OtherPart"
}

// onlySums reports whether the grades are the costs that Split gives.
func onlySums(slots []slot) bool {
	return !slices.ContainsFunc(slots, func(s slot) bool { return s.kind() != "SumPart" })
}

// structure returns the literal of the algebra.Structure.
func (u *unit) structure(f *file, slots []slot) code {
	var parts []code
	for _, s := range slots {
		parts = append(parts, jen.Values(keyed("Kind", f.imported(algebraPath, s.kind())), keyed("Level", number(s.level))))
	}
	grade := u.helper("Grade", "")
	if onlySums(slots) {
		grade = u.helper("Split", "")
	}
	list := jen.Index().Add(f.imported(algebraPath, "Part")).Add(composite("", parts...))
	return u.generic(f, "Structure", keyed("Parts", list), keyed("Grade", id(grade)))
}

func (u *unit) emitGrade(f *file, slots []slot, moves *stamp) {
	var body []code
	for _, s := range slots {
		body = append(body, op(index(id("dst"), number(s.index)), "=", u.grade(f, s, moves)))
	}
	f.function(u.helper("Grade", ""), "stores a number for each part of v: 0 for the identity, and never higher for a better part.",
		params(param("dst", "[]int64"), param("v", u.name)), "", body...)
}

// grade returns the grade of a slot of v.
func (u *unit) grade(f *file, s slot, moves *stamp) code {
	v := s.of("v")
	switch p := s.part.(type) {
	case summed:
		return p.toCost(v)
	case *set:
		v = p.count(f, v)
	case *bounded:
		if p.span > math.MaxInt64 {
			return call(moves.need("squeezeGrade"), v)
		}
	case *ranked, *boolean:
	default:
		v = u.call("oneIf", not(p.leq(p.identity(), v)))
	}
	return call("int64", v)
}
