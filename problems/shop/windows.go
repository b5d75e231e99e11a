package shop

import (
	"math"

	"example.com/milp/problems"
)

// Windows lists each job's due date, or else its deadline.
func (inst *Instance) Windows() []problems.Window {
	var windows []problems.Window
	for _, order := range inst.Orders() {
		due := order.Due
		if math.IsInf(due, 1) {
			due = order.Deadline
		}
		if !math.IsInf(due, 1) {
			windows = append(windows, problems.Window{Job: order.Job, Earliest: due, Latest: due})
		}
	}
	return windows
}
