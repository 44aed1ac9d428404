package reduce

import (
	"slices"

	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
	"github.com/monoidgen/monoidgen/solvers/internal/multiword"
)

// add takes in a table. No table's scope is left within another's: the smaller
// is added to the larger.
func (r *Reducer[C]) add(t costnet.Table[C]) {
	switch len(t.Scope) {
	case 0:
		r.net.Constant = multiword.Sum(r.net.Constant, t.Values[0])
		return
	case 1:
		r.absorb(costnet.Table[C]{Scope: t.Scope, Values: r.unary[t.Scope[0]]}, t)
		return
	}
	if host := r.covering(t.Scope); host >= 0 {
		r.absorb(r.tables[host], t)
		return
	}
	id := int32(len(r.tables))
	if len(t.Scope) == 2 {
		r.pairs[pair(t.Scope[0], t.Scope[1])] = id
	} else {
		r.absorbCovered(t)
	}
	r.tables = append(r.tables, t)
	for _, x := range t.Scope {
		if r.uses[x] = append(r.uses[x], id); len(t.Scope) > 2 {
			r.large[x] = append(r.large[x], id)
		}
	}
}

func pair(x, y int) [2]int32 { return [2]int32{int32(min(x, y)), int32(max(x, y))} }

// covering returns a table over all of scope, or -1.
func (r *Reducer[C]) covering(scope []int) int32 {
	if len(scope) == 2 {
		if id, ok := r.pairs[pair(scope[0], scope[1])]; ok && r.tables[id].Values != nil {
			return id
		}
	}
	rarest := slices.MinFunc(scope, func(x, y int) int { return len(r.large[x]) - len(r.large[y]) })
	for _, id := range r.large[rarest] {
		if t := &r.tables[id]; t.Values != nil && costnet.Covers(t.Scope, scope) {
			return id
		}
	}
	return -1
}

// absorbCovered adds to t, and drops, the tables within its scope.
func (r *Reducer[C]) absorbCovered(t costnet.Table[C]) {
	take := func(id int32) {
		if old := &r.tables[id]; old.Values != nil && len(old.Scope) < len(t.Scope) && costnet.Covers(t.Scope, old.Scope) {
			r.absorb(t, *old)
			old.Values = nil
		}
	}
	hub := slices.MaxFunc(t.Scope, func(x, y int) int { return len(r.large[x]) - len(r.large[y]) })
	for i, x := range t.Scope {
		for _, y := range t.Scope[:i] {
			if id, ok := r.pairs[pair(x, y)]; ok {
				take(id)
			}
		}
		if x != hub && len(t.Scope) > 3 {
			for _, id := range r.large[x] {
				take(id)
			}
		}
	}
}

// absorb adds a table to one whose scope covers it.
func (r *Reducer[C]) absorb(host, t costnet.Table[C]) {
	r.Effort += int64(2 * len(host.Values))
	if slices.Equal(host.Scope, t.Scope) {
		for i, c := range t.Values {
			host.Values[i] = multiword.Sum(host.Values[i], c)
		}
		return
	}
	r.offsets = costnet.Offsets(r.offsets, r.net.Sizes, t.Scope, host.Scope)
	for i, at := range r.offsets {
		host.Values[i] = multiword.Sum(host.Values[i], t.Values[at])
	}
}

// tablesOf returns the tables of x that are not dropped.
func (r *Reducer[C]) tablesOf(x int) []int32 {
	r.uses[x] = slices.DeleteFunc(r.uses[x], func(id int32) bool { return r.tables[id].Values == nil })
	return r.uses[x]
}
