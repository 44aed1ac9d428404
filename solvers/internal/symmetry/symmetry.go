// Package symmetry finds interchangeable values: those that some variables can exchange, all at
// once, without changing any total. Colours, identical machines and identical staff are such values.
//
// Variables of one size that share constraints make a family. Values of a family that have the same
// hash over all rules are candidates. They are accepted if exchanging two of them, and rotating all of
// them, each map the constraints onto themselves, since those two generate every permutation.
//
// Invariant: a hash only proposes. Constraints are compared in full.
package symmetry

import (
	"cmp"
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/model"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// Class is a set of two or more values that some variables can permute in any way.
type Class struct {
	// Variables has those with the most constraints first.
	Variables []int
	Values    []int
}

// Canonise permutes the values in an assignment so that they first occur in their order.
func (c Class) Canonise(assignment []int) {
	image := make(map[int]int)
	for _, x := range c.Variables {
		v := assignment[x]
		if _, among := slices.BinarySearch(c.Values, v); !among {
			continue
		}
		if _, seen := image[v]; !seen {
			image[v] = c.Values[len(image)]
		}
		assignment[x] = image[v]
	}
}

// family is a set of variables of one size, with the constraints that mention any of them.
type family struct {
	variables, constraints []int
	// hashes has one for each value. A pinned value has a hash of its own.
	hashes []uint64
	pinned []bool
}

// Find returns classes that have no value of a variable in common. It tells spend of its effort, and
// returns what it has as soon as that reports false.
func Find(p *model.Problem, spend func(effort int64) bool) (classes []Class) {
	f := &finder{problem: p, spend: spend, values: newNumbers(p.Algebra)}
	families, degrees := f.families()
	if !f.hash() {
		return nil
	}
	for _, family := range families {
		if len(family.constraints) == 0 {
			continue
		}
		slices.SortStableFunc(family.variables, func(x, y int) int { return cmp.Compare(degrees[y], degrees[x]) })
		candidates := family.candidates()
		for _, values := range candidates[:min(len(candidates), tuning.SymmetryTries)] {
			if f.permutes(family, values[:2]) && (len(values) == 2 || f.permutes(family, values)) {
				classes = append(classes, Class{family.variables, values})
			}
		}
	}
	return classes
}

type finder struct {
	problem *model.Problem
	spend   func(effort int64) bool
	values  *numbers
	of      []*family // for each variable
}

// families returns the families, and the number of constraints on each variable.
func (f *finder) families() (families []*family, degrees []int) {
	p := f.problem
	leaders, degrees := make([]int, len(p.Variables)), make([]int, len(p.Variables))
	for x := range leaders {
		leaders[x] = x
	}
	leader := func(x int) int {
		for leaders[x] != x {
			leaders[x] = leaders[leaders[x]]
			x = leaders[x]
		}
		return x
	}
	var firsts []int // of each size in a scope
	for _, c := range p.Constraints {
		firsts = firsts[:0]
		for _, x := range c.Scope {
			degrees[x]++
			if at := slices.IndexFunc(firsts, func(y int) bool { return p.Variables[y].Size == p.Variables[x].Size }); at >= 0 {
				leaders[leader(x)] = leader(firsts[at])
			} else {
				firsts = append(firsts, x)
			}
		}
	}
	f.of = make([]*family, len(p.Variables))
	for x := range f.of {
		first := leader(x)
		if f.of[first] == nil {
			size := p.Variables[x].Size
			f.of[first] = &family{hashes: make([]uint64, size), pinned: make([]bool, size)}
			families = append(families, f.of[first])
		}
		f.of[x] = f.of[first]
		f.of[x].variables = append(f.of[x].variables, x)
	}
	for i, c := range p.Constraints {
		for _, x := range c.Scope {
			if own := f.of[x]; len(own.constraints) == 0 || own.constraints[len(own.constraints)-1] != i {
				own.constraints = append(own.constraints, i)
			}
		}
	}
	for _, pin := range p.Pins {
		f.of[pin.Variable].pinned[pin.Value] = true
	}
	return families, degrees
}

// candidates returns the sets of values that have the same hash, the largest first.
func (f *family) candidates() (sets [][]int) {
	found := make(map[uint64]int)
	for v, hash := range f.hashes {
		if f.pinned[v] {
			continue
		}
		if _, seen := found[hash]; !seen {
			found[hash], sets = len(sets), append(sets, nil)
		}
		sets[found[hash]] = append(sets[found[hash]], v)
	}
	slices.SortStableFunc(sets, func(a, b []int) int { return cmp.Compare(len(b), len(a)) })
	return slices.DeleteFunc(sets, func(values []int) bool { return len(values) < 2 })
}
