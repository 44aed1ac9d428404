package gen

import (
	"strings"

	"github.com/dave/jennifer/jen"
)

// stamp is a template as one algebra or type uses it. It copies each of the
// template's declarations at most once, and only if something needs it.
type stamp struct {
	template *template
	prefix   string
	// bound maps placeholders, and declarations that have a name of their own
	// in the output, to those names.
	bound map[string]string
	// others are the stamps in which a name that is not this one's is looked up.
	others     []*stamp
	operations operations
	// private makes the template's exported methods unexported.
	private        bool
	needed, copied map[*decl]bool
}

// operations write out the calls of placeholders such as quickCombine, by name.
type operations map[string]func(a, b code) code

func newStamp(t *template, prefix string, bound map[string]string, others ...*stamp) *stamp {
	return &stamp{template: t, prefix: prefix, bound: bound, others: others, needed: map[*decl]bool{}, copied: map[*decl]bool{}}
}

// need asks for a declaration and all that it uses, and returns its new name.
func (s *stamp) need(name string) string {
	owner := s.owner(name)
	if d := owner.template.byName[name]; d != nil && !owner.needed[d] {
		owner.needed[d] = true
		for _, h := range d.holes {
			if h.kind == nameHole && h.name != d.name {
				owner.follow(h.name)
			}
		}
	}
	return s.rename(name)
}

// follow needs what a name in the template refers to. A method of a type
// outside the library may belong to a placeholder, so it is left to be asked for.
func (s *stamp) follow(name string) {
	switch target, bound := s.bound[name]; {
	case bound && s.template.byName[target] != nil:
		s.need(target)
	case name[0] != '.' || s.owner(name).private:
		s.need(name)
	}
}

// owner returns the stamp that declares a name, or s if none does.
func (s *stamp) owner(name string) *stamp {
	if _, bound := s.bound[name]; !bound && s.template.byName[name] == nil {
		for _, other := range s.others {
			if other.template.byName[name] != nil {
				return other
			}
		}
	}
	return s
}

// rename returns what a name in the template is called in the output.
func (s *stamp) rename(name string) string {
	s = s.owner(name)
	if target, bound := s.bound[name]; bound {
		if s.template.byName[target] != nil {
			return s.rename(target)
		}
		return target
	}
	method, isMethod := strings.CutPrefix(name, ".")
	switch {
	case s.template.byName[name] == nil, isMethod && !s.private:
		return method
	case isMethod:
		return lowerFirst(method)
	}
	return s.prefix + upperFirst(name)
}

// flush copies the needed declarations that no file has yet.
func (s *stamp) flush(f *file) { s.flushIf(f, func(*decl) bool { return true }) }

// flushIf is like flush, for some of the declarations.
func (s *stamp) flushIf(f *file, wanted func(*decl) bool) {
	for _, d := range s.template.decls {
		if s.needed[d] && !s.copied[d] && wanted(d) {
			s.copied[d] = true
			if d.name[0] != '.' {
				f.names = append(f.names, s.rename(d.name))
			}
			f.add(s.copy(d, f))
		}
	}
}

func (s *stamp) copy(d *decl, f *file) code {
	out := jen.Null()
	var text strings.Builder
	insert := func(c code) {
		out.Id(text.String()).Add(c)
		text.Reset()
	}
	at := 0
	for _, h := range d.holes {
		text.WriteString(d.source[at:h.start])
		switch at = h.end; h.kind {
		case nameHole, wordHole:
			text.WriteString(s.rename(h.name))
		case importedHole:
			insert(f.imported(h.path, h.name))
		case operationHole:
			insert(s.operations[h.name](id(h.args[0]), id(h.args[1])))
		}
	}
	return out.Id(text.String() + d.source[at:])
}
