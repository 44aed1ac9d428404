package tables

import (
	"errors"
	"math"

	"github.com/monoidgen/monoidgen/solvers/internal/andor"
	"github.com/monoidgen/monoidgen/solvers/internal/bucket"
	"github.com/monoidgen/monoidgen/solvers/internal/budget"
	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
	"github.com/monoidgen/monoidgen/solvers/internal/front"
	"github.com/monoidgen/monoidgen/solvers/internal/order"
	"github.com/monoidgen/monoidgen/solvers/internal/search"
	"github.com/monoidgen/monoidgen/solvers/internal/tuning"
)

// growth is the state of a search that is given ever larger mini-buckets. An easy
// problem is solved with small ones, and never waits for a large table.
type growth[W comparable] struct {
	prepared bool
	// A mini-bucket has at most 2^bits entries, and mostBits bounds bits.
	bits, mostBits int
	work           float64 // the entries computed for the guide
	considered     int64   // the effort when a larger guide was last considered
	// BE has run out of memory on the order refused, and out of effort at the
	// horizon exhausted.
	refused   *order.Tree
	exhausted int64

	guide *bucket.Guide[W]
	spare int64 // bytes taken for a guide that the budget had no room for
	andOr *andor.Search[W]
	front *front.Team[W]
	goals []*improving[W]
}

// prepare unfolds the untabled functions if that helps.
func (s *solver[W]) prepare() {
	if s.prepared {
		return
	}
	s.prepared, s.bits, s.mostBits = true, tuning.SmallestBucket, tuning.LargestBucket
	folded := s.net
	if folded.IsDense() {
		return
	}
	s.net = costnet.Unfold(s.ctx, folded, int(min(tuning.UnfoldedEntries, s.memory.Free()/s.entryBytes()/tuning.CopiesOfANet)))
	if s.net == nil || len(folded.Linear) > 0 && (!s.findOrder(0) || s.tree.Entries*s.entryCost > tuning.UnfoldedEffort) ||
		!s.memory.Take(max(s.net.Bytes()-folded.Bytes(), 0)) {
		s.net, s.orders, s.tree = folded, nil, nil
	}
}

// wasteful reports whether tables would take hundreds of megabytes for nothing: the net is large, has more sums
// than could be unfolded, and another engine has found a solution.
func (s *solver[W]) wasteful() bool {
	return s.Algorithm == search.Auto && s.Z == 0 && s.Forms.Size.Entries > tuning.BulkyEntries && len(s.net.Linear) > tuning.BulkySums &&
		len(s.Ledger.Solutions()) > 0
}

func (s *solver[W]) shortcut() error {
	if s.wasteful() {
		return budget.ErrFull
	}
	s.prepare()
	if !s.net.IsDense() || s.tree != nil && s.tree.Entries > tuning.HopelessEntries || !s.findOrder(s.turn.Effort/32) || s.tree == s.refused ||
		s.tree.Entries*s.exactCost() > float64(s.horizon) || s.horizon/4 < s.exhausted {
		return nil
	}
	if s.guide != nil && s.exactBytes() > float64(s.memory.Free()) && s.exactBytes() < float64(s.memory.Limit()/2) {
		s.release()
	}
	if s.exactBytes() > float64(s.memory.Free()) {
		s.refused = s.tree
		return nil
	}
	switch err := s.eliminate(max(s.horizon, tuning.FrontAllowance)); {
	case errors.Is(err, bucket.ErrEffort):
		s.exhausted = max(s.horizon, tuning.FrontAllowance)
	case err != nil:
		s.refused = s.tree
	}
	return nil
}

func (s *solver[W]) advance() error {
	if s.wasteful() {
		return budget.ErrFull
	}
	s.prepare()
	if !s.findOrder(s.turn.Effort / 8) {
		return s.ctx.Err()
	}
	allowance := s.horizon / tuning.GuideDivisor
	if s.sets() {
		allowance = s.horizon / tuning.FrontGuideDivisor
	}
	if err := s.grow(allowance); err != nil || s.andOr == nil && s.front == nil {
		return err
	}
	s.link.To.Describe(func(stats *search.Stats) { stats.Packing = s.packing })
	left := max(s.turn.Effort-s.report.Effort, s.turn.Effort/4)
	s.report.Effort += left
	if s.andOr != nil {
		s.searchAndOr(left)
	} else {
		s.searchFront(left)
	}
	return nil
}

func (s *solver[W]) searchFront(effort int64) {
	s.link.To.Begin("branch and bound on mini-buckets")
	for _, goal := range s.goals {
		goal.refresh()
	}
	nodes := s.front.Nodes()
	s.front.Run(s.ctx, effort)
	s.report.Nodes += s.front.Nodes() - nodes
	if bound := convert(s.front.Bound(), s.guide.Lower); s.sets() || len(bound) == 0 {
		s.prove(bound...)
	} else {
		s.prove(bucket.Join(s.net.Algebra, bound))
	}
}

func (s *solver[W]) searchAndOr(effort int64) {
	s.link.To.Begin("AND/OR search on mini-buckets")
	s.andOr.Beat(s.net.Algebra.Join(s.link.ToBeat(), s.link.Ceiling))
	nodes := s.andOr.Nodes()
	finished := s.andOr.Run(s.ctx, effort, s.threadsFor(effort))
	s.report.Nodes += s.andOr.Nodes() - nodes
	if finished {
		s.prove()
	} else {
		s.prove(s.andOr.Bound())
	}
}

// grow builds a new guide if the effort buys one that is much stronger, and starts
// a search on it.
func (s *solver[W]) grow(effort int64) error {
	if s.guide != nil && (s.Z > 0 || s.isExact(s.guide) || effort < s.considered+s.considered/2 ||
		float64(effort) < tuning.WorthRebuilding*s.work*s.buildCost()) {
		return nil
	}
	s.considered = effort
	limit, forecast := s.affordable(effort)
	if s.guide != nil && forecast.Work < 1.5*s.work && s.tree.Entries > s.guide.Tree.Entries/4 {
		return s.ctx.Err()
	}
	if s.guide == nil && s.Algorithm == search.Auto && s.Z == 0 && forecast.Work*s.entryCost > float64(max(tuning.FirstGuide*effort, tuning.LongestRound)) {
		s.report.Effort++ // even the smallest guide would keep the other engines waiting
		return s.ctx.Err()
	}
	if err := s.rebuild(limit, forecast); err != nil {
		return err
	}
	switch guide := s.guide; {
	case s.ctx.Err() != nil:
	case s.sets() && s.isExact(guide):
		s.decode(guide)
	case s.sets() || !s.net.IsDense():
		var goals []front.Goal[W]
		for range s.threadsFor(effort) {
			goal := s.improving(guide)
			s.goals, goals = append(s.goals, goal), append(goals, goal)
		}
		s.front = front.NewTeam(s.ctx, guide, goals, s.SetSize)
	default:
		s.greedy(guide)
		s.andOr = andor.New(s.ctx, guide, andor.Config{Caching: s.Caching, Memory: s.memory}, s.link.Offer)
	}
	return s.ctx.Err()
}

// buildCost is the effort for each entry of a guide's products.
func (s *solver[W]) buildCost() float64 {
	return tuning.StoringFactor * s.entryCost
}

// exactCost is the effort for each entry of BE, which stores sets as a guide does.
func (s *solver[W]) exactCost() float64 {
	if s.sets() {
		return s.buildCost()
	}
	return s.entryCost
}

// affordable enlarges the mini-buckets as far as effort and memory allow. With z given,
// only memory counts.
func (s *solver[W]) affordable(effort int64) (bucket.Limit, bucket.Forecast) {
	limit := func(bits int) bucket.Limit { return bucket.Limit{Variables: s.Z, Entries: 1 << bits} }
	room := float64(s.memory.Free())
	if s.guide != nil {
		room += float64(s.guide.Bytes())
	}
	room *= tuning.TableShare
	if s.Z > 0 {
		effort = math.MaxInt64
	} else if !s.net.IsDense() {
		room = min(room, tuning.WeakTableBytes)
	}
	fits := func(f bucket.Forecast) bool {
		return f.Work*s.buildCost() <= float64(effort) && f.Bytes(s.entryBytes()) <= room
	}
	forecast := s.foresee(limit(s.bits))
	for step := 4; step > 0 && !forecast.Exact && s.ctx.Err() == nil; {
		if bits := s.bits + step; bits <= s.mostBits && (step == 1 || forecast.Work*s.buildCost()*float64(int(1)<<step)/4 <= float64(effort)) {
			if next := s.foresee(limit(bits)); fits(next) {
				s.bits, forecast = bits, next
				continue
			}
		}
		step /= 2
	}
	return limit(s.bits), forecast
}

// rebuild replaces the guide, with smaller mini-buckets while memory runs out.
func (s *solver[W]) rebuild(limit bucket.Limit, forecast bucket.Forecast) (err error) {
	s.release()
	s.record("mini-bucket elimination")
	s.work = forecast.Work
	c := s.config(limit)
	for s.guide, err = s.build(s.ctx, c); errors.Is(err, budget.ErrFull); s.guide, err = s.build(s.ctx, c) {
		if s.bits > tuning.SmallestBucket {
			s.bits--
			s.mostBits, c.Limit.Entries = s.bits, 1<<s.bits
			continue
		}
		// The smallest guide is about as large as the net, and a search cannot do without it.
		const bytesPerFunction, setSize = 1 << 10, 4
		need := setSize*s.net.Bytes() + bytesPerFunction*int64(len(s.net.Sizes)+len(s.net.Tables)+64)
		if s.spare > 0 || !s.memory.Insist(need) {
			return err
		}
		s.spare, c.Memory, c.SetSize = need, budget.New(need), min(c.SetSize, setSize)
	}
	return err
}

func (s *solver[W]) release() {
	guide, andOr := s.guide, s.andOr
	s.guide, s.andOr, s.front, s.goals = nil, nil, nil, nil
	if andOr != nil {
		andOr.Release()
	}
	if guide != nil {
		guide.Release()
	}
	s.memory.Give(s.spare)
	s.spare = 0
}
