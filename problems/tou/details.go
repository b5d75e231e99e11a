package tou

import "example.com/milp/problems"

// Details gives the length of each task's setup.
func (inst *Instance) Details(schedule problems.Schedule) []problems.Detail {
	setups := make(map[[2]string]float64, len(inst.Operations))
	for _, op := range inst.Operations {
		setups[[2]string{op.Job, op.Machine}] = op.SetupTime
	}
	details := make([]problems.Detail, len(schedule))
	for i, task := range schedule {
		details[i].SetupTime = setups[[2]string{task.Job, task.Machine}]
	}
	return details
}
