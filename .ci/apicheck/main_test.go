package main

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// library returns the files of a small module, with each pair of edits applied.
func library(edits ...string) map[string]string {
	files := map[string]string{
		"go.mod": "module example.com/m\ngo 1.26\n",
		"seq/seq.go": `package seq
type Of[T any] func(yield func(T) bool)`,
		"extra/extra.go":        "package extra\nfunc Extra() {}",
		"examples/demo/demo.go": "package demo\nfunc Demo() {}",
		"internal/model/model.go": `package model
type Handle[V comparable] struct{ values []V }
type Totals struct{ Nodes int64 }
type Answer[W comparable] struct{ Value W }
func (a Answer[X]) Get() X { return a.Value }
type Token struct{ Line int }`,
		"lib/lib.go": `package lib
import "example.com/m/internal/model"
import "example.com/m/seq"
const Limit = 4
const Third, Letter = 1.0 / 3, 'a'
type Problem[V comparable] model.Handle[V]
func (p *Problem[V]) Add(values ...V) error { return nil }
type Stats struct{ Nodes int64 }
type Solution[V comparable] struct{ Value V }; func (s Solution[V]) Get() V { return s.Value }
type ref struct{ index int }
func (r ref) Index() int { return r.index }
type Var struct{ ref }
type Rule struct{ Name string }
type Charge struct{ Rule }
type Sink interface{ Put(int) }
func Solve[V comparable](p *Problem[V], seed int) (s Solution[V], t Stats) { return }
func Ties[V comparable](p *Problem[V]) seq.Of[Solution[V]] { return nil }
func Next() (t model.Token) { return }
func Reset() {}`,
	}
	edit := strings.NewReplacer(edits...)
	edited := map[string]string{}
	for name, text := range files {
		edited[edit.Replace(name)] = edit.Replace(text)
	}
	return edited
}

func write(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		path := filepath.Join(dir, filepath.FromSlash(name))
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func recorded(t *testing.T) string {
	t.Helper()
	if testing.Short() {
		t.Skip("runs the go command")
	}
	t.Setenv("GOWORK", "off")
	dir := filepath.Join(t.TempDir(), "api")
	if err := run([]string{"record", write(t, library()), dir}, io.Discard); err != nil {
		t.Fatal(err)
	}
	return dir
}

func TestCompatibleChangesPass(t *testing.T) {
	api := recorded(t)
	for name, edits := range map[string][]string{
		"nothing":                {},
		"new function":           {"func Reset() {}", "func Reset() {}; func More() {}"},
		"new field":              {"Stats struct{", "Stats struct{ Entries int;"},
		"renamed parameters":     {"seed", "salt", "V comparable", "U comparable", "[V]", "[U]", "]V", "]U", ".V)", ".U)", " V ", " U "},
		"internal types move":    {"model", "stated", "Handle", "Opaque", "Token", "Word", "values []V", "byName map[string]V"},
		"type becomes an alias":  {"Stats struct{ Nodes int64 }", "Stats = model.Totals"},
		"type gains a new name":  {"Stats struct{", "Stats = Work; type Work struct{"},
		"method is not promoted": {"Var struct{ ref }", "Var struct{ r ref }; func (Var) Index() int { return 0 }"},
		"example changes":        {"Demo", "Show"},
		"generic type becomes an alias": {
			"struct{ Value V }; func (s Solution[V]) Get() V { return s.Value }", "= model.Answer[V]",
		},
	} {
		t.Run(name, func(t *testing.T) {
			if err := run([]string{"check", write(t, library(edits...)), api}, io.Discard); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestIncompatibleChangesFail(t *testing.T) {
	api := recorded(t)
	for _, c := range []struct{ from, to, want string }{
		{"func Reset() {}", "", "lib: Reset: removed"},
		{"seed int", "seed uint64", "lib: Solve: changed"},
		{"values ...V", "values []V", "Add: changed"},
		{") Add(", ") Put(", "Add: removed"},
		{"(r ref) Index", "(r *ref) Index", "Var.Index: removed"},
		{"Stats struct{ Nodes int64", "Stats struct{ Nodes int", "Stats.Nodes: changed"},
		{"Stats struct{", "Stats struct{ engines []string;", "Stats: old is comparable, new is not"},
		{"Charge struct{ Rule", "Charge struct{ Rule Rule", "Charge.Name: removed"},
		{"Put(int)", "Put(int); Close()", "Sink.Close: added"},
		{"Limit = 4", "Limit = 5", "Limit: value changed"},
		{"1.0 / 3", "1.0 / 4", "Third: value changed"},
		{"seq.Of[Solution[V]]", "seq.Of[V]", "lib: Ties: changed"},
		{"Line int", "Row int", "Line: removed"},
		{"extra/extra.go", "internal/extra/extra.go", "extra: package removed"},
		{"package extra", "package more", "extra: package renamed"},
	} {
		t.Run(c.want, func(t *testing.T) {
			err := run([]string{"check", write(t, library(c.from, c.to)), api}, io.Discard)
			if err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %v, want %q", err, c.want)
			}
		})
	}
}

func TestRefusals(t *testing.T) {
	api, dir := recorded(t), write(t, library())
	for name, args := range map[string][]string{
		"no record named":        {"check", dir},
		"an empty record":        {"check", dir, t.TempDir()},
		"a missing record":       {"check", dir, filepath.Join(api, "absent")},
		"replacing a record":     {"record", dir, api},
		"code that is not valid": {"check", write(t, library("return nil", "return 1")), api},
	} {
		if err := run(args, io.Discard); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}
