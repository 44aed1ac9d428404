package templates

import (
	"math"
	"testing"

	"github.com/monoidgen/monoidgen/internal/text/literal"
	"github.com/monoidgen/monoidgen/runtime/algebra"
	"github.com/monoidgen/monoidgen/runtime/laws"
)

// checkPart runs the law checks on the placeholder part, moved by step.
func checkPart(kind algebra.PartKind, step func(total *partType, ties *int64, charge partType, times int64) bool) error {
	g := algebra.Algebra[partType]{
		Bottom: partBottom, Combine: partCombine, Residual: partResidual,
		Join:         func(a, b partType) partType { return a & b },
		Leq:          func(a, b partType) bool { return partResidual(b, a) == 0 },
		IsCollapsing: func(a partType) bool { return a != 0 },
		Format:       func(a partType) string { return literal.FormatNatural(uint64(a)) },
	}
	g.Structure.Parts = []algebra.Part{{Kind: kind}}
	g.Structure.Grade = func(dst []int64, v partType) { dst[0] = int64(v&1 + v>>1) }
	g.Kernels.Move = func(total *partType, ties []int64, values []partType, changes []algebra.Change) bool {
		for _, c := range changes {
			if !step(total, &ties[0], values[c.Value], c.Times) {
				return false
			}
		}
		return true
	}
	return laws.Kernels(g, []partType{1, 2})
}

func TestEachWayToMoveAPart(t *testing.T) {
	for name, step := range map[string]func(*partType, *int64, partType, int64) bool{
		"set": moveSet, "idempotent": moveIdempotent, "table": moveByTable,
	} {
		if err := checkPart(algebra.SetPart, step); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestAWrongMoveOrStructureIsFoundOut(t *testing.T) {
	if checkPart(algebra.SetPart, func(total *partType, _ *int64, charge partType, times int64) bool {
		if times > 0 {
			*total |= charge
		}
		return true
	}) == nil {
		t.Error("a kernel that takes nothing out passes")
	}
	if checkPart(algebra.SetPart, func(*partType, *int64, partType, int64) bool { return false }) == nil {
		t.Error("a kernel that always gives up passes")
	}
	if checkPart(algebra.SumPart, moveSet) == nil {
		t.Error("a set passes for a sum")
	}
}

func TestTheLastChargeAtTheWorstGrade(t *testing.T) {
	var worst uint64
	var ties int64
	for _, c := range [][2]int64{{0, 4}, {3, 1}, {5, 2}, {9, 0}, {3, -1}, {5, -1}} {
		trackWorst(&worst, &ties, uint64(c[0]), c[1])
	}
	if worst != 5 || ties != 1 {
		t.Errorf("%d charges stand at %d", ties, worst)
	}
}

func TestInfiniteCostsHideTheSum(t *testing.T) {
	var natural uint64
	if !settleNat(&natural, 7, 0) || natural != 7 || !settleNat(&natural, 7, 1) || natural != literal.Inf || settleNat(&natural, 7, 0) {
		t.Errorf("the natural total is %d", natural)
	}
	var total, ties int64
	for _, c := range [][2]int64{{4, 1}, {-literal.Inf, 3}, {literal.Inf, 2}, {-literal.Inf, 1}, {literal.Inf, -1}} {
		trackInfinity(&total, &ties, c[0], c[1])
	}
	if !settleInt(&total, 4, ties) || total != literal.Inf || ties != 1 || settleInt(&total, 4, 0) {
		t.Errorf("%d costs stand at %d", ties, total)
	}
}

func TestAnUncappedSumNeverWraps(t *testing.T) {
	var sum int64
	if !trackUncapped(&sum, 1<<60, 7) || !trackUncapped(&sum, 1<<60, -6) || sum != 1<<60 {
		t.Errorf("the sum is %d", sum)
	}
	if !trackUncapped(&sum, 1<<60, 16) || sum != math.MaxInt64 || trackUncapped(&sum, 1, -1) {
		t.Errorf("a sum too large to hold is %d, or a cost can leave it", sum)
	}
}

func TestSqueezedGrades(t *testing.T) {
	const zero = math.MaxInt64 // the distance of the number 0
	for distance, want := range map[uint64]int64{
		0: 0, 1: 1, zero - 1: 1<<62 - 1, zero: 1 << 62, 2*zero - 1: math.MaxInt64 - 1, 2 * zero: math.MaxInt64,
	} {
		if got := squeezeGrade(distance); got != want {
			t.Errorf("the distance %d has the grade %d, want %d", distance, got, want)
		}
		if least := spreadGrade(want); least > distance || squeezeGrade(least) != want || least > 0 && squeezeGrade(least-1) == want {
			t.Errorf("%d is not the least distance with the grade %d", least, want)
		}
	}
}
