// Backup solves over generated algebras that are not sums: a product with a Go
// carrier and a set, and a bottleneck. It also calculates with an infinite tuple.
package main

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/monoidgen/monoidgen/runtime/laws"
	"github.com/monoidgen/monoidgen/solvers"
)

func main() {
	front(context.Background())
	bottleneck(context.Background())
	values()
}

func front(ctx context.Context) {
	offers := map[string]Offer{
		"tape":   MustOffer(1, 48, nil),
		"mirror": MustOffer(9, 1, []OfferAccess{OfferAccessDisk}),
		"cloud":  MustOffer(4, 6, []OfferAccess{OfferAccessKeys, OfferAccessNetwork}),
		"vault":  MustOffer(12, 24, nil),
	}
	p := solvers.NewProblem(OfferAlgebra())
	var stores []solvers.Var[string]
	for i, name := range []string{"mail", "code"} {
		x := solvers.NewVar(p, name, "tape", "mirror", "cloud", "vault")
		stores = append(stores, x)
		check(p.Add(solvers.Unary(name, x, func(s string) Offer {
			if i == 1 && s == "cloud" {
				return offers[s].Combine(MustOffer(1, 0, nil))
			}
			return offers[s]
		})))
	}
	check(p.Add(solvers.AllDifferent("apart", stores, OfferBottom())))
	for _, o := range []solvers.Options[Offer]{{}, {Algorithm: solvers.BE}, {Algorithm: solvers.DFBB, Z: 1, SetSize: 2}, {All: true}} {
		r := must(solvers.Solve(ctx, p, o))
		var lines []string
		for _, s := range r.Solutions {
			line := s.Value.String()
			if o.All {
				line += " " + stores[0].Value(s.Assignment) + " " + stores[1].Value(s.Assignment)
			}
			lines = append(lines, line)
		}
		slices.Sort(lines)
		fmt.Println("front:", r.Status)
		for _, line := range lines {
			fmt.Println(" ", line)
		}
	}
	both := offers["cloud"].Combine(offers["mirror"])
	fmt.Println("parts:", both.Price(), both.Outage(), fmt.Sprintf("%v", both.Access()), both.HasAccess(OfferAccessKeys))
	fmt.Println("order:", both.Leq(offers["cloud"]), both.Better(offers["tape"]), both.Join(offers["tape"]), both.Residual(offers["cloud"]))
	fmt.Println("kernels:", laws.Kernels(OfferAlgebra(), []Offer{both, offers["tape"], offers["vault"], OfferTop(), OfferBottom()}))
}

func bottleneck(ctx context.Context) {
	p := solvers.NewProblem(TrustAlgebra())
	var hops []solvers.Var[int]
	grades := []Trust{TrustBottom(), MustTrust(TrustValueLow), MustTrust(TrustValueFair), TrustTop()}
	for i := range 3 {
		hops = append(hops, solvers.NewIndexVar(p, "", 4))
		check(p.Add(solvers.Unary("link", hops[i], func(v int) Trust { return grades[(v+i)%4] })))
	}
	check(p.Add(solvers.AtMost("first is busy", 0, solvers.Count(hops[:1], 3), grades[1]), solvers.AllDifferent("apart", hops, TrustBottom())))
	r := must(solvers.Solve(ctx, p, solvers.Options[Trust]{All: true}))
	var ties []string
	for _, s := range r.Solutions {
		ties = append(ties, fmt.Sprint(s.Assignment))
	}
	slices.Sort(ties)
	best := r.Solutions[0].Value
	fmt.Println("bottleneck:", r.Status, best, best.Value() == TrustValueFair, best.IsCollapsing(), ties)
}

func values() {
	q := must(ParseQueue(`{"prefix": [1], "cycle": [2, 3]}`))
	twice := q.Combine(q)
	fmt.Println("omega:", twice, twice.Prefix(), twice.Cycle(), twice.At(4), twice.Residual(q) == q, q.Compare(twice))
	var back Queue
	check(json.Unmarshal(must(json.Marshal(q)), &back))
	fmt.Println("round trip:", back == q, must(NewQueue(q.Prefix(), q.Cycle())) == q)
	_, err := NewOffer(-1, 0, nil)
	sum, saturated := MustOffer(OfferInf-1, 0, nil).CombineChecked(MustOffer(5, 0, nil))
	fmt.Println("limits:", err != nil, sum, saturated)
}
