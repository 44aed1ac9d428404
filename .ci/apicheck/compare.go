package main

import (
	"fmt"
	"go/types"
	"maps"
	"slices"

	"golang.org/x/exp/apidiff"
)

// breaks lists the changes from one record to another that can stop a user's
// program from compiling, or that change a constant.
func breaks(m *module, old, today record) ([]string, error) {
	before, err := m.typeCheck(old)
	if err != nil {
		return nil, err
	}
	after, err := m.typeCheck(today)
	if err != nil {
		return nil, err
	}
	var found []string
	for _, path := range slices.Sorted(maps.Keys(before)) {
		folder, _ := m.folder(path)
		for _, message := range packageBreaks(before[path], after[path]) {
			found = append(found, folder+": "+message)
		}
	}
	return found, nil
}

func packageBreaks(before, after *types.Package) []string {
	if after == nil {
		return []string{"package removed"}
	}
	var found []string
	if before.Name() != after.Name() {
		found = append(found, fmt.Sprintf("package renamed from %s to %s", before.Name(), after.Name()))
	}
	for _, change := range apidiff.Changes(before, after).Changes {
		if !change.Compatible {
			found = append(found, change.Message)
		}
	}
	if len(found) > 0 {
		return found
	}
	return changedArguments(before, after)
}
