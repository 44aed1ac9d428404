package main

import (
	"fmt"
	"maps"
	"slices"

	"github.com/monoidgen/monoidgen/solvers"
)

//go:generate go run ../../cmd/monoidgen-gen tradeoff.yaml

// newProblem returns the problem of placing s, and the site of each service.
func newProblem(s System) (*solvers.Problem[Tradeoff], []solvers.Var[Site], error) {
	p := solvers.NewProblem(TradeoffAlgebra())
	var where []solvers.Var[Site]
	var cores []int
	for _, service := range s.Services {
		where, cores = append(where, solvers.NewVar(p, service.Name, s.Sites...)), append(cores, service.Cores)
	}

	var rules []solvers.Constraint[Tradeoff]
	for i, service := range s.Services {
		rules = append(rules, solvers.Unary("run "+service.Name, where[i], func(site Site) Tradeoff {
			return MustTradeoff(site.Price*int64(service.Cores), 0)
		}))
		if service.Public {
			rules = append(rules, solvers.Unary("users reach "+service.Name, where[i], func(site Site) Tradeoff {
				return MustTradeoff(0, site.Distance)
			}))
		}
		for _, j := range slices.Sorted(maps.Keys(service.Calls)) {
			name := fmt.Sprint(service.Name, " calls ", s.Services[j].Name)
			rules = append(rules, solvers.Binary(name, where[i], where[j], func(from, to Site) Tradeoff {
				return MustTradeoff(0, service.Calls[j]*delay(from, to))
			}))
		}
	}
	for _, site := range s.Sites {
		rules = append(rules, solvers.Capacity("cores at "+site.Name, site, site.Cores, where, cores, TradeoffBottom()))
	}
	for _, group := range s.Replicas {
		var replicas []solvers.Var[Site]
		for _, i := range group {
			replicas = append(replicas, where[i])
		}
		rules = append(rules, solvers.AllDifferent("keep replicas apart", replicas, TradeoffBottom()))
	}
	return p, where, p.Add(rules...)
}
