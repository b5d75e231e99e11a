package problemtest

import (
	"slices"
	"strings"
	"testing"

	"example.com/milp/problems"
)

// PlantFaults spoils copies of a valid schedule, and fails unless the checker
// reports the rule that is the first word of each fault's name.
func PlantFaults(
	t *testing.T, inst problems.Instance, valid problems.Schedule, faults map[string]func(problems.Schedule),
) {
	t.Helper()
	if err := inst.Check(valid).Err(); err != nil {
		t.Fatal(err)
	}
	if empty := inst.Check(nil); empty.Valid() || empty.Terms != nil {
		t.Errorf("an empty schedule gets %+v", empty)
	}
	for name, spoil := range faults {
		schedule := slices.Clone(valid)
		spoil(schedule)
		rule, _, _ := strings.Cut(name, " ")
		found := inst.Check(schedule).Violations
		if !slices.ContainsFunc(found, func(v problems.Violation) bool { return v.Rule == rule }) {
			t.Errorf("%s: the checker found %v", name, found)
		}
	}
}
