// Customtype chooses libraries for a program, trading its size against the
// platform version that it needs. The version is an ordinary Go type with its
// own functions, which burden.yaml takes as a factor of the algebra.
package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"log"
	"os"
	"slices"

	"github.com/monoidgen/monoidgen/solvers"
)

//go:generate go run ../../cmd/monoidgen-gen -tests burden.yaml

type library struct {
	name  string
	size  int64
	needs Version
}

func burden(l library) Burden { return MustBurden(l.size, l.needs) }

func main() {
	if err := run(context.Background(), os.Stdout); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, out io.Writer) error {
	p := solvers.NewProblem(BurdenAlgebra())
	web := solvers.NewVar(p, "web", library{"classic", 900, Version{1, 9}}, library{"lean", 300, Version{2, 0}})
	store := solvers.NewVar(p, "store", library{"bundled", 700, Version{1, 0}}, library{"system", 50, Version{1, 10}})
	codec := solvers.NewVar(p, "codec", library{"portable", 200, Version{1, 0}}, library{"native", 20, Version{1, 10}})
	err := p.Add(
		solvers.Unary("web", web, burden),
		solvers.Unary("store", store, burden),
		solvers.Unary("codec", codec, burden),
		solvers.Binary("the classic server cannot use the native codec", web, codec, func(w, c library) Burden {
			if w.name == "classic" && c.name == "native" {
				return BurdenBottom()
			}
			return BurdenIdentity()
		}),
	)
	if err != nil {
		return err
	}
	result, err := solvers.Solve(ctx, p, solvers.Options[Burden]{})
	if err != nil {
		return err
	}
	slices.SortFunc(result.Solutions, func(a, b solvers.Solution[Burden]) int { return cmp.Compare(a.Value.Size(), b.Value.Size()) })
	fmt.Fprintln(out, result.Status)
	for _, s := range result.Solutions {
		fmt.Fprintf(out, "%4d kB from version %-4v  %s, %s, %s\n", s.Value.Size(), s.Value.Needs(),
			web.Value(s.Assignment).name, store.Value(s.Assignment).name, codec.Value(s.Assignment).name)
	}
	return nil
}
