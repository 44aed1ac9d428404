package e2e

import (
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/monoidgen/monoidgen/internal/testkit/corpus"
)

// block is a fenced block of a Markdown page. A comment on the line before,
// such as <!-- save: main.go -->, says what to do with it.
type block struct{ verb, file, language, text string }

func blocks(page string) []block {
	var all []block
	for _, m := range regexp.MustCompile("(?ms)^(?:<!-- (\\w+): (\\S+) -->\n)?```(\\w*)\n(.*?)^```$").FindAllStringSubmatch(page, -1) {
		all = append(all, block{m[1], m[2], m[3], m[4]})
	}
	return all
}

// printed returns the pattern of a command's output. Any time matches any
// other, and a line of three dots matches any lines.
func printed(shown string) *regexp.Regexp {
	pattern := strings.ReplaceAll(regexp.QuoteMeta(shown), `\.\.\.`+"\n", `(?:.*\n)*`)
	pattern = regexp.MustCompile(`(?m)^time: .*`).ReplaceAllString(pattern, `time:   [0-9.]+\S*s`)
	return regexp.MustCompile(`\A` + pattern + `\z`)
}

// follow saves a page's files, runs its console commands and compares what
// they print. It returns the number of commands.
func follow(t *testing.T, s shell, page string) (commands int) {
	need(t, "sh")
	for _, b := range blocks(page) {
		if b.verb == "save" {
			s.write(t, b.file, b.text)
		}
		if b.language != "console" {
			continue
		}
		for _, step := range strings.Split("\n"+strings.ReplaceAll(b.text, "\\\n", ""), "\n$ ")[1:] {
			command, shown, _ := strings.Cut(strings.TrimSuffix(step, "\n")+"\n", "\n")
			command = strings.ReplaceAll(command, "=../monoidgen", "='"+corpus.Root(t)+"'")
			if got := s.run(t, "sh", "-c", command); !printed(shown).MatchString(got) {
				t.Errorf("%s printed\n%s\nbut the page shows\n%s", command, got, shown)
			}
			commands++
		}
	}
	return commands
}

func TestTutorial(t *testing.T) {
	t.Parallel()
	// With -e, go mod tidy goes on if the cache lacks what dependencies test with.
	s := offline(t).in(t, "talks").with("GOFLAGS=-buildvcs=false -e")
	if commands := follow(t, s, source(t, "docs/tutorial.md")); commands < 10 {
		t.Errorf("the tutorial has only %d commands", commands)
	}
	if page, err := os.ReadFile(filepath.Join(s.dir, "chairs.html")); err != nil || !strings.Contains(string(page), "Breakdown") {
		t.Errorf("the tutorial wrote no report: %v", err)
	}
}

// TestReadme checks the first command without changing the checkout: go
// generate would write what is there, and that gives the answer shown.
func TestReadme(t *testing.T) {
	t.Parallel()
	s := offline(t).in(t, corpus.Root(t))
	s.in(t, "examples/meeting").run(t, "go", "run", "../../cmd/monoidgen-gen", "-check", "score.yaml")
	want := "$ go generate ./examples/meeting && go run ./examples/meeting\n" + s.run(t, "go", "run", "./examples/meeting")
	if first := blocks(source(t, "README.md"))[0].text; !strings.HasPrefix(first, want) {
		t.Errorf("the README starts with\n%s\nwant\n%s", first, want)
	}
}

func pages(t *testing.T) []string {
	entries, err := os.ReadDir(filepath.Join(corpus.Root(t), "docs"))
	if err != nil {
		t.Fatal(err)
	}
	names := []string{"README.md"}
	for _, entry := range entries {
		if path.Ext(entry.Name()) == ".md" {
			names = append(names, "docs/"+entry.Name())
		}
	}
	return names
}

func TestExcerptsAreCurrent(t *testing.T) {
	unindent := strings.NewReplacer("\t", "")
	for _, page := range pages(t) {
		for _, b := range blocks(source(t, page)) {
			if b.verb == "from" && !strings.Contains(unindent.Replace(source(t, b.file)), unindent.Replace(b.text)) {
				t.Errorf("%s quotes %s, which does not have\n%s", page, b.file, b.text)
			}
		}
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	link, code := regexp.MustCompile(`\]\(([^):#]+)(?:#[^)]*)?\)`), regexp.MustCompile("(?s)```.*?```|`[^`\n]*`")
	for _, page := range pages(t) {
		for _, m := range link.FindAllStringSubmatch(code.ReplaceAllString(source(t, page), ""), -1) {
			if _, err := os.Stat(filepath.Join(corpus.Root(t), path.Dir(page), m[1])); err != nil {
				t.Errorf("%s links to %s, which does not exist", page, m[1])
			}
		}
		if page != "README.md" && !strings.Contains(source(t, "README.md"), "("+page+")") {
			t.Errorf("the README does not link to %s", page)
		}
	}
}
