package tou

import "example.com/milp/problems"

// Details gives the length of each task's setup.
func (inst *Instance) Details(schedule problems.Schedule) []problems.Detail {
	operations, details := inst.operationsByPair(), make([]problems.Detail, len(schedule))
	for i, task := range schedule {
		details[i].SetupTime = operations[pair{task.Job, task.Machine}].SetupTime
	}
	return details
}
