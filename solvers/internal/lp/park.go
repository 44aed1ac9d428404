package lp

// parking keeps the nonbasic variables that are fixed at 0 out of the pivot row. Deep in a search
// they are most of the matrix. Their reduced costs are not kept up, so freeing one of them brings
// all of them back.
type parking struct {
	parked []bool  // by variable; empty if none is
	live   []int32 // the other variables
	length []int32 // of each row's entries of live variables, which come first
	// priced is the effort of the pivot rows since parking was last considered.
	priced int64
}

func (p *Program) isParked(v int32) bool { return len(p.parked) > 0 && p.parked[v] }

// liveRow returns the entries of row i that pricing needs.
func (p *Program) liveRow(i int32) []Entry {
	if len(p.parked) == 0 {
		return p.rows[i]
	}
	return p.rows[i][:p.length[i]]
}

// unpark leaves the reduced costs to be computed before the next iteration.
func (p *Program) unpark() {
	if len(p.parked) > 0 {
		p.parked, p.priced = p.parked[:0], 0
		p.stale |= staleReduced
	}
}

// considerParking parks what it can, if pricing has cost several times as much as that does, and
// would be at least a third cheaper.
func (p *Program) considerParking() {
	if p.priced < int64(6*p.entries+10*len(p.owner)) {
		return
	}
	p.priced = 0
	idle := func(v int32) bool { return p.upper[v] == 0 && p.lower[v] == 0 && p.position[v] < 0 && p.owner[v] >= 0 }
	live, before := 0, len(p.owner)
	if len(p.parked) > 0 {
		before = len(p.live)
	}
	for v := range p.owner {
		if !idle(int32(v)) {
			live++
		}
	}
	p.effort += int64(2 * len(p.owner))
	if 3*live > 2*before {
		return
	}
	p.parked, p.live, p.length = resized(p.parked, len(p.owner)), p.live[:0], resized(p.length, len(p.rows))
	for v := range int32(len(p.owner)) {
		p.parked[v] = idle(v)
		if !p.parked[v] {
			p.live = append(p.live, v)
		}
	}
	for i, row := range p.rows {
		n := 0
		for k, e := range row {
			if !p.parked[e.Index] {
				row[k], row[n] = row[n], e
				n++
			}
		}
		p.length[i] = int32(n)
	}
	p.effort += int64(3 * (p.entries + len(p.owner)))
}
