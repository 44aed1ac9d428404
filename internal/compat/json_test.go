package compat

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"testing"
)

type object = map[string]json.RawMessage

// keeps returns an error unless today's JSON says all that the frozen one does.
// Objects may gain keys, stats may hold anything, and the lists of a result may
// be in any order. If ranked, the values of the solutions keep their order.
func keeps(frozen, today []byte, ranked bool) error {
	var want, got object
	if json.Unmarshal(frozen, &want) != nil {
		return same(frozen, today)
	}
	if err := json.Unmarshal(today, &got); err != nil {
		return fmt.Errorf("%w: %s", err, today)
	}
	for _, key := range slices.Sorted(maps.Keys(want)) {
		if got[key] == nil {
			return fmt.Errorf("no key %q in %s", key, today)
		}
		var err error
		switch key {
		case "stats":
			err = json.Unmarshal(got[key], new(object))
		case "solutions", "bound", "charges", "conflict":
			err = keepsList(want[key], got[key], key == "solutions" && ranked)
		case "name":
			// The name of a pin or a limit is a description, whose wording may change.
			if string(want["kind"]) == `"constraint"` {
				err = same(want[key], got[key])
			}
		default:
			err = same(want[key], got[key])
		}
		if err != nil {
			return fmt.Errorf("%s: %w", key, err)
		}
	}
	return nil
}

func keepsList(frozen, today []byte, ranked bool) error {
	var want, got []json.RawMessage
	if err := json.Unmarshal(frozen, &want); err != nil {
		return err
	}
	if json.Unmarshal(today, &got) != nil || len(got) != len(want) || (got == nil) != (want == nil) {
		return fmt.Errorf("got %s, want a list of %d", today, len(want))
	}
	left := slices.Clone(got)
	for i, w := range want {
		if ranked && member(w, "value") != member(got[i], "value") {
			return fmt.Errorf("entry %d is %s, want the value of %s", i, got[i], w)
		}
		j := slices.IndexFunc(left, func(g json.RawMessage) bool { return keeps(w, g, false) == nil })
		if j < 0 {
			return fmt.Errorf("%s is not in %s", w, today)
		}
		left = slices.Delete(left, j, j+1)
	}
	return nil
}

// same compares text, so every digit and the order of the variables count.
func same(frozen, today []byte) error {
	if compact(frozen) != compact(today) {
		return fmt.Errorf("got %s, want %s", today, frozen)
	}
	return nil
}

func compact(text []byte) string {
	var b bytes.Buffer
	if json.Compact(&b, text) != nil {
		return string(text)
	}
	return b.String()
}

// member returns a key's value in a JSON object, or "" if there is none.
func member(text []byte, key string) string {
	var o object
	if json.Unmarshal(text, &o) != nil {
		return ""
	}
	return compact(o[key])
}

func TestKeeps(t *testing.T) {
	for _, c := range []struct {
		frozen, today string
		ranked, want  bool
	}{
		{`{"status":"optimal"}`, `{"gap": 0, "status": "optimal"}`, false, true},
		{`{"status":"optimal"}`, `{"status":"feasible"}`, false, false},
		{`{"stats":{"z":1}}`, `{"stats":{}}`, false, true},
		{`{"stats":{}}`, `{}`, false, false},
		{`{"bound":[1,2]}`, `{"bound":[2,1]}`, false, true},
		{`{"bound":[1,1]}`, `{"bound":[1,2]}`, false, false},
		{`{"bound":[1]}`, `{"bound":[1,2]}`, false, false},
		{`{"solutions":[]}`, `{"solutions":null}`, false, false},
		{`{"solutions":[{"value":1},{"value":2}]}`, `{"solutions":[{"value":2,"new":0},{"value":1}]}`, false, true},
		{`{"solutions":[{"value":1},{"value":2}]}`, `{"solutions":[{"value":2},{"value":1}]}`, true, false},
		{`{"assignment":{"a":0,"b":0}}`, `{"assignment":{"b":0,"a":0}}`, false, false},
		{`{"kind":"pin","name":"a"}`, `{"kind":"pin","name":"b"}`, false, true},
		{`{"kind":"constraint","name":"a"}`, `{"kind":"constraint","name":"b"}`, false, false},
		{`9007199254740993`, `9007199254740992`, false, false},
		{`{"status":"optimal"}`, ``, false, false},
	} {
		if err := keeps([]byte(c.frozen), []byte(c.today), c.ranked); (err == nil) != c.want {
			t.Errorf("keeps(%s, %s, %v) = %v", c.frozen, c.today, c.ranked, err)
		}
	}
}
