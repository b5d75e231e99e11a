// Package problemtest holds the tests that every problem's checker, formulations and methods must pass.
package problemtest

import (
	"math"
	"reflect"
	"testing"

	"example.com/milp/internal/testkit/casetest"
	"example.com/milp/problems"
)

// Fataler is the part of testing.T that rapid.T has too.
type Fataler interface {
	Helper()
	Fatalf(format string, args ...any)
}

// Near reports whether two objectives agree within a solver's tolerances.
func Near(got, want float64) bool { return math.Abs(got-want) <= 1e-9+1e-5*math.Abs(want) }

// Least is the lowest objective among some schedules.
func Least(inst problems.Instance, schedules []problems.Schedule) float64 {
	least := math.Inf(1)
	for _, schedule := range schedules {
		least = min(least, inst.Check(schedule).Objective)
	}
	return least
}

// TryGenerator fails unless each good configuration gives one valid instance every time,
// and each bad one an error. It returns the instances.
func TryGenerator[C any, I problems.Instance](t *testing.T, generate func(C) (I, error), good, bad []C) (made []I) {
	t.Helper()
	for _, config := range good {
		inst := casetest.Must(generate(config))
		if err := inst.Validate(); err != nil || !reflect.DeepEqual(inst, casetest.Must(generate(config))) {
			t.Errorf("%+v is invalid or does not repeat: %v", config, err)
		}
		made = append(made, inst)
	}
	for _, config := range bad {
		if _, err := generate(config); err == nil {
			t.Errorf("%+v is accepted", config)
		}
	}
	return made
}
