package solve

import (
	"math"

	"example.com/milp/backends"
	"example.com/milp/internal/solve/extension"
	"example.com/milp/problems"
)

// Result is what a call found. Its fields are those of milp.Result.
type Result struct {
	Formulation, Backend   string
	ProvenBy               string
	Status                 backends.Status
	StopReason             backends.StopReason
	Seconds, StandardError float64
	Evaluations            int
	Objective, Bound       *float64
	Terms                  map[string]float64
	Schedule               problems.Schedule
	Extended               *extension.Outcome
	Notes, Conflicts       []string
	Trace                  []Progress
}

// Progress is the state of a call at one moment.
type Progress struct {
	Seconds          float64
	Objective, Bound *float64
}

// zero is the difference below which two objectives of about 1 are the same.
const zero = 1e-9

// RelativeGap is |objective − bound| / |objective|, or nil where that is not defined.
func RelativeGap(objective, bound *float64) *float64 {
	if objective == nil || bound == nil {
		return nil
	}
	difference := math.Abs(*objective - *bound)
	switch {
	case difference < zero:
		return new(0.0)
	case *objective == 0:
		return nil
	}
	return new(difference / math.Abs(*objective))
}
