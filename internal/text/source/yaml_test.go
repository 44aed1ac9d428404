package source

import (
	"errors"
	"fmt"
	"strings"
	"testing"
)

// asJSON returns the documents of a YAML text, with nothing between them.
func asJSON(text string) (string, error) {
	nodes, err := (&File{Name: "f", Text: []byte(text)}).Documents()
	var out []byte
	for _, n := range nodes {
		out = AppendJSON(out, n)
	}
	return string(out), err
}

func TestDirectivesTagsAndAnchorsThatAreMeant(t *testing.T) {
	for text, want := range map[string]string{
		"%YAML 1.2\n---\n[a]": `["a"]`,
		"# c\n%YAML\t1.2 # c\n\n%TAG !e! tag:e,2000:\n%OTHER x\n--- !e!list [a]": `["a"]`,
		"%YAML:1.0\n---\n[a]\n...\n%YAML 1.3\n---\n[b]\n...\n":                   `["a"]["b"]`,
		"[\"a\n%YAML 1.2\"]": `["a %YAML 1.2"]`,
		"--- !Problem\na: !!python/tuple [!!str 007, ! 'b']":  `{"a":["007","b"]}`,
		"a: &x b\nc: *x\nd: &unused e\nf: # none\ng: !t \"\"": `{"a":"b","c":"b","d":"e","f":"","g":""}`,
		"? a\n: b\n?c: d": `{"a":"b","?c":"d"}`,
		"- why?\n- a - b\n- http://c\n- C#\n- d\n  e": `["why?","a - b","http://c","C#","d e"]`,
		"doc: see //go:generate\nname: >-\n  a // b":  `{"doc":"see //go:generate","name":"a // b"}`,
		"é: [\"\u2028\", {a}, b]\nc:\n!!str d: e":     `{"é":["\u2028",{"a":""},"b"],"c":"","d":"e"}`,
	} {
		if got, err := asJSON(text); err != nil || got != want {
			t.Errorf("%q: got %s, %v", text, got, err)
		}
	}
}

// Each name must be read as it is written, or be refused on its line with a
// column and the advice to quote it.
func TestANameIsKeptOrSaysToQuoteIt(t *testing.T) {
	places := [][2]string{
		{"k:\n  - %s\n  - b", `{"k":[%s,"b"]}`},
		{"k:\n  - %s", `{"k":[%s]}`},
		{"k: [a,\n  %s, b]", `{"k":["a",%s,"b"]}`},
		{"a: b\nk: [é, %s]\nl: c", `{"a":"b","k":["é",%s],"l":"c"}`},
		{"a: b\nk: [%s, \"c\"]", `{"a":"b","k":[%s,"c"]}`},
		{"a: |\n  @\nk: %s\nl: c", `{"a":"@\n","k":%s,"l":"c"}`},
		{"a: b\nk: {%s: [c], d: e}", `{"a":"b","k":{%s:["c"],"d":"e"}}`},
		{"a: b\nk: {c: %s}", `{"a":"b","k":{"c":%s}}`},
		{"k:\n  %s: c\n  d: e", `{"k":{%s:"c","d":"e"}}`},
		{"k:\n  %s: [c]", `{"k":{%s:["c"]}}`},
	}
	for _, name := range []string{
		"why?", "why not?", "a?b", "?why", "?", "!urgent", "!urgent task", "!", "!!", "!!x", "!a!b", "!é", "! a", "*new", "*", "**", "*a.b",
		"&more", "&", "&a?b", "&co.", "@home", "`a`", "%a", "50%", ">", "|", ">5", ">50", ">=5", "|a|", "x[1]", "'tis", "-", "-a", "#1", "=", "~",
	} {
		for _, place := range places {
			if name == "#1" && strings.Contains(place[0], "  %s:") || name == "?why" && strings.Contains(place[1], `["`) {
				continue // These are a whole line of comment, and a mapping in a list.
			}
			text := fmt.Sprintf(place[0], name)
			got, err := asJSON(text)
			if err == nil && got == fmt.Sprintf(place[1], appendString(nil, name)) {
				continue
			}
			before, _, _ := strings.Cut(place[0], "%s")
			line := 1 + strings.Count(before, "\n")
			if e, ok := errors.AsType[*Error](err); !ok || e.Line != line || e.Column == 0 || !strings.Contains(e.Message, "quote") {
				t.Errorf("%q: got %s, %v", text, got, err)
			}
		}
	}
}

func TestYAMLFaults(t *testing.T) {
	for text, want := range map[string]string{
		"a: [é, why?, how?]":        `f:1:11: in YAML, ? is punctuation here; if this is a name, quote it: "why?"`,
		"a:\n  - !urgent\n  - b":    `f:2:5: in YAML, ! starts a tag; if this is a name, quote it: "!urgent"`,
		"a: &b [c]\nd: [*b, *new]":  `f:2:9: in YAML, * starts an alias, which needs an earlier anchor; if this is a name, quote it: "*new"`,
		"a: b: c # d":               `f:1:5: in YAML, : is punctuation here; if this is a name, quote it: "b: c"`,
		"a: !include b.yaml":        "f:1:4: in YAML, ! starts a tag",
		"a:\n-\n- b":                "f:2:2: an item of the list is empty",
		"a: [b, c // cheap\n ]":     `f:1:8: "c // cheap" seems to hold a comment`,
		"a: [b /* cheap */, c]":     "f:1:5: \"b /* cheap */\" seems to hold a comment",
		"a:\n- [draft] plan":        `f:2:3: in YAML, [ is punctuation here; if this is a name, quote it: "[draft] plan"`,
		"[“a, b”]":                  `f:1:2: "“a" is cut short`,
		"a: b\nc: [d] // e":         "a comment starts with #",
		"- a\n  - b":                `f:1:3: "a - b" is one item`,
		"%YAML 2.0\n---\na: b":      "only YAML 1 can be read",
		"%YAML 1.2\na: b":           "a line with --- must follow a directive",
		"%YAML 1.2\n---\na: [why?]": "f:3:8: ",
	} {
		if got, err := asJSON(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %s, %v; want %s", text, got, err, want)
		}
	}
}

// FuzzDocuments checks that every refusal has a place.
func FuzzDocuments(f *testing.F) {
	for _, text := range []string{
		"%YAML 1.2\n---\na: &b [c, {d: 'e''f'}]\ng: *b\n", "a: |-\n  b\nc: [why?, \"d\\\"\"] # e\n", "- !a b\n- &c\n- ? d\n  : !!str e\n- #1\n", "{?a: b, c: *d}",
	} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		file, err := Read("f", strings.NewReader(text), 1<<20)
		if err != nil {
			return
		}
		_, err = file.Documents()
		if e, placed := errors.AsType[*Error](err); err != nil && (!placed || e.Line < 1) {
			t.Fatalf("the error has no place: %v", err)
		}
	})
}
