// Meeting picks a day and a room: first so that the fewest people are absent,
// and then so that the rent is lowest. It is the smallest complete program.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/monoidgen/monoidgen/solvers"
)

//go:generate go run ../../cmd/monoidgen-gen score.yaml

func main() {
	away := map[string]int64{"Monday": 2, "Tuesday": 0, "Friday": 1}
	rent := map[string]int64{"attic": 20, "hall": 90}

	p := solvers.NewProblem(ScoreAlgebra())
	day := solvers.NewVar(p, "day", "Monday", "Tuesday", "Friday")
	room := solvers.NewVar(p, "room", "attic", "hall")
	err := p.Add(
		solvers.Unary("away", day, func(d string) Score { return MustScore(away[d], 0) }),
		solvers.Binary("rent", day, room, func(d, r string) Score {
			if d == "Tuesday" && r == "attic" {
				return ScoreBottom() // It is taken.
			}
			return MustScore(0, rent[r])
		}),
	)
	if err != nil {
		log.Fatal(err)
	}

	result, err := solvers.Solve(context.Background(), p, solvers.Options[Score]{})
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range result.Solutions {
		fmt.Printf("%s: %s in the %s, %d absent, rent %d\n",
			result.Status, day.Value(s.Assignment), room.Value(s.Assignment), s.Value.Absent(), s.Value.Rent())
	}
}
