// Package gendir brings a package's folder into line with generated files,
// without ever changing a file that the generator did not write.
package gendir

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/monoidgen/monoidgen/gen"
	"github.com/monoidgen/monoidgen/internal/command/atomicfile"
	"github.com/monoidgen/monoidgen/internal/gopackage"
)

// Plan is the difference between a folder and what some specs generate.
type Plan struct {
	dir    string
	writes []atomicfile.File
	// Orphans came from the specs, which no longer give them.
	Orphans []string
	// Differences has a line for each stale, missing or orphaned file.
	Differences []string
}

// Compare works out what would change if the files, generated from the specs at
// the given paths, were written to dir. It fails if that would overwrite a file
// that is not theirs.
func Compare(dir string, specs []string, files []gen.File) (*Plan, error) {
	existing, err := gopackage.Read(dir)
	if err != nil {
		return nil, err
	}
	p := &Plan{dir: dir}
	var errs []error
	for _, f := range files {
		path := filepath.Join(dir, f.Name)
		old, err := os.ReadFile(path)
		current := gopackage.File{Path: path, Content: old}
		from, state := current.Origin(), "stale"
		switch {
		case errors.Is(err, fs.ErrNotExist):
			state = "missing"
		case err != nil:
			errs = append(errs, err)
		case from == "":
			errs = append(errs, fmt.Errorf("%s: not overwritten, because it does not start with monoidgen's header; move it, or rename the algebra", path))
		case !fromSpecs(current, specs) && specExists(from, dir, specs, existing):
			errs = append(errs, fmt.Errorf("%s: not overwritten, because it comes from %s; rename one of the algebras, or delete the file", path, from))
		case bytes.Equal(bytes.ReplaceAll(old, []byte("\r\n"), []byte("\n")), f.Content):
			continue // Git may have changed the line endings.
		}
		p.writes = append(p.writes, atomicfile.File{Path: path, Data: f.Content})
		p.Differences = append(p.Differences, path+": "+state)
	}
	for _, old := range existing {
		switch from := old.Origin(); {
		case slices.ContainsFunc(files, func(f gen.File) bool { return f.Name == old.Name() }):
		case fromSpecs(old, specs):
			if len(files) == 0 || !inTwinPackage(old, gopackage.File{Path: files[0].Name, Content: files[0].Content}) {
				p.Orphans = append(p.Orphans, old.Path)
				p.Differences = append(p.Differences, old.Path+": orphaned: "+from+" no longer generates it")
			}
		case from != "" && !specExists(from, dir, specs, existing):
			p.Differences = append(p.Differences, old.Path+": orphaned: there is no sign of "+from+"; delete the file")
		}
	}
	return p, errors.Join(errs...)
}

// inTwinPackage reports whether one file is in a package and the other in its
// external tests. A spec can be generated into both, and neither replaces the other.
func inTwinPackage(a, b gopackage.File) bool {
	x, _ := a.Package()
	y, _ := b.Package()
	return a.IsTest() && x == y+"_test" || b.IsTest() && y == x+"_test"
}

// Apply writes the stale and missing files, and then removes the files that the
// specs no longer generate. If it fails while writing, nothing has changed.
func (p *Plan) Apply() error {
	if err := os.MkdirAll(p.dir, 0o777); err != nil {
		return err
	}
	if err := atomicfile.WriteFiles(p.writes); err != nil {
		return err
	}
	var errs []error
	for _, path := range p.Orphans {
		errs = append(errs, os.Remove(path))
	}
	return errors.Join(errs...)
}

// fromSpecs reports whether a file was generated from a spec at one of the paths.
func fromSpecs(f gopackage.File, specs []string) bool {
	return slices.ContainsFunc(specs, func(path string) bool { return filepath.Base(path) == f.Origin() })
}

// specExists looks for a spec by its base name: in the package's folder, beside
// the other specs, and in the package's go:generate lines.
func specExists(name, dir string, specs []string, files []gopackage.File) bool {
	folders := []string{dir}
	for _, path := range specs {
		folders = append(folders, filepath.Dir(path))
	}
	for _, f := range files {
		for _, path := range f.Mentions(name) {
			folders = append(folders, filepath.Dir(path), filepath.Join(dir, filepath.Dir(path)))
		}
	}
	return slices.ContainsFunc(folders, func(folder string) bool {
		_, err := os.Stat(filepath.Join(folder, name))
		return err == nil
	})
}
