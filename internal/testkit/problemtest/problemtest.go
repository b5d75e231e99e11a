// Package problemtest holds the tests that every problem's checker, formulations and methods must pass.
package problemtest

import (
	"math"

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
