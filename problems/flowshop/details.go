package flowshop

import (
	"cmp"

	"example.com/milp/problems"
)

// Details gives the factor of each task's speed.
func (inst *Instance) Details(schedule problems.Schedule) []problems.Detail {
	factors := make(map[[2]string]float64, len(inst.Speeds))
	for _, speed := range inst.Speeds {
		factors[[2]string{speed.Machine, speed.Speed}] = speed.Factor
	}
	details := make([]problems.Detail, len(schedule))
	for i, task := range schedule {
		details[i].SpeedFactor = cmp.Or(factors[[2]string{task.Machine, task.Speed}], 1)
	}
	return details
}
