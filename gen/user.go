package gen

import (
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/monoidgen/monoidgen/spec"
)

// userMark follows each of the user's names in the code until [renamer] removes
// it. It tells the user's min, say, from the built-in one.
const userMark = "ǂ"

// user is a type of the user's, with the user's functions.
type user struct {
	leaf
	*spec.UserType
}

func newUser(l leaf) *user {
	g := &user{l, l.base.User}
	g.storage, g.public = g.Type.Text+userMark, g.Type.Text+userMark
	g.zeroIdentity, g.zeroTop, g.topCollapses = false, false, true
	g.about = "a value of the type [" + g.Type.Text + "]"
	g.reader = g.share("Read", upperFirst(g.Type.Text), g.Type.Text+" "+g.Identity.Text+" "+g.Bottom.Text)
	l.u.users = append(l.u.users, g.UserType)
	return g
}

func userNames(t *spec.UserType) []spec.Name {
	return []spec.Name{t.Type, t.Combine, t.Residual, t.IsCollapsing, t.Leq, t.Join, t.Identity, t.Top, t.Bottom, t.Samples}
}

// apply calls a function, or a method on the first argument.
func apply(function spec.Name, args ...code) code {
	if _, method, ok := strings.Cut(function.Text, "."); ok && len(args) > 0 {
		return invoke(args[0], method+userMark, args[1:]...)
	}
	return call(function.Text+userMark, args...)
}

func (g *user) identity() code          { return apply(g.Identity) }
func (g *user) top() code               { return apply(g.Top) }
func (g *user) bottom() code            { return apply(g.Bottom) }
func (g *user) combine(a, b code) code  { return apply(g.Combine, a, b) }
func (g *user) quick(a, b code) code    { return g.combine(a, b) }
func (g *user) residual(a, b code) code { return apply(g.Residual, a, b) }
func (g *user) slack(r, a, b code) code { return op(g.combine(r, b), "!=", a) }
func (g *user) join(a, b code) code     { return apply(g.Join, a, b) }
func (g *user) leq(a, b code) code      { return apply(g.Leq, a, b) }
func (g *user) collapses(a code) code   { return apply(g.IsCollapsing, a) }

func (*user) invalid(*file, code) (code, string) { return nil, "" }
func (*user) store(v code) code                  { return v }
func (*user) load(_ *file, a code) code          { return a }
func (g *user) write(_ *file, a code) code       { return g.u.call("FormatEncoded", a) }
func (g *user) draw(_ *file, c code) code        { return call(g.u.helper("Draw", g.path), c) }

func (g *user) declareText(f *file) {
	v := id("v")
	g.declareReader(f, g, jen.Var().Add(v).Id(g.storage), g.u.invoke(id("l"), "Into", jen.Op("&").Add(v)), ret(v))
}

// declareDraw adds the function that picks one of the user's samples.
func (g *user) declareDraw(f *file) {
	samples := id("samples")
	pick := op(op(g.u.choose(id("c"), "nextByte"), "*", number(256)), "+", g.u.choose(id("c"), "nextByte"))
	f.function(g.u.helper("Draw", g.path), "picks a sample, the identity, top or bottom.", g.u.choices(), g.storage,
		op(samples, ":=", call("append", jen.Index().Id(g.storage).Values(g.identity(), g.top(), g.bottom()), jen.Add(apply(g.Samples)).Op("..."))),
		ret(index(samples, op(jen.Parens(pick), "%", call("len", samples)))))
}
