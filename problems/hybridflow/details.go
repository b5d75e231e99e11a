package hybridflow

import (
	"cmp"
	"slices"

	"example.com/milp/problems"
)

// Details gives the length of each task's setup, which depends on the job before it.
func (inst *Instance) Details(schedule problems.Schedule) []problems.Detail {
	times := make(map[[3]string]float64, len(inst.Setups))
	for _, setup := range inst.Setups {
		times[[3]string{setup.Machine, setup.From, setup.To}] = setup.Time
	}
	order := make([]int, len(schedule))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Compare(schedule[a].SetupStart+schedule[a].End, schedule[b].SetupStart+schedule[b].End)
	})
	details, previous := make([]problems.Detail, len(schedule)), map[string]string{}
	for _, i := range order {
		task := schedule[i]
		details[i].SetupTime = times[[3]string{task.Machine, previous[task.Machine], task.Job}]
		previous[task.Machine] = task.Job
	}
	return details
}
