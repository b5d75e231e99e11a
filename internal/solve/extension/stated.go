package extension

import (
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
