package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ulikunitz/xz"

	"github.com/monoidgen/monoidgen/internal/content"
	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/solvers/formats"
)

// point has a number for each file of an instance, signed so that lower is
// better. A probability counts as its logarithm.
type point []float64

// instance is a row of expected.jsonl or hard.jsonl, with its files unpacked and read.
type instance struct {
	Name, Mode string
	Files      []string
	Best       json.RawMessage
	Log10      *float64
	Front      []point

	contents   []*content.File
	logarithms bool    // its points are those of probabilities
	best       []point // the one best value, or the front; none if it is not known
}

func (b *bench) loadInstances(ctx context.Context, list string) (instances []*instance, err error) {
	rows, err := b.rows("bench", list)
	if err != nil {
		return nil, err
	}
	for decoder := json.NewDecoder(bytes.NewReader(rows)); decoder.More(); {
		in := &instance{}
		if err := decoder.Decode(in); err != nil {
			return nil, fmt.Errorf("%s: %w", list, err)
		}
		if !b.filter.MatchString(in.Name) {
			continue
		}
		if err := in.prepare(ctx, filepath.Join(b.corpus, "bench"), b.dir); err != nil {
			return nil, fmt.Errorf("%s: %w", in.Name, err)
		}
		instances = append(instances, in)
	}
	return instances, nil
}

func (in *instance) prepare(ctx context.Context, corpus, dir string) (err error) {
	for i, file := range in.Files {
		plain := strings.TrimSuffix(file, ".xz")
		in.Files[i] = filepath.Join(dir, plain)
		if err := unpack(filepath.Join(corpus, file), in.Files[i]); err != nil {
			return err
		}
		if err := unpack(filepath.Join(corpus, plain+".evid"), in.Files[i]+".evid"); err != nil && !errors.Is(err, os.ErrNotExist) {
			return err
		}
		f, err := formats.Open(ctx, in.Files[i], formats.Options{})
		if err != nil {
			return err
		}
		in.contents = append(in.contents, content.Unwrap((*content.Handle)(f)))
	}
	in.logarithms = in.contents[0].Scale.Probability
	switch {
	case in.Log10 != nil:
		in.best = []point{{-*in.Log10}}
	case in.Best != nil && string(in.Best) != "null":
		var best point
		best, err = in.read(in.Best)
		in.best = []point{best}
	default:
		in.best = in.Front
	}
	return err
}

func unpack(from, to string) error {
	data, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	if strings.HasSuffix(from, ".xz") {
		r, err := xz.NewReader(bytes.NewReader(data))
		if err != nil {
			return err
		}
		if data, err = io.ReadAll(r); err != nil {
			return err
		}
	}
	return errors.Join(os.MkdirAll(filepath.Dir(to), 0o755), os.WriteFile(to, data, 0o644))
}

// read reads the literal of a value.
func (in *instance) read(literal json.RawMessage) (point, error) {
	parts := []json.RawMessage{literal}
	if in.Mode != "single" {
		parts = nil
		if err := json.Unmarshal(literal, &parts); err != nil || len(parts) != len(in.contents) {
			return nil, fmt.Errorf("%s is not a value with a part for each file", literal)
		}
	}
	p := make(point, len(parts))
	for k, part := range parts {
		var probability struct{ Log10 json.RawMessage }
		if json.Unmarshal(part, &probability) == nil {
			part = probability.Log10
		}
		if _, err := fmt.Sscan(strings.Trim(string(part), `"`), &p[k]); err != nil {
			return nil, fmt.Errorf("%s is not a value: %w", literal, err)
		}
		if in.contents[k].Scale.Maximize {
			p[k] = -p[k]
		}
	}
	return p, nil
}

// tolerance is how far apart two numbers may be and still be the same. The
// recorded logarithms have six places.
func (in *instance) tolerance() float64 {
	if in.logarithms {
		return 2e-6
	}
	return 1e-7
}

// peerTolerance is how far a peer's logarithm of a probability may be from the true one.
const peerTolerance = 3e-4

// snapped returns the recorded optimum in place of a peer's logarithm that is near it.
func (in *instance) snapped(value float64) float64 {
	if len(in.best) > 0 && in.logarithms && math.Abs(value-in.best[0][0]) < peerTolerance {
		return in.best[0][0]
	}
	return value
}

// noWorse reports whether a is at least as good as b.
func (in *instance) noWorse(a, b point) bool {
	for k := range a {
		if a[k] > b[k]+in.tolerance() {
			return false
		}
		if in.Mode == "lex" && a[k] < b[k]-in.tolerance() {
			return true
		}
	}
	return true
}

func (in *instance) same(a, b point) bool { return in.noWorse(a, b) && in.noWorse(b, a) }

// check compares the points that a solver found with the recorded ones, and
// returns the number of those that it found.
func (in *instance) check(points []point, proved bool) (found int, err error) {
	if len(in.best) == 0 {
		return 0, nil
	}
	for _, p := range points {
		if !slices.ContainsFunc(in.best, func(best point) bool { return in.noWorse(best, p) }) {
			return 0, fmt.Errorf("%v is beyond the recorded best", p)
		}
	}
	for _, best := range in.best {
		if slices.ContainsFunc(points, func(p point) bool { return in.same(best, p) }) {
			found++
		}
	}
	if proved && (found != len(in.best) || found != len(points)) {
		return found, fmt.Errorf("%v is claimed to be the best, but that is %v", points, in.best)
	}
	return found, nil
}

// price returns the value of an assignment. It is infinite where forbidden.
func (in *instance) price(assignment []int) point {
	p := make(point, len(in.contents))
	for k, n := range in.contents {
		var total int64
		allowed := !slices.ContainsFunc(n.Pins, func(pin rule.Pin) bool { return assignment[pin.Variable] != pin.Value })
		for _, f := range n.Functions {
			cost := entry(n, f, assignment)
			total, allowed = total+cost, allowed && cost < n.Cutoff
		}
		if p[k] = float64(total) / float64(n.Scale.Unit()); !allowed || total >= n.Bound {
			p[k] = math.Inf(1)
		}
	}
	return p
}

// entry returns what a function charges. The instances have tables and clauses only,
// which charge once.
func entry(n *content.File, f content.Function, assignment []int) int64 {
	t := &n.Tables[f.Table]
	value, _ := t.Rule.Charge(n.Over(f.Scope), assignment)
	return t.Values[value]
}

// entries yields each tuple of a function, with what it charges.
func entries(n *content.File, f content.Function) iter.Seq2[[]int, int64] {
	return func(yield func([]int, int64) bool) {
		t, over, tuple := &n.Tables[f.Table], n.Over(f.Scope).Alone(), make([]int, len(f.Scope))
		for more := true; more; more = over.Next(tuple) {
			if value, _ := t.Rule.Charge(over, tuple); !yield(tuple, t.Values[value]) {
				return
			}
		}
	}
}
