package tou

import (
	"fmt"

	"example.com/milp/problems/internal/rules"
)

// Obstacle says why no schedule exists: a job is longer than the horizon, or the
// jobs overfill one machine or all of them. It is empty when none of these holds.
func (inst *Instance) Obstacle() string {
	horizon := inst.horizon()
	quickest, choices, machines := map[string]Operation{}, map[string]int{}, map[string]bool{}
	for _, op := range inst.Operations {
		if best, seen := quickest[op.Job]; !seen || op.span() < best.span() {
			quickest[op.Job] = op
		}
		if !rules.Before(horizon, op.span()) {
			choices[op.Job]++
			machines[op.Machine] = true
		}
	}
	total, forced := 0.0, map[string]float64{}
	for _, job := range inst.jobs() {
		op := quickest[job]
		total += op.span()
		switch choices[job] {
		case 0:
			return fmt.Sprintf("job %q needs %.10g with its setup on its quickest machine, %q, but the tariff covers only %.10g",
				job, op.span(), op.Machine, horizon)
		case 1:
			forced[op.Machine] += op.span()
			if rules.Before(horizon, forced[op.Machine]) {
				return fmt.Sprintf("job %q and the others that only machine %q can run need at least %.10g, "+
					"but the tariff covers only %.10g", job, op.Machine, forced[op.Machine], horizon)
			}
		}
	}
	if count := float64(len(machines)); rules.Before(horizon, total/count) {
		return fmt.Sprintf("the jobs need %.10g on their quickest machines, "+
			"but %d machines have only %.10g within the tariff", total, len(machines), count*horizon)
	}
	return ""
}

// span is the least time for which the operation holds its machine.
func (op Operation) span() float64 { return op.SetupTime + op.Time }
