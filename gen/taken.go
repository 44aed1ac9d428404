package gen

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/monoidgen/monoidgen/internal/gopackage"
	"github.com/monoidgen/monoidgen/internal/text/source"
)

// taken holds the names that the target package has besides the generated ones.
type taken struct {
	// names has an entry for each name. A method's key is Type.method.
	names map[string]gopackage.Name
	// refusals are the clashes that generated code has no way round.
	refusals []error
}

// takenNames returns the names that the specs give for the user's code and, if
// the options ask, those in the files that will stand beside the generated ones.
func takenNames(units []*unit, o *Options) (*taken, error) {
	t := &taken{names: map[string]gopackage.Name{}}
	for _, u := range units {
		for _, user := range u.users {
			for _, name := range userNames(user) {
				at, _ := errors.AsType[*source.Error](name.Pos.Errorf(""))
				t.names[name.Text] = gopackage.Name{Text: name.Text, Place: fmt.Sprintf("%s:%d:%d", at.File, at.Line, at.Column)}
			}
		}
	}
	if !o.AvoidClashes {
		return t, nil
	}
	files, err := gopackage.Read(cmp.Or(o.Dir, "."))
	if err != nil {
		return nil, err
	}
	for _, u := range units {
		outputs := u.outputs(o)
		files = slices.DeleteFunc(files, func(f gopackage.File) bool {
			return f.Origin() == u.specFile() || slices.ContainsFunc(outputs, func(out output) bool { return out.name == f.Name() })
		})
	}
	for _, name := range gopackage.Names(files, o.Package, o.Tags) {
		if !name.FileScope || !t.has(name.Text) {
			t.names[name.Text] = name
		}
	}
	return t, nil
}

// has reports whether generated code must not declare a name.
func (t *taken) has(name string) bool {
	_, found := t.names[name]
	return found
}

// shadows reports whether a name means something of the user's in every file,
// and so can be neither a built-in nor an import in generated code.
func (t *taken) shadows(name string) bool { return t.has(name) && !t.names[name].FileScope }

// refuse records a clash with a name, once.
func (t *taken) refuse(name, why string) {
	err := fmt.Errorf("%s: %s is declared here, %s", t.names[name].Place, name, why)
	if !slices.ContainsFunc(t.refusals, func(old error) bool { return old.Error() == err.Error() }) {
		t.refusals = append(t.refusals, err)
	}
}
