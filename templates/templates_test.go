package templates

import (
	"encoding/json"
	"io/fs"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/monoidgen/monoidgen/internal/text/literal"
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/runtime/laws"
)

func TestFilesLeaveOutThePlaceholders(t *testing.T) {
	if names, err := fs.Glob(Files(), "*.go"); err != nil || !slices.Contains(names, "rows.go") || slices.Contains(names, "placeholder.go") {
		t.Error(names, err)
	}
}

func TestKernels(t *testing.T) {
	var grid, diagonal []valueType
	for _, x := range []uint64{0, 1, 2, 3, 5, 8, literal.Inf} {
		diagonal = append(diagonal, valueType{x, x})
		for _, y := range []uint64{0, 1, 2, 3, 5, 8, literal.Inf} {
			grid = append(grid, valueType{x, y})
		}
	}
	for name, c := range map[string]struct {
		kernels algebra.Kernels[valueType]
		values  []valueType
	}{
		"rows":    {algebra.Kernels[valueType]{Combine: combineRows, Project: projectJoin, Fold: foldAt}, grid},
		"total":   {algebra.Kernels[valueType]{Project: projectBest, Merge: mergeBest, Covers: coversBest}, diagonal},
		"sorted":  {algebra.Kernels[valueType]{Merge: mergeSorted, Covers: coversSorted}, grid},
		"general": {algebra.Kernels[valueType]{Merge: mergeFronts, Covers: coversFront}, grid},
	} {
		g := algebra.Algebra[valueType]{
			Name: name, Bottom: valueBottom(), Kernels: c.kernels,
			Combine: valueType.Combine, Join: valueType.Join, Leq: valueType.Leq, Format: valueType.String,
		}
		if err := laws.Kernels(g, c.values); err != nil {
			t.Error(err)
		}
		// The kernels for a total order are wrong for a partial one, and must be found out.
		if name == "total" && laws.Kernels(g, grid) == nil {
			t.Error("wrong kernels pass")
		}
	}
}

func TestAWrongScaleKernelIsFoundOut(t *testing.T) {
	g := algebra.Algebra[valueType]{Bottom: valueBottom(), Combine: valueType.Combine, Join: valueType.Join, Leq: valueType.Leq, Format: valueType.String}
	g.Kernels.Scale = func(dst, a []valueType, _ valueType) { copy(dst, a) }
	if laws.Kernels(g, []valueType{{1, 2}}) == nil {
		t.Error("a kernel that ignores its factor passes")
	}
}

func TestLaws(t *testing.T) {
	for round := range 2000 {
		if err := checkLaws(seededData(round)); err != nil {
			t.Fatal(err)
		}
	}
}

func TestSignedArithmeticIsExactOrSaysSo(t *testing.T) {
	const most = literal.Inf - 1
	for round := range 5000 {
		c := &choiceStream{seededData(round)}
		a, b := c.intCost(), c.intCost()
		if isInfinite(a) || isInfinite(b) {
			if got := addInt(a, b); !isInfinite(got) || (got > 0) != (max(a, b) == literal.Inf) {
				t.Fatalf("%d + %d = %d", a, b, got)
			}
			continue
		}
		sum, difference := new(big.Int).Add(big.NewInt(a), big.NewInt(b)), new(big.Int).Sub(big.NewInt(a), big.NewInt(b))
		clamp := func(n *big.Int, above int64) int64 {
			if n.CmpAbs(big.NewInt(most)) <= 0 {
				return n.Int64()
			}
			return map[int]int64{-1: -most, 1: above}[n.Sign()]
		}
		if addInt(a, b) != clamp(sum, most) || intOverflows(a, b) != (sum.CmpAbs(big.NewInt(most)) > 0) || intResidual(a, b) != clamp(difference, literal.Inf) {
			t.Fatalf("wrong for %d and %d", a, b)
		}
	}
}

func TestConversions(t *testing.T) {
	if oneIf(true) != 1 || oneIf(false) != 0 || fromLogUnits(-25e8) != -2.5 || !math.IsInf(fromLogUnits(-literal.Inf), -1) {
		t.Error("wrong conversion")
	}
	v := valueType{1, 2}
	if err := json.Unmarshal([]byte("[3,-1]"), &v); err == nil || v != (valueType{1, 2}) {
		t.Errorf("a bad literal gives %v, %v", v, err)
	}
}

func TestOmega(t *testing.T) {
	for round := range 500 {
		choices := &choiceStream{seededData(round)}
		a, b, c := drawOmega(choices), drawOmega(choices), drawOmega(choices)
		if !b.saturates(c) && b.Combine(c).Leq(a) != c.Leq(a.Residual(b)) {
			t.Fatalf("round %d: no residuation", round)
		}
		if !a.Leq(a.Join(b)) || !omegaBottom().Leq(a) || !a.Leq(omegaTop()) || a.Combine(omegaIdentity()) != a {
			t.Fatalf("round %d: wrong order", round)
		}
		if ab := a.Combine(b); !a.saturates(b) && !b.IsCollapsing() && !a.IsCollapsing() && ab.residualTight(b) != a {
			t.Fatalf("round %d: division does not undo combination", round)
		}
		if readOmega(literal.Decode(a.String())) != a || mustOmega(a.Prefix(), slices.Repeat(a.Cycle(), 2)) != a {
			t.Fatalf("round %d: the form is not unique", round)
		}
	}
	v, costs := mustOmega([]levelType{{7, 1}}, []levelType{{2, 3}, {0, 0}}), make([]int64, 2)
	if splitOmega(costs, v); !slices.Equal(costs, []int64{7, 3}) || v.At(5) != (levelType{2, 3}) {
		t.Error(costs, v.At(5))
	}
}
