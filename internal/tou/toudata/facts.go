package toudata

import (
	"example.com/milp/internal/report/facts"
	"example.com/milp/problems"
	"example.com/milp/problems/tou"
)

// Facts tells reports the power that each row draws.
func Facts(inst *tou.Instance, schedule problems.Schedule) facts.Facts {
	known := make(map[[2]string]facts.Step, len(schedule))
	for _, task := range schedule {
		known[[2]string{task.Job, task.Machine}] = facts.Step{}
	}
	for _, op := range inst.Operations {
		pair := [2]string{op.Job, op.Machine}
		if _, used := known[pair]; used {
			known[pair] = facts.Step{Power: op.Power, SetupPower: op.SetupPower}
		}
	}
	steps := make([]facts.Step, len(schedule))
	for row, task := range schedule {
		steps[row] = known[[2]string{task.Job, task.Machine}]
	}
	return facts.Facts{Steps: steps}
}
