package driver

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/monoidgen/monoidgen/internal/content"
	"github.com/monoidgen/monoidgen/internal/text/document"
	"github.com/monoidgen/monoidgen/internal/text/source"
	"github.com/monoidgen/monoidgen/solvers"
)

// Pin fixes variables, as [solvers.Problem.Pin] does.
func (p *Problem) Pin(choices []Choice) error { return p.engine.pin(choices) }

// Assign returns the assignment that makes the choices. Every variable needs
// one, unless it is pinned or has only one value.
func (p *Problem) Assign(choices []Choice) (solvers.Assignment, error) {
	return p.engine.assign(choices)
}

// Start sets the assignment to improve on, in place of the file's.
func (p *Problem) Start(a solvers.Assignment) error { return p.engine.start(a) }

func (p *Problem) names() *content.Index {
	if p.index == nil {
		p.index, _ = content.NewIndex(p.Variables)
	}
	return p.index
}

// ParseChoices reads arguments of the form name=value.
func (p *Problem) ParseChoices(args []string) ([]Choice, error) {
	choices := make([]Choice, len(args))
	for i, arg := range args {
		var err error
		if choices[i], err = p.parseChoice(arg); err != nil {
			return nil, fmt.Errorf("%s: %w", arg, err)
		}
	}
	return choices, nil
}

func (p *Problem) parseChoice(arg string) (Choice, error) {
	name, value, found := strings.Cut(arg, "=")
	if !found {
		return Choice{}, errors.New("expected name=value")
	}
	index := p.names()
	fault := index.NoVariable
	// A name or a value may itself hold "=", so each is tried as the separator.
	for i := range len(arg) {
		if arg[i] != '=' {
			continue
		}
		if x, ok := index.Variable([]byte(arg[:i])); ok {
			if v, ok := index.Value(x, []byte(arg[i+1:])); ok {
				return Choice{Variable: x, Value: v}, nil
			}
			fault = func(string) error { return index.NoValue(x, arg[i+1:]) }
		}
	}
	if bare := strings.TrimSpace(name) + "=" + strings.TrimSpace(value); bare != arg { // as solve prints them
		return p.parseChoice(bare)
	}
	return Choice{}, fault(name)
}

// ReadChoices reads a JSON or YAML file, or stdin for "-". It holds a mapping
// from variables to values, or the output of "solve -json" or "explain -json".
// Of several solutions it takes the one of that number, from 1.
func (p *Problem) ReadChoices(ctx context.Context, path string, stdin io.Reader, solution int) ([]Choice, error) {
	root, err := interruptibly(ctx, path, func() (document.Value, error) { return readDocument(path, stdin) })
	if err != nil {
		return nil, err
	}
	if list := member(root, "solutions"); list.IsList() {
		solutions := slices.Collect(list.Items())
		if solution < 1 || solution > len(solutions) {
			return nil, list.Errorf("there is no solution %d: the file has %d", solution, len(solutions))
		}
		root = solutions[solution-1]
	}
	if assignment := member(root, "assignment"); assignment.IsMapping() {
		root = assignment
	}
	return p.names().Choices(root, "an assignment")
}

func readDocument(path string, r io.Reader) (document.Value, error) {
	if path == "-" {
		path = stdinName
	} else {
		f, err := os.Open(path)
		if err != nil {
			return document.Value{}, err
		}
		defer f.Close()
		r = f
	}
	f, err := source.Read(path, r, document.MaxJSON)
	if err != nil {
		return document.Value{}, err
	}
	if document.IsJSON(f) {
		return document.Checked(f), nil
	}
	return document.YAML(f)
}

func member(mapping document.Value, name string) document.Value {
	if mapping.IsMapping() {
		for key, value := range mapping.Members() {
			if string(key.Text()) == name {
				return value
			}
		}
	}
	return document.Value{}
}
