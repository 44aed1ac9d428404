package p

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/monoidgen/monoidgen/internal/testkit/spectest"
)

func TestAgree(t *testing.T) {
	spectest.Agree(t, HostileAlgebra())
	spectest.Agree(t, 費用Algebra())
}

func TestAccessors(t *testing.T) {
	shifts := []HostileErrorsLateShifts{HostileErrorsLateShiftsNo, HostileErrorsLateShifts007}
	v := MustHostile(3, -125, 0.01, MustHostileErrors(HostileErrorsX速度AMinus, shifts, true))
	if got, want := v.String(), `[3,-1.25,{"log10":-2},["A-",["no","007"],true]]`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	e := v.Errors()
	if v.Type() != 3 || v.Min() != -125 || math.Abs(v.Closed()-0.01) > 1e-12 || v.ClosedLog10() != -2 ||
		e.X速度().String() != "A-" || !slices.Equal(e.LateShifts(), shifts) || !e.V() ||
		!e.HasLateShifts(shifts[0]) || e.HasLateShifts(HostileErrorsLateShiftsOn) || e.HasLateShifts(99) {
		t.Errorf("the accessors of %v are wrong", v)
	}
	if b := HostileBottom(); b.Type() != HostileInf || b.Min() != -HostileInf || b.Closed() != 0 || MustHostile(HostileInf, 0, 1, e) != b {
		t.Errorf("bottom is %v", b)
	}
	if r := MustRoles(RolesMemberWrite); !r.Has(RolesMemberWrite) || r.Has(RolesMemberRead) || MustRoles() != RolesIdentity() {
		t.Errorf("the members of %v are wrong", r)
	}
}

func TestConstructorsRefuse(t *testing.T) {
	fault := func(_ any, err error) error { return err }
	for want, err := range map[string]error{
		"type must not be negative":                          fault(NewHostile(-1, 0, 1, HostileErrors{})),
		"Min must not be below":                              fault(NewHostile(0, math.MinInt64, 1, HostileErrors{})),
		"closed must be a number":                            fault(NewHostile(0, 0, math.NaN(), HostileErrors{})),
		"level closed must be forbidden, because Min":        fault(NewHostile(0, HostileInf, 1, HostileErrors{})),
		"must be one of":                                     fault(NewHostileErrors(6, nil, false)),
		"must hold only":                                     fault(NewRoles(2)),
		"Level1 must be from -2 to 2":                        fault(New費用(3, 0)),
		"level Level2 must be forbidden, because Level1":     fault(Parse費用("[1,0]")),
		"the cycle is empty":                                 fault(NewStream(nil, nil)),
		"invalid Hostile: Errors: late_shifts: unknown name": fault(ParseHostile(`{"errors":{"late_shifts":["off"]}}`)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestOmegaIsInShortestForm(t *testing.T) {
	one, two := MustStreamLevel(1), MustStreamLevel(2)
	a := MustStream([]StreamLevel{two, two, one}, []StreamLevel{two, one, two, one})
	if b := MustStream([]StreamLevel{two}, []StreamLevel{two, one}); a != b || a.At(100) != one || len(a.Prefix()) != 1 || len(a.Cycle()) != 2 {
		t.Errorf("%v and %v", a, b)
	}
	if a.Compare(StreamIdentity()) != -1 || a.Compare(a.Join(StreamBottom())) != 0 || a.Compare(StreamBottom()) != 1 {
		t.Error("Compare disagrees with the order")
	}
}

func TestJSON(t *testing.T) {
	var got struct{ A, B, C 費用 }
	got.C = 費用Bottom()
	if err := json.Unmarshal([]byte(`{"A": {"Level2": 1}, "B": "forbidden", "C": null}`), &got); err != nil {
		t.Fatal(err)
	}
	if text, err := json.Marshal(got); err != nil || string(text) != `{"A":[2,1],"B":[-2,-2],"C":[-2,-2]}` {
		t.Errorf("%s, %v", text, err)
	}
}
