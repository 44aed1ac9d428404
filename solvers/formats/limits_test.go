package formats_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/monoidgen/monoidgen/solvers/formats"
	"github.com/monoidgen/monoidgen/solvers/internal/model"
)

const (
	risk   = "carrier: {enum: [low, mid, high]}, order: minimize, operator: max"
	trust  = "carrier: {range: [0, 1], decimal: 2}, order: maximize, operator: lukasiewicz"
	rights = "carrier: {set: [a, b]}, order: minimize, operator: union"
	nested = "levels: [{name: Late, " + natural + "}, {name: Spend, product: [{name: Rights, " + rights + "}, {name: Risk, " + risk +
		"}, {name: Trust, " + trust + "}]}, {name: Gain, " + profit + "}]"
)

func limited(limits string) string {
	return "{version: 1, variables: {x: 2}, constraints: [], limits: " + limits + "}"
}

func TestLimitsOnAnyOrderedPartAreReadAndWritten(t *testing.T) {
	for _, c := range []struct {
		members, limits string
		want            []model.Limit
	}{
		{risk, "[{better-than: high}]", []model.Limit{{Sum: model.NoSum, Cost: 2}}},
		{trust + ", depth: 1", "[{better-than: 0.9}]", []model.Limit{{Sum: model.NoSum, Cost: 10}}},
		{"carrier: bool, order: maximize, operator: and", "[{better-than: false}]", []model.Limit{{Sum: model.NoSum, Cost: 1}}},
		{
			nested, "[{part: Spend.Risk, better-than: mid}, {part: spend.trust, better-than: 0.25}, {part: Gain, better-than: 3}, {part: Late, better-than: inf}]",
			[]model.Limit{{Sum: model.NoSum, Part: 2, Cost: 1}, {Sum: model.NoSum, Part: 3, Cost: 75}, {Sum: 1, Cost: -300}, {Cost: 1<<63 - 1}},
		},
	} {
		g := evaluator(t, c.members)
		p := mustBind(t, g, "f.yaml", limited(c.limits))
		if got := unwrap(p).Limits; !slices.Equal(got, c.want) {
			t.Errorf("%s reads as %v, want %v", c.limits, got, c.want)
		}
		for _, format := range []formats.Format{formats.JSON, formats.YAML} {
			text, _ := write(t, p, format)
			if got := unwrap(mustBind(t, g, "f."+string(format), text)).Limits; !slices.Equal(got, c.want) {
				t.Errorf("the limits read back as %v, want %v:\n%s", got, c.want, text)
			}
		}
	}
}

func TestALimitInOneOfSeveralFiles(t *testing.T) {
	var files []*formats.File
	for _, limits := range []string{"[{better-than: 7}]", "[{part: Risk, better-than: high}]", "[]"} {
		f, err := formats.Read(t.Context(), "f.yaml", strings.NewReader(limited(limits)), formats.Options{})
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, f)
	}
	p, err := formats.Bind(t.Context(), evaluator(t, nested), files...)
	if want := []model.Limit{{Cost: 7}, {Sum: model.NoSum, Part: 2, Cost: 2}}; err != nil || !slices.Equal(unwrap(p).Limits, want) {
		t.Fatalf("binding gives %v and %v, want the limits %v", p, err, want)
	}
}

func TestFaultyLimits(t *testing.T) {
	for limits, want := range map[string]string{
		"[{better-than: 1}]":                       "one of Late, Spend.Rights, Spend.Risk, Spend.Trust, Gain",
		"[{part: Spend, better-than: 1}]":          "no such part",
		"[{part: Spend.Rights, better-than: a}]":   "Spend.Rights can have no limit",
		"[{part: Spend.Risk, better-than: huge}]":  "huge",
		"[{part: Spend.Trust, better-than: 1.01}]": "1.01",
	} {
		_, err := bind(t, evaluator(t, nested), "f.yaml", limited(limits))
		wantError(t, err, want)
		wantError(t, err, "f.yaml:1:")
	}
}
