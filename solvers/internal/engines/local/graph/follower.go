package graph

import (
	"slices"

	"github.com/monoidgen/monoidgen/internal/rule"
	"github.com/monoidgen/monoidgen/solvers/internal/budget"
)

// Follower is a variable that is not searched, because the others determine its
// best value: a weekend that is worked, or the site that serves a customer.
//
// Its defining rules are hard, have no other follower, and can each be kept by
// some value of it. Its other rules agree on an order of preference. It takes the
// most preferred value that no defining rule blocks.
type Follower struct {
	Variable int32
	// Rule is broken while every value is blocked.
	Rule int32
	// Its choices, best first, are Choices[First:End], and the sums that define it
	// are Demands[FirstDemand:EndDemand].
	First, End             int32
	FirstDemand, EndDemand int32
}

// Choice is a value of a follower.
type Choice struct {
	Value int32
	// Charge is the palette position of what the value costs.
	Charge int32
	// Blockers are the literals that a table forbids beside it.
	Blockers []Handle
}

// Block says that a literal blocks a choice of a follower.
type Block struct{ Follower, Choice int32 }

// Demand is a sum that defines a follower. Its total leaves the follower out, and
// blocks the follower's i-th choice while it is above Room[i]. Room never falls,
// and its last element is never passed.
type Demand struct {
	Follower int32
	Start    int64
	Room     []int64
	Handles  []Handle
}

// Supply says that a literal adds a weight to the total of a demand.
type Supply struct {
	Demand int32
	Weight int64
}

// definition is a follower with the pieces that define it.
type definition struct {
	variable int
	order    []int32
	tables   []*piece
	sums     []use
}

// sign is 1 for a sum that has only a maximum, and -1 for one that has only a minimum.
func sign(s *rule.Sum) int64 {
	if s.Max == rule.NoMax {
		return -1
	}
	return 1
}

// room returns, for each value of a follower in order, the most that the other
// variables of a defining sum may add, with the sum turned to have a maximum.
func (b *builder) room(u use, order []int32) []int64 {
	s := u.piece.sum
	bound := s.Max
	if sign(s) < 0 {
		bound = -s.Min
	}
	byValue := make([]int64, b.Variables[u.piece.scope[u.position]].Size)
	for _, t := range rowOf(s, u.position) {
		byValue[t.Value] = sign(s) * t.Weight
	}
	room := make([]int64, len(order))
	for i, v := range order {
		room[i] = bound - byValue[v]
	}
	return room
}

func (b *builder) addFollower(d definition) {
	if !b.keep(budget.Bytes[Follower](2) + budget.Bytes[Choice](len(d.order))) {
		return
	}
	b.Variables[d.variable].Follower = int32(len(b.Followers))
	b.Followers = append(b.Followers, Follower{Variable: int32(d.variable)})
	b.definitions = append(b.definitions, d)
	for _, p := range d.tables {
		p.absorbed = true
	}
	for _, u := range d.sums {
		u.piece.absorbed = true
	}
}

// listChoices lays out the choices of all followers.
func (b *builder) listChoices() {
	count := 0
	for _, d := range b.definitions {
		count += len(d.order)
	}
	b.Choices = make([]Choice, 0, count)
	for f, d := range b.definitions {
		b.Followers[f].First = int32(len(b.Choices))
		for _, v := range d.order {
			b.Choices = append(b.Choices, Choice{Value: v, Charge: b.literal(d.variable, v).Charge})
		}
		b.Followers[f].End = int32(len(b.Choices))
	}
}

// linkFollowers lists by literal the choices that it blocks and the demands that
// it adds to.
func (b *builder) linkFollowers() {
	if len(b.Followers) == 0 {
		return
	}
	var blocks, supplies int
	for f := 0; f < len(b.Followers) && b.err == nil; f++ {
		blocks += b.addBlockers(f)
		supplies += b.addDemands(f)
	}
	b.Blocks, b.Supplies = allocate[Block](b, blocks), allocate[Supply](b, supplies)
	b.accumulate(func(l *Literal) *int32 { return &l.Blocks })
	b.accumulate(func(l *Literal) *int32 { return &l.Supplies })
	for f := len(b.Followers) - 1; f >= 0 && b.err == nil; f-- {
		follower := &b.Followers[f]
		for c := follower.First; c < follower.End && b.work(len(b.Choices[c].Blockers)); c++ {
			for _, h := range b.Choices[c].Blockers {
				l := b.literal(int(h.Variable), h.Value)
				l.Blocks--
				b.Blocks[l.Blocks] = Block{int32(f), c}
			}
		}
		for i, u := range b.definitions[f].sums {
			b.supplies(u, func(x int, v int32, weight int64) {
				l := b.literal(x, v)
				l.Supplies--
				b.Supplies[l.Supplies] = Supply{follower.FirstDemand + int32(i), weight}
			})
		}
	}
}

func (b *builder) addBlockers(f int) (count int) {
	d := &b.definitions[f]
	choiceOf := slices.Repeat([]int32{-1}, int(b.Variables[d.variable].Size))
	for i, v := range d.order {
		choiceOf[v] = b.Followers[f].First + int32(i)
	}
	for _, p := range d.tables {
		leader := p.scope[0] + p.scope[1] - d.variable
		for mine, other := range b.conflicts(p, d.variable) {
			if c := choiceOf[mine]; c >= 0 && b.work(1) && b.keep(budget.Bytes[Handle](1)) {
				b.Choices[c].Blockers = append(b.Choices[c].Blockers, Handle{int32(leader), other})
				b.literal(leader, other).Blocks++
				count++
			}
		}
	}
	return count
}

func (b *builder) addDemands(f int) (count int) {
	d := &b.definitions[f]
	b.Followers[f].FirstDemand = int32(len(b.Demands))
	for _, u := range d.sums {
		demand := Demand{Follower: int32(f), Room: b.room(u, d.order)}
		demand.Start = b.supplies(u, func(x int, v int32, weight int64) {
			demand.Handles = append(demand.Handles, handle(x, v, weight))
			b.literal(x, v).Supplies++
			count++
		})
		b.keep(budget.Bytes[Demand](1) + budget.Bytes[int64](len(demand.Room)) + budget.Bytes[Handle](cap(demand.Handles)))
		b.Demands = append(b.Demands, demand)
	}
	b.Followers[f].EndDemand = int32(len(b.Demands))
	return count
}

// supplies visits the terms of a demand, and returns the constant in its total.
func (b *builder) supplies(u use, visit func(x int, v int32, weight int64)) (constant int64) {
	s, y := u.piece.sum, u.piece.scope[u.position]
	constant = b.sumTerms(u.piece, func(x int, v int32, weight int64) {
		if x != y {
			visit(x, v, sign(s)*weight)
		}
	})
	return sign(s) * (constant - usualWeight(rowOf(s, u.position), b.Variables[y].Size))
}
