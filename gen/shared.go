package gen

import (
	"slices"
	"strings"
)

// sharedFunc is a helper that is declared once for all the parts that would
// have identical ones.
type sharedFunc struct {
	u *unit
	// verb says what the function does, and kind to what kind of part. Parts
	// of one kind share it if their keys are equal.
	verb, kind, key string
	paths           []string
	declared        bool
}

// share returns the helper for l, which it may have in common with other parts.
func (l *leaf) share(verb, kind, key string) *sharedFunc {
	u := l.u
	i := slices.IndexFunc(u.shared, func(s *sharedFunc) bool { return s.verb == verb && s.kind == kind && s.key == key })
	if i < 0 {
		i, u.shared = len(u.shared), append(u.shared, &sharedFunc{u: u, verb: verb, kind: kind, key: key})
	}
	u.shared[i].paths = append(u.shared[i].paths, l.path)
	return u.shared[i]
}

// name returns the function's name, once every part is laid out. It comes from
// the function's only part, else from its kind if that says which it is.
func (s *sharedFunc) name() string {
	if len(s.paths) == 1 {
		return s.u.helper(s.verb, s.paths[0])
	}
	ambiguous := s.u.names[s.u.name+s.kind] != "" || slices.ContainsFunc(s.u.shared, func(other *sharedFunc) bool {
		return other != s && other.verb == s.verb && (other.kind == s.kind || other.paths[0] == s.kind)
	})
	if ambiguous {
		return s.u.helper(s.verb, "Like"+s.paths[0])
	}
	return s.u.helper(s.verb, s.kind)
}

// subject lists the function's parts, for a doc comment.
func (s *sharedFunc) subject() string {
	last := len(s.paths) - 1
	if last == 0 {
		return s.paths[0]
	}
	return strings.Join(s.paths[:last], ", ") + " or " + s.paths[last]
}

// declare adds the function, unless another part has.
func (s *sharedFunc) declare(f *file, doc string, in []code, result string, body ...code) {
	if !s.declared {
		s.declared = true
		f.function(s.name(), doc, in, result, body...)
	}
}
