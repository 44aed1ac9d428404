package front

import (
	"maps"
	"math/rand/v2"
	"sync"
	"testing"

	"github.com/monoidgen/monoidgen/runtime/vector"
	"github.com/monoidgen/monoidgen/solvers/internal/bucket"
	"github.com/monoidgen/monoidgen/solvers/internal/budget"
	"github.com/monoidgen/monoidgen/solvers/internal/order"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
	"github.com/monoidgen/monoidgen/solvers/internal/trial"
)

// census wants every assignment that is not forbidden, and counts their values.
type census struct {
	bottom int64
	mutex  sync.Mutex
	counts map[seam.Value]int
}

func (c *census) Wants(front []int64, scale int64) bool {
	return len(front) > 0 && front[0]+scale < c.bottom
}

func (*census) Effort() int64 { return 0 }

func (c *census) Accept(value int64, _ []int) bool {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.counts[value]++
	return true
}

func TestATeamComesToEachAssignmentOnce(t *testing.T) {
	ctx, g := t.Context(), vector.Int64()
	for seed := range trial.Rounds(24) {
		rng := rand.New(rand.NewPCG(seed, 0))
		shape := trial.Shape{Variables: 2 + int(seed%13), Size: 3, Constraints: 16, Arity: 2, Forbidden: 0.05}
		p := trial.Random(rng, g, shape, func() int64 { return rng.Int64N(30) })
		net := trial.Net(t, p)
		tree := order.NewSearch(order.NewGraph(net.Sizes, net.Scopes()), seed).Improve(ctx, 0, 1)
		e, err := bucket.Mini(ctx, net, tree, bucket.Config{Limit: bucket.Limit{Variables: 2}, Memory: budget.New(1 << 30)})
		if err != nil {
			t.Fatal(err)
		}
		c := &census{bottom: g.Bottom, counts: make(map[seam.Value]int)}
		team := NewTeam(ctx, e.Guide(), []Goal[int64]{c, c, c}[:1+seed%3], 0)
		for len(team.Bound()) > 0 {
			team.Run(ctx, 1e5)
		}
		if want := trial.Exhaust(p).All; !maps.Equal(c.counts, want) {
			t.Errorf("seed %d: got %v, want %v", seed, c.counts, want)
		}
	}
}
