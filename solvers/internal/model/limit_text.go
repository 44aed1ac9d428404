package model

import (
	"encoding/json"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
)

// PartNames returns the path of each part of an algebra, as [Limit.Locate] numbers them.
func PartNames(g *seam.Algebra) []string {
	if g.Sums.Shape != algebra.Mixed {
		return slices.Clone(g.Sums.Names)
	}
	names := make([]string, len(g.Structure.Parts))
	for i, part := range g.Structure.Parts {
		names[i] = part.Name
	}
	return names
}

// FindLimitable returns the part that a limit names, in any letter case, among those
// from first on that have the given names. An empty name will do if there is only one.
// It refuses a part that can have no limit.
func FindLimitable(g *seam.Algebra, names []string, first int, name string) (part int, err error) {
	mixed := g.Sums.Shape == algebra.Mixed
	if mixed && (g.Structure.Build == nil || g.Format == nil || g.Parse == nil) || !mixed && g.Sums.Build == nil {
		return 0, fmt.Errorf("the algebra %s does not show its parts, so it can have no limit: generate it again", g.Name)
	}
	part = slices.IndexFunc(names, func(other string) bool { return strings.EqualFold(other, name) || name == "" })
	switch {
	case name == "" && len(names) > 1:
		return 0, fmt.Errorf("the limit needs a part: one of %s", strings.Join(names, ", "))
	case part < 0:
		return 0, fmt.Errorf("the algebra has no such part: it has %s", strings.Join(names, ", "))
	case mixed && !limitable(g.Structure.Parts[first+part]):
		return 0, fmt.Errorf("%s can have no limit: only a sum, a capped sum or a bottleneck can", names[part])
	case mixed && !pathsHold(g):
		return 0, fmt.Errorf("the algebra %s can have no limit, because the name of one of its parts has a dot", g.Name)
	}
	return first + part, nil
}

// pathsHold reports whether the dots in the parts' paths all stand between names.
func pathsHold(g *seam.Algebra) bool {
	_, err := ParsePart(g, 0, `"forbidden"`)
	return err == nil
}

func limitable(p algebra.Part) bool {
	return p.Kind == algebra.SumPart || p.Kind == algebra.BottleneckPart || p.Cap > 0
}

// LimitAt returns the limit that asks for a total that is better than v in one part,
// which [FindLimitable] has returned.
func LimitAt(g *seam.Algebra, part int, v seam.Value) (Limit, error) {
	if g.Sums.Shape != algebra.Mixed {
		return Limit{Sum: part, Cost: g.Costs(v)[part]}, nil
	}
	limit := NewLimit(g, part, g.Grades(v)[part])
	if stated := partLiteral(g, part, v); limit.Literal(g) != stated {
		return Limit{}, fmt.Errorf("a limit cannot tell %s from other values of %s", stated, g.Structure.Parts[part].Name)
	}
	return limit, nil
}

// Literal returns the literal of the best value that the limit forbids in its part.
// The algebra must have a structure.
func (l Limit) Literal(g *seam.Algebra) string {
	part, grade := l.Locate(g)
	if most := g.Structure.Parts[part].Cap; most > 0 {
		return between(partLiteral(g, part, g.Identity), partLiteral(g, part, g.Bottom), min(max(grade, 0), most), most)
	}
	grades := make([]int64, len(g.Structure.Parts))
	grades[part] = grade
	return partLiteral(g, part, g.Structure.Build(grades))
}

// between returns the decimal number that is step of steps from one to another.
func between(from, to string, step, steps int64) string {
	start, _ := new(big.Rat).SetString(from)
	x, _ := new(big.Rat).SetString(to)
	x.Sub(x, start).Mul(x, big.NewRat(step, steps)).Add(x, start)
	places, _ := x.FloatPrec()
	return x.FloatString(places)
}

// paths returns the names that lead to each part in a literal. A value that is one
// part has none.
func paths(g *seam.Algebra) [][]string {
	all := make([][]string, len(g.Structure.Parts))
	for i, part := range g.Structure.Parts {
		if g.Parts != nil {
			all[i] = strings.Split(part.Name, ".")
		}
	}
	return all
}

// partLiteral returns the literal of one part of a value.
func partLiteral(g *seam.Algebra, part int, v seam.Value) string {
	literal, all := json.RawMessage(g.Format(v)), paths(g)
	for depth, name := range all[part] {
		var siblings []string
		for _, path := range all {
			if len(path) > depth && slices.Equal(path[:depth], all[part][:depth]) {
				siblings = append(siblings, path[depth])
			}
		}
		var elements []json.RawMessage
		at := slices.Index(slices.Compact(siblings), name)
		if json.Unmarshal(literal, &elements) != nil || at >= len(elements) {
			break
		}
		literal = elements[at]
	}
	return string(literal)
}

// ParsePart returns a value that has a given literal in one part.
func ParsePart(g *seam.Algebra, part int, literal string) (seam.Value, error) {
	// The parts before it are left out, and are the identity. Those after it are
	// forbidden, as they must be if it collapses.
	literals := slices.Repeat([]string{`"forbidden"`}, len(g.Structure.Parts)-part)
	literals[0] = literal
	return g.Parse(object(paths(g)[part:], literals, 0))
}

// object returns the literal that has the given literals at the ends of some paths,
// which agree in their first depth names.
func object(paths [][]string, literals []string, depth int) string {
	if len(paths[0]) == depth {
		return literals[0]
	}
	var members []string
	for len(paths) > 0 {
		name, n := paths[0][depth], 1
		for n < len(paths) && paths[n][depth] == name {
			n++
		}
		key, _ := json.Marshal(name) // A string always encodes.
		members = append(members, string(key)+":"+object(paths[:n], literals[:n], depth+1))
		paths, literals = paths[n:], literals[n:]
	}
	return "{" + strings.Join(members, ",") + "}"
}
