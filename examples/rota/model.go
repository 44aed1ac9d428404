package main

import (
	"fmt"
	"slices"

	"github.com/monoidgen/monoidgen/solvers"
)

//go:generate go run ../../cmd/monoidgen-gen score.yaml

// perWeek is the most shifts that anyone should take from Monday to Sunday.
const perWeek = 3

type (
	shift = solvers.Var[*Person]
	rule  = solvers.Constraint[Score]
)

// rota has two shifts a day: a primary and a backup.
type rota struct {
	problem *solvers.Problem[Score]
	team    []*Person
	shifts  [][]shift // by day
}

func newRota(team []*Person, days int) (*rota, error) {
	r := &rota{problem: solvers.NewProblem(ScoreAlgebra()), team: team}
	for d := range Day(days) {
		// Nobody is a choice too, so that a short-handed team still gets a rota.
		var available []*Person
		for _, p := range team {
			if !p.Leave[d] {
				available = append(available, p)
			}
		}
		available = append(available, nil)
		r.shifts = append(r.shifts, []shift{
			solvers.NewVar(r.problem, fmt.Sprint(d, " primary"), available...),
			solvers.NewVar(r.problem, fmt.Sprint(d, " backup"), available...),
		})
	}
	return r, r.problem.Add(slices.Concat(r.coverage(), r.rest(), r.wishes())...)
}

// unlessDifferent charges for one person taking two shifts.
func unlessDifferent(charge Score) func(a, b *Person) Score {
	return func(a, b *Person) Score {
		if a == b && a != nil {
			return charge
		}
		return Score{}
	}
}

func (r *rota) coverage() []rule {
	var rules []rule
	for _, day := range r.shifts {
		rules = append(rules,
			solvers.AtMost("cover both shifts", 0, solvers.Count(day, nil), MustScore(1, 0, 0)),
			solvers.Binary("one shift at a time", day[0], day[1], unlessDifferent(ScoreBottom())))
	}
	return rules
}

func (r *rota) rest() []rule {
	tired := MustScore(0, 1, 0)
	var rules []rule
	for d := 1; d < len(r.shifts); d++ {
		for _, yesterday := range r.shifts[d-1] {
			for _, today := range r.shifts[d] {
				rules = append(rules, solvers.Binary("a day off after a shift", yesterday, today, unlessDifferent(tired)))
			}
		}
	}
	all := slices.Concat(r.shifts...)
	for _, p := range r.team {
		if !slices.ContainsFunc(all, func(s shift) bool { return slices.Contains(s.Values(), p) }) {
			continue // They are on leave throughout.
		}
		for week := range slices.Chunk(r.shifts, 7) {
			rules = append(rules, solvers.AtMost(p.Name+"'s week", perWeek, solvers.Count(slices.Concat(week...), p), tired))
		}
		rules = append(rules, solvers.AtMost(p.Name+"'s share", r.share(), solvers.Count(all, p), tired))
	}
	return rules
}

// share is the most shifts that anyone takes if they are shared out evenly.
func (r *rota) share() int { return (2*len(r.shifts) + len(r.team) - 1) / len(r.team) }

// wishes counts a wish double against the primary, who gets the calls.
func (r *rota) wishes() []rule {
	var rules []rule
	for d, day := range r.shifts {
		for i, weight := range []int64{2, 1} {
			rules = append(rules, solvers.Unary("wish for a free day", day[i], func(p *Person) Score {
				if p == nil {
					return Score{}
				}
				return MustScore(0, 0, weight*p.Avoid[Day(d)])
			}))
		}
	}
	return rules
}
