package problemtest

import (
	"errors"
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

// SpoilData spoils fresh copies of a valid instance, and fails unless Validate
// reports a fault that holds the text of each spoiler's key.
func SpoilData[I problems.Instance](t *testing.T, fresh func() (I, problems.Schedule), spoilers map[string]func(I)) {
	t.Helper()
	for want, spoil := range spoilers {
		inst, _ := fresh()
		if err := inst.Validate(); err != nil {
			t.Fatal(err)
		}
		spoil(inst)
		faults, _ := errors.AsType[problems.Faults](inst.Validate())
		if !slices.ContainsFunc(faults, func(fault problems.Fault) bool { return strings.Contains(fault.Error(), want) }) {
			t.Errorf("got %v, want %q", faults, want)
		}
	}
}
