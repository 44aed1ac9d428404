// Package cliques is the engine for nets that only choose among rewards in
// conflict: every variable has an idle value that conflicts with nothing, and every
// binary table only forbids. That is the maximum weight independent set problem.
// Cost shifting bounds it poorly where conflicts are dense. This is branch and
// bound on bit sets, after Tomita and Seki, "An efficient branch-and-bound
// algorithm for finding a maximum clique" (2003), with weights split among cliques.
//
// Invariant: the candidates of a node conflict with nothing that it has taken. At
// most one of a clique of conflicts can be taken, so a cover bounds their rewards.
package cliques

import (
	"math/bits"
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// Cost is a packed cost of one word.
type Cost = [1]int64

// Problem is a net seen as a graph. A vertex is a value that costs less than
// its variable's idle value.
type Problem struct {
	idle      []int
	idleTotal int64
	vertices  []vertex
	conflicts []set
}

type vertex struct {
	variable, value int
	reward          int64
}

type set []uint64

func (s set) add(i int)      { s[i>>6] |= 1 << (i & 63) }
func (s set) remove(i int)   { s[i>>6] &^= 1 << (i & 63) }
func (s set) has(i int) bool { return s[i>>6]>>(i&63)&1 != 0 }

func (s set) count() (n int) {
	for _, w := range s {
		n += bits.OnesCount64(w)
	}
	return n
}

// bytes estimates the memory of a search on that many threads.
func (p *Problem) bytes(threads int) int64 {
	n := int64(len(p.vertices))
	return n*n/8 + int64(threads)*n*n
}

// Recognise returns the graph of a net, or nil if the net is of another kind or
// too large or sparse to gain. Costs of ceiling or more forbid.
func Recognise(net *costnet.Net[Cost], ceiling int64) *Problem {
	unary, conflicted := unaryCosts(net, ceiling)
	if unary == nil {
		return nil
	}
	p := &Problem{idle: make([]int, len(unary)), idleTotal: net.Constant[0]}
	for x, costs := range unary {
		idle := -1
		for v, c := range costs {
			if !conflicted[x][v] && c < ceiling && (idle < 0 || c < costs[idle]) {
				idle = v
			}
		}
		if idle < 0 || len(p.vertices) > tuning.CliqueVertices || p.idleTotal > 1<<60 {
			return nil
		}
		p.idle[x], p.idleTotal = idle, p.idleTotal+costs[idle]
		for v, c := range costs {
			if c < costs[idle] {
				p.vertices = append(p.vertices, vertex{x, v, costs[idle] - c})
			}
		}
	}
	n := len(p.vertices)
	if n > tuning.CliqueVertices || n < 2 {
		return nil
	}
	if edges := p.connect(net, ceiling); float64(edges) < tuning.CliqueDensity*float64(n*(n-1)) {
		return nil
	}
	p.sortVertices()
	p.connect(net, ceiling)
	return p
}

// unaryCosts returns each value's cost and whether it is in a conflict, or nil
// if some function is neither a unary table nor a table of conflicts.
func unaryCosts(net *costnet.Net[Cost], ceiling int64) (unary [][]int64, conflicted [][]bool) {
	soft := func(c Cost) bool { return c[0] > 0 && c[0] < ceiling }
	if !net.IsDense() || slices.ContainsFunc(net.Tables, func(t costnet.Table[Cost]) bool {
		return len(t.Scope) > 2 || len(t.Scope) == 2 && slices.ContainsFunc(t.Values, soft)
	}) {
		return nil, nil
	}
	for _, size := range net.Sizes {
		unary, conflicted = append(unary, make([]int64, size)), append(conflicted, make([]bool, size))
	}
	for _, t := range net.Tables {
		x, y := t.Scope[0], t.Scope[len(t.Scope)-1]
		for i, c := range t.Values {
			if x == y {
				unary[x][i] = min(unary[x][i]+c[0], ceiling)
			} else if c[0] > 0 {
				conflicted[x][i/net.Sizes[y]], conflicted[y][i%net.Sizes[y]] = true, true
			}
		}
	}
	return unary, conflicted
}

// connect fills in the conflicts, and returns their number from both ends.
func (p *Problem) connect(net *costnet.Net[Cost], ceiling int64) (edges int) {
	byVariable := make([][]int, len(net.Sizes))
	p.conflicts = make([]set, len(p.vertices))
	for i, v := range p.vertices {
		p.conflicts[i] = make(set, (len(p.vertices)+63)/64)
		for _, j := range byVariable[v.variable] {
			p.conflicts[i].add(j)
			p.conflicts[j].add(i)
		}
		byVariable[v.variable] = append(byVariable[v.variable], i)
	}
	for _, t := range net.Tables {
		if len(t.Scope) != 2 {
			continue
		}
		for _, i := range byVariable[t.Scope[0]] {
			for _, j := range byVariable[t.Scope[1]] {
				if t.Values[p.vertices[i].value*net.Sizes[t.Scope[1]]+p.vertices[j].value][0] >= ceiling {
					p.conflicts[i].add(j)
					p.conflicts[j].add(i)
				}
			}
		}
	}
	for _, s := range p.conflicts {
		edges += s.count()
	}
	return edges
}

// sortVertices repeatedly puts last the vertex with most conflicts among the
// rest. The search branches on the last first, where least is left after it.
func (p *Problem) sortVertices() {
	n := len(p.vertices)
	degrees, sorted := make([]int, n), make([]vertex, n)
	for i, s := range p.conflicts {
		degrees[i] = s.count()
	}
	for at := n - 1; at >= 0; at-- {
		i := slices.Index(degrees, slices.Max(degrees))
		sorted[at], degrees[i] = p.vertices[i], -1
		for j := range degrees {
			if p.conflicts[i].has(j) {
				degrees[j]--
			}
		}
	}
	p.vertices = sorted
}
