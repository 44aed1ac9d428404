package lower

import (
	"context"
	"sync"

	"github.com/monoidgen/monoidgen/solvers/internal/budget"
	"github.com/monoidgen/monoidgen/solvers/internal/costnet"
	"github.com/monoidgen/monoidgen/solvers/internal/multiword"
	"github.com/monoidgen/monoidgen/solvers/internal/pack"
	"github.com/monoidgen/monoidgen/solvers/internal/reduce"
	"github.com/monoidgen/monoidgen/solvers/internal/seam"
)

// Packing is a *Packed of one, two, four or eight words. An engine compiles itself
// for each through search.ByWords.
type Packing interface {
	// Name is what the statistics call the packing.
	Name() string
}

// Packed is a problem over integers of type C, on which a worse total is higher.
type Packed[C multiword.Int] struct {
	// Ceiling is where forbidding starts.
	Ceiling C
	// Net makes a new copy of the net, as [Net] does.
	Net func(ctx context.Context, memory *budget.Memory) (*costnet.Net[C], error)
	// Encode returns the integer of a total, or the ceiling. Decode is its inverse,
	// and turns a bound into a bound.
	Encode func(seam.Value) C
	Decode func(C) seam.Value

	mutex     sync.Mutex
	reduced   *Reduced[C]
	abandoned bool
}

// Reduced is the net as presolve has left it at one time. It has a best assignment
// of the problem, unless that has been found already. Nothing changes the net.
type Reduced[C multiword.Int] struct {
	Net     *costnet.Net[C]
	History reduce.History

	mutex   sync.Mutex
	reached C
}

func newPacked[C multiword.Int](f *Forms) *Packed[C] {
	g, code, ceiling := f.problem.Algebra, f.code, multiword.FromBig[C](f.code.Ceiling)
	same := *f // Pack may be called again
	return &Packed[C]{
		Ceiling: ceiling,
		Encode:  func(v seam.Value) C { return multiword.FromBig[C](same.encode(v)) },
		Decode: func(c C) seam.Value {
			if !multiword.Less(c, ceiling) {
				return g.Bottom
			}
			return g.Sums.Build(code.Decode(multiword.Big(c)))
		},
		Net: func(ctx context.Context, memory *budget.Memory) (*costnet.Net[C], error) {
			if !memory.Insist(f.Size.Values * budget.Bytes[C](1)) {
				return nil, budget.ErrFull
			}
			packer := pack.NewPacker[C](code, f.problem)
			net, err := Net(ctx, f.Numbering, multiword.Algebra[C](), packer.Values, memory)
			if err == nil {
				net.Constant = multiword.Sum(net.Constant, packer.Constant)
			}
			return net, err
		},
	}
}

// Name implements [Packing].
func (p *Packed[C]) Name() string {
	return [...]string{1: "int64", 2: "int128", 4: "int256", 8: "int512"}[len(p.Ceiling)]
}

// Publish makes a reduced net the one to search. With nil, it says that there will
// never be one.
func (p *Packed[C]) Publish(r *Reduced[C]) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.reduced, p.abandoned = r, r == nil
}

// Reduced returns the latest reduced net. If there is none, it returns nil, and
// reports whether one may still come.
func (p *Packed[C]) Reduced() (r *Reduced[C], coming bool) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.reduced, !p.abandoned
}

// Reach notes a bound that a search of the net has proved, and returns the highest
// so far.
func (r *Reduced[C]) Reach(bound C) C {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.reached = multiword.Max(r.reached, bound)
	return r.reached
}
