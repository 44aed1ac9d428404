package trial

import (
	"math/rand/v2"
	"os"
	"strconv"
	"testing"

	"github.com/monoidgen/monoidgen/generated"
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/solvers/internal/budget"
	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
	"github.com/monoidgen/monoidgen/solvers/internal/lower"
	"github.com/monoidgen/monoidgen/solvers/internal/multiword"
)

// Rounds returns how many random problems a test should try: n, or fewer under
// -short, times MONOIDGEN_SOAK.
func Rounds(n int) uint64 {
	soak, _ := strconv.Atoi(os.Getenv("MONOIDGEN_SOAK"))
	if testing.Short() {
		n = n/4 + 1
	}
	return uint64(n * max(soak, 1))
}

// Packed is a random net of packed costs.
type Packed[C multiword.Int] struct {
	// Net makes a new copy of the net.
	Net func() *costnet.Net[C]
	// Totals of the ceiling or more are forbidden. Best is the least total, or the ceiling.
	Ceiling, Best C
}

// RandomPacked returns the net of a seed. Its two signed levels share a word if
// C has only one.
func RandomPacked[C multiword.Int](tb testing.TB, seed uint64) Packed[C] {
	rng, g := rand.New(rand.NewPCG(seed, 7)), generated.SignedCost2Algebra()
	shape := Shape{Variables: 10, Size: 3, Constraints: 10 + rng.IntN(24), Arity: 2 + rng.IntN(3), Global: rng.IntN(2) == 0, Forbidden: 0.04 * float64(rng.IntN(3))}
	if rng.IntN(6) == 0 {
		shape.Variables, shape.Size, shape.Arity = 4, 16, 3
	}
	p := Random(rng, g, shape, func() generated.SignedCost2 { return g.Sums.Build([]int64{rng.Int64N(3), rng.Int64N(7) - 2}) })
	var zero C
	forms := Forms(tb, p)
	forms.Pack(algebra.Worst, len(zero) > 1, 1<<30)
	form := forms.Packed.(*lower.Packed[C])
	packed := Packed[C]{Ceiling: form.Ceiling, Best: form.Ceiling, Net: func() *costnet.Net[C] {
		net, err := form.Net(tb.Context(), budget.New(1<<30))
		if err != nil {
			tb.Fatal(err)
		}
		return net
	}}
	for best := range Exhaust(p).Best {
		packed.Best = form.Encode(best)
	}
	return packed
}

// Referee follows a search of a packed net.
type Referee[C multiword.Int] struct {
	tb   testing.TB
	net  *costnet.Net[C]
	best C
	// Ceiling is the best total that has been offered, or the ceiling.
	Ceiling C
}

// Referee starts to follow a search.
func (p Packed[C]) Referee(tb testing.TB) *Referee[C] {
	return &Referee[C]{tb, p.Net(), p.Best, p.Ceiling}
}

// Offer prices an assignment.
func (r *Referee[C]) Offer(assignment []int) {
	r.Ceiling = multiword.Min(r.Ceiling, costnet.Price(r.net, assignment))
}

// Proves checks that a bound is sound, and reports whether it meets the ceiling.
func (r *Referee[C]) Proves(bound C) bool {
	r.tb.Helper()
	if multiword.Less(r.best, multiword.Min(bound, r.Ceiling)) || multiword.Less(r.Ceiling, r.best) {
		r.tb.Fatalf("the best total is %v, but the bound is %v and the ceiling %v", r.best, bound, r.Ceiling)
	}
	return !multiword.Less(bound, r.Ceiling)
}
