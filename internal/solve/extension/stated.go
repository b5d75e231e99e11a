package extension

import (
	"math"
	"slices"

	"example.com/milp/formulations"
	"example.com/milp/problems"
)

// Stated gives a point's schedule at the point's own times, or nil if the model does not say where those stand.
func Stated(built formulations.Built, point []float64) problems.Schedule {
	extensible, ok := built.(formulations.Extensible)
	if !ok {
		return nil
	}
	return read(extensible.Handles(), point)
}

// SameTimes compares two schedules of the same work, in any order, to a relative tolerance.
func SameTimes(a, b problems.Schedule, tolerance float64) bool {
	inB := make(map[problems.Task]problems.Task, len(b))
	for _, task := range b {
		inB[untimed(task)] = task
	}
	return !slices.ContainsFunc(a, func(task problems.Task) bool {
		other, found := inB[untimed(task)]
		shift := max(math.Abs(task.SetupStart-other.SetupStart), math.Abs(task.Start-other.Start))
		return !found || shift > tolerance*max(math.Abs(task.End), 1e-3)
	})
}
