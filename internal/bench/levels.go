package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"
)

// fieldLevels solves the rosters again with their costs split into three levels, and
// compares the result with the plan that the first seed found for the weighted sum.
func (b *bench) fieldLevels(ctx context.Context, cases []*fieldCase) {
	t := newTable("Rosters in three levels: under cover, over cover, requests", "Instance", "Solved in levels", "The weighted plan")
	for _, c := range cases {
		if c.Family != "nurse" || ctx.Err() != nil {
			continue
		}
		solved, weighted, err := b.solveInLevels(ctx, c)
		if err != nil {
			b.faults = append(b.faults, fmt.Sprintf("%s in levels: %v", c, err))
			continue
		}
		fmt.Fprintf(b.log, "%-24s levels %s, weighted %s\n", c, solved, weighted)
		t.add(c.String(), solved, weighted)
	}
	t.write(b.out)
}

func (b *bench) solveInLevels(ctx context.Context, c *fieldCase) (solved, weighted string, err error) {
	path, saved := c.problem+".levels.json", c.problem+".plan.json"
	if err := splitIntoLevels(c.problem, path); err != nil {
		return "", "", err
	}
	if err := os.WriteFile(saved, []byte(c.plans[0].output), 0o644); err != nil {
		return "", "", err
	}
	var a answer
	var explained struct{ Value json.RawMessage }
	p, err := b.execute(ctx, b.limit+grace, slices.Concat(b.fieldCommand(), []string{path})...)
	if err != nil || json.Unmarshal([]byte(p.Stdout), &a) != nil || len(a.Solutions) == 0 {
		return "", "", p.failure()
	}
	if _, err := b.judge(ctx, "price", c, p.Stdout); err != nil {
		return "", "", fmt.Errorf("%w: %w", errWrong, err)
	}
	if p, err = b.execute(ctx, grace, b.monoidgen, "explain", "-json", "-assignment", saved, path); err != nil || json.Unmarshal([]byte(p.Stdout), &explained) != nil {
		return "", "", p.failure()
	}
	return string(a.Solutions[0].Value), string(explained.Value), nil
}

// splitIntoLevels writes a roster's problem with each cost on the level of its rule.
func splitIntoLevels(from, to string) error {
	var problem struct {
		Algebra     json.RawMessage              `json:"algebra"`
		Variables   json.RawMessage              `json:"variables"`
		Constraints []map[string]json.RawMessage `json:"constraints"`
	}
	text, err := os.ReadFile(from)
	if err == nil {
		err = json.Unmarshal(text, &problem)
	}
	if err != nil {
		return err
	}
	problem.Algebra = json.RawMessage(`{"carrier": "nat", "order": "minimize", "operator": "add", "depth": 3}`)
	for _, c := range problem.Constraints {
		level := slices.Index([]string{`"over cover"`, `"under cover"`}, string(c["name"]))
		onLevel := func(cost string) string {
			if cost == `"forbidden"` {
				return cost
			}
			return fmt.Sprintf([]string{"[0,0,%s]", "[0,%s,0]", "[%s,0,0]"}[level+1], cost)
		}
		for _, key := range []string{"penalty", "default"} {
			if c[key] != nil {
				c[key] = json.RawMessage(onLevel(string(c[key])))
			}
		}
		if c["values"] != nil {
			costs := strings.Split(strings.Trim(string(c["values"]), "[]"), ",")
			for i := range costs {
				costs[i] = onLevel(costs[i])
			}
			c["values"] = json.RawMessage("[" + strings.Join(costs, ",") + "]")
		}
	}
	if text, err = json.Marshal(problem); err != nil {
		return err
	}
	return os.WriteFile(to, text, 0o644)
}
