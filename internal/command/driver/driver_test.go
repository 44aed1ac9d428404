package driver_test

import (
	"context"
	"errors"
	"io"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/monoidgen/monoidgen/internal/command/driver"
	"github.com/monoidgen/monoidgen/internal/testkit/corpus"
	"github.com/monoidgen/monoidgen/solvers"
	"github.com/monoidgen/monoidgen/solvers/formats"
)

const (
	money = `{problem {name m mustbe <100.0} variables {a [x y] b [p q r]} functions {f {scope [a b] costs [1.5 2 3 4 0.5 inf]}}}`
	// The same variables and values, in another order.
	joy = `{problem {name j mustbe >-9} variables {b [r q p] a [y x]} functions {
		f {scope [b] costs [9 1 2]} g {scope [a b] defaultcost 0 costs [x r inf x q 4]}}}`
	fuzzy = `{algebra: {carrier: {range: [0, 3]}, order: maximize, operator: min}, variables: {b: [q, p, r], a: [x, y]},
		constraints: [{scope: [b], values: [2, 3, 0]}]}`
	count = `{algebra: {carrier: nat, order: minimize, operator: add}, variables: {a: [y, x], b: [r, p, q]},
		constraints: [{scope: [a, b], count: [x, p], at-most: 0, penalty: 1}], limits: [{better-than: 2}]}`
)

func TestSeveralFilesMatchByName(t *testing.T) {
	for _, c := range []struct {
		mode  driver.Mode
		files []string
		parts string
		want  string
	}{
		{driver.Lex, []string{"money.cfn", money, "joy.cfn", joy}, "Money Joy", "[0.5,1] a=y b=q"},
		{driver.Lex, []string{"1.cfn", joy, "2.cfn", money}, "Level1 Level2", "[5,2] b=q a=x"},
		{driver.Lex, []string{"only-one.cfn", money}, "OnlyOne", "[0.5] a=y b=q"},
		{driver.Pareto, []string{"money.cfn", money, "joy.cfn", joy}, "Money Joy", "[0.5,1] a=y b=q; [1.5,2] a=x b=p; [2,5] a=x b=q"},
		{driver.Pareto, []string{"1.cfn", joy, "2.yaml", strings.Replace(count, "[x, p]", "[x, p, r]", 1)}, "Objective1 Objective2", "[1,0] b=q a=y; [9,1] b=r a=y"},
		{driver.Lex, []string{"f.yaml", fuzzy, "g.yaml", fuzzy}, "F G", "[3,3] b=p a=x; [3,3] b=p a=y"},
		{driver.Pareto, []string{"f.yaml", fuzzy, "g.yaml", strings.Replace(fuzzy, "2, 3, 0", "2, 1, 3", 1)}, "F G",
			"[2,2] b=q a=x; [2,2] b=q a=y; [3,1] b=p a=x; [3,1] b=p a=y"},
		// A file with no header need not mention every variable.
		{driver.Lex, []string{"a.wcnf", "3 1 0\n", "b.wcnf", "1 -1 0\n2 -2 0\n"}, "A B", "[0,1] x1=1 x2=0"},
		// Each file's bound holds for its own total.
		{driver.Lex, []string{"a.wcsp", "a 1 2 1 9 2 1 0 0 1 1 1", "b.wcsp", "b 1 2 2 4 2 1 0 0 1 0 2 1 0 0 1 0 2"}, "A B", "[1,0] x0=1"},
	} {
		p := load(t, c.mode, save(t, c.files...)...)
		if got := strings.Join(p.Spec.PartNames(), " "); got != c.parts {
			t.Errorf("%v: the parts are %s, want %s", c.files, got, c.parts)
		}
		for _, p := range []*driver.Problem{p, converted(t, p, formats.YAML)} {
			if got := optima(t, p); got != c.want {
				t.Errorf("%v: got %s, want %s", c.files, got, c.want)
			}
		}
	}
}

func TestSeveralFilesSayWhatDiffers(t *testing.T) {
	for variables, want := range map[string]string{
		"a [x y] b [p q r] c 2": `2.cfn: variable "c" is not in`,
		"a [x y]":               `2.cfn: variable "b" of`,
		"a [x y] b [p q]":       `2.cfn: variable "b" has 2 values, but 3 in`,
		"a [x z] b [p q r]":     `2.cfn: variable "a" has the value "z"`,
		"a 2 b [p q r]":         `2.cfn: variable "a" has the value "0"`,
	} {
		paths := save(t, "1.cfn", money, "2.cfn", "{{n <9} {"+variables+"} {}}")
		_, err := driver.Load(t.Context(), driver.Input{Paths: paths, Mode: driver.Lex})
		wantError(t, err, want, "1.cfn")
	}
}

func TestBadInputsAreRefused(t *testing.T) {
	const rest = "\nvariables: {}\nconstraints: []"
	paths := save(t, "a.txt", "", "b.yaml", "version: 1"+rest, "c.yaml", "algebra: none.yaml"+rest, "d.cfn", money,
		"e.yaml", "algebra:\n  carrier: natt\n  order: minimize\n  operator: add"+rest,
		"f.json", `{"variables": {}, "constraints": [],`+"\n"+` "algebra": {"carrier": "nat", "order": "up", "operator": "add"}}`)
	for want, in := range map[string]driver.Input{
		"name a problem file":              {},
		"need -lex or -pareto":             {Paths: paths},
		"standard input needs -format":     {Paths: []string{"-"}},
		"only once":                        {Paths: []string{"-", "-"}, Mode: driver.Lex, Format: "wcsp"},
		`no format "xml"`:                  {Paths: paths[:1], Format: "xml"},
		"give one with -format":            {Paths: paths[:1]},
		"b.yaml:1:1: the problem has no a": {Paths: paths[1:2]},
		"c.yaml:1:10: the algebra cannot":  {Paths: paths[2:3]},
		"evidence goes with a uai":         {Paths: paths[3:4], Evidence: "x.evid"},
		"memory budget":                    {Paths: paths[3:4], Memory: 100},
		"e.yaml:2:12:":                     {Paths: paths[4:5]},
		"f.json:2:41:":                     {Paths: paths[5:6]},
	} {
		_, err := driver.Load(t.Context(), in)
		wantError(t, err, want)
	}
}

func TestEvidenceBesideIsMentioned(t *testing.T) {
	model := corpus.Testdata(t, "corners", "plain-evidence.uai")
	if notes := load(t, driver.Single, model).Notes; len(notes) != 1 || !strings.Contains(notes[0], model+".evid") {
		t.Errorf("the notes are %q", notes)
	}
	p, err := driver.Load(t.Context(), driver.Input{Paths: []string{model}, Evidence: corpus.Testdata(t, "corners", "impossible-evidence.uai.evid")})
	if err != nil || len(p.Notes) != 0 || best(t, p) != "infeasible" {
		t.Errorf("other evidence is not used in its place: %+v, %v", p, err)
	}
}

func TestLoadReturnsWhileAReadIsBlocked(t *testing.T) {
	r, w := io.Pipe()
	defer w.Close()
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		_, _ = io.WriteString(w, "name 1 2") // It returns once the reader has begun.
		cancel()
	}()
	if _, err := driver.Load(ctx, driver.Input{Paths: []string{"-"}, Stdin: r, Format: "wcsp"}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestChoices(t *testing.T) {
	p := load(t, driver.Single, save(t, "p.yaml", `{algebra: {carrier: nat, order: minimize, operator: add},
		variables: {day: [mon, tue], "a=b": [c=d, 007], room: 3}, constraints: [{scope: [room], values: [0, 1, 2]}]}`)...)
	want := []driver.Choice{{Variable: 0, Value: 1}, {Variable: 1, Value: 0}, {Variable: 2, Value: 2}}
	if got, err := p.ParseChoices([]string{"day=tue", "a=b=c=d", "room=2"}); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
	for arg, want := range map[string]string{
		"day": "name=value", "dai=mon": `did you mean "day"`, "day=wed": "mon, tue", "room=3": "0 to 2", "a=b=1": `no value "1"`,
	} {
		_, err := p.ParseChoices([]string{arg})
		wantError(t, err, want)
	}
	const object = `{"day": "tue", "a=b": "c=d", "room": 2}`
	for _, text := range []string{
		object, "day: tue\r\na=b: c=d\r\nroom: 2\r\n", `{"value": 2, "assignment": ` + object + `}`,
		`{"status": "optimal", "solutions": [{"assignment": {}}, {"value": 2, "assignment": ` + object + `}]}`,
	} {
		if got, err := p.ReadChoices(t.Context(), "-", strings.NewReader(text), 2); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %v, %v", text, got, err)
		}
	}
	for text, want := range map[string]string{
		`{"solutions": []}`: "no solution 1", `{"day": "mon",` + "\n" + `"day": "tue"}`: `s.json:2:1: the variable "day" is repeated`, `[1]`: "must be a mapping",
	} {
		_, err := p.ReadChoices(t.Context(), save(t, "s.json", text)[0], nil, 1)
		wantError(t, err, want)
	}
	_, err := p.Assign(want[:2])
	wantError(t, err, `"room"`, "no value")
	if err := p.Pin(want[2:]); err != nil {
		t.Fatal(err)
	}
	a, err := p.Assign(want[:2])
	if err := errors.Join(err, p.Start(a)); err != nil || best(t, p) != "2" {
		t.Errorf("after a pin and a start: %v", err)
	}
}

func TestEveryOptionIsPassedOn(t *testing.T) {
	var o solvers.Options[string]
	fields := reflect.ValueOf(&o).Elem()
	for _, field := range fields.Fields() {
		switch field.Kind() {
		case reflect.Bool:
			field.SetBool(true)
		case reflect.String:
			field.SetString("x")
		case reflect.Slice:
			field.Set(reflect.MakeSlice(field.Type(), 1, 1))
		case reflect.Func:
			field.Set(reflect.MakeFunc(field.Type(), nil))
		default:
			field.Set(reflect.ValueOf(1).Convert(field.Type()))
		}
	}
	for field, value := range reflect.ValueOf(driver.TypedOptions(o)).Fields() {
		if value.IsZero() {
			t.Errorf("%s is dropped", field.Name)
		}
	}
}

func TestLoadsAndSolvesAtOnceShareNothing(t *testing.T) {
	path := corpus.Testdata(t, "native-v1", "rota.yaml")
	shared := load(t, driver.Single, path)
	want := best(t, shared)
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			own, err := driver.Load(t.Context(), driver.Input{Paths: []string{path}})
			if err != nil {
				t.Error(err)
				return
			}
			for _, p := range []*driver.Problem{shared, own} {
				if r, err := p.Solve(t.Context(), solvers.Options[string]{}); err != nil || r.Solutions[0].Value != want {
					t.Errorf("got %+v, %v", r, err)
				}
			}
		})
	}
	group.Wait()
}
