package main

import "github.com/monoidgen/monoidgen/solvers"

type doctor string

// clinic has every kind of constraint, and one best assignment.
type clinic struct {
	*solvers.Problem[Plan]
	days []solvers.Var[doctor]
	room solvers.Var[int]
	late solvers.Var[bool]
}

func wish(cents int64) Plan { return MustPlan(0, cents) }

func newClinic() clinic {
	c := clinic{Problem: solvers.NewProblem(PlanAlgebra())}
	for _, day := range []string{"mon", "tue", "wed", "thu"} {
		c.days = append(c.days, solvers.NewVar[Plan, doctor](c.Problem, day, "ida", "joe", "kim"))
	}
	c.room = solvers.NewIndexVar(c.Problem, "room", 3)
	c.late = solvers.NewVar(c.Problem, "late", false, true)
	mon, tue, wed, thu := c.days[0], c.days[1], c.days[2], c.days[3]
	hard, strain := PlanBottom(), MustPlan(1, 0)
	when := func(b bool, v Plan) Plan {
		if b {
			return v
		}
		return PlanIdentity()
	}
	hours := []solvers.Term{
		c.room.Weigh(func(r int) int { return 3 * r }),
		c.late.Weigh(func(late bool) int { return map[bool]int{true: -2}[late] }),
	}
	check(c.Add(
		solvers.Unary("ida likes monday", mon, func(d doctor) Plan { return when(d == "ida", wish(128)) }),
		solvers.Binary("handover", wed, thu, func(a, b doctor) Plan { return when(a == b, wish(-64)) }),
		solvers.Ternary("evening", tue, c.room, c.late, func(d doctor, r int, late bool) Plan {
			return when(d == "kim" && r > 0 && late, wish(32))
		}),
		solvers.Func("ends", []solvers.Var[doctor]{mon, thu}, func(d []doctor) Plan { return when(d[0] == d[1], wish(16)) }),
		solvers.Table("rent", []solvers.Var[int]{c.room, c.late.Indexed()},
			[]Plan{wish(-1), wish(-2), wish(-4), wish(-8), wish(-300), hard}),
		solvers.Table("grant", []solvers.Var[int]{}, []Plan{wish(1000)}),
		solvers.Sparse("pairs", []solvers.Var[doctor]{tue, wed}, wish(-5),
			solvers.Row[Plan, doctor]{Tuple: []doctor{"kim", "joe"}, Value: wish(7)},
			solvers.Row[Plan, doctor]{Tuple: []doctor{"joe", "ida"}, Value: hard}),
		solvers.AllDifferent("early week", c.days[:3], hard),
		solvers.AllDifferent("whole week", c.days, strain),
		solvers.AtMost("joe rests", 1, solvers.Count(c.days, "joe"), strain),
		solvers.AtLeast("seniors", 4, solvers.Count(c.days, "ida", "kim"), wish(-11)),
		solvers.Exactly("kim once", 1, solvers.Count(c.days, "kim"), wish(-23)),
		solvers.Between("hours", 1, 3, hours, wish(-47)),
		solvers.Capacity("ida's load", "ida", 9, c.days, []int{6, 4, 8, 5}, wish(-3)),
	))
	return c
}
