package dualdata

import (
	"example.com/milp/internal/report/facts"
	"example.com/milp/problems"
	"example.com/milp/problems/dualresource"
)

// Facts tells reports which jobs wait for others.
func Facts(inst *dualresource.Instance, _ problems.Schedule) facts.Facts {
	jobs := map[string]facts.Job{}
	for _, p := range inst.Precedences {
		jobs[p.After] = facts.Job{Follows: append(jobs[p.After].Follows, facts.Link{Job: p.Before})}
	}
	return facts.Facts{Jobs: jobs}
}
