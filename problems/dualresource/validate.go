package dualresource

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/milp/internal/schema"
	"example.com/milp/problems"
	"example.com/milp/problems/internal/rules"
)

const (
	// probabilitySlack admits thirds written to six decimals.
	probabilitySlack = 2e-6
	// maxRates limits scenarios × machines, which solving holds as one table.
	maxRates = 20_000_000
)

// Validate returns nil, or problems.Faults that list what is wrong with the data.
func (inst *Instance) Validate() error {
	return slices.Concat(
		schema.Validate(inst),
		rules.MisspeltMachines(inst,
			inst.Machines, func(m Machine) string { return m.Machine },
			inst.Operations, func(op Operation) string { return op.Machine }),
		inst.windowFaults(), inst.probabilityFaults(), inst.breakdownFaults(), inst.cycleFaults(),
	).Err()
}

func (inst *Instance) windowFaults() problems.Faults {
	var faults problems.Faults
	for row, job := range inst.Jobs {
		if job.Latest != nil && *job.Latest < job.Earliest {
			faults = append(faults, schema.FaultAt(inst, "jobs", row, "latest",
				"found %v, expected at least the earliest end, %v", *job.Latest, job.Earliest))
		}
	}
	return faults
}

func (inst *Instance) totalProbability() float64 {
	total := 0.0
	for _, scenario := range inst.Scenarios {
		total += scenario.Probability
	}
	return total
}

func (inst *Instance) probabilityFaults() problems.Faults {
	if total := inst.totalProbability(); len(inst.Scenarios) > 0 && math.Abs(total-1) > probabilitySlack {
		return problems.Faults{
			{Table: "scenarios", Column: "probability", Message: fmt.Sprintf("found a sum of %.10g, expected 1", total)},
		}
	}
	return nil
}

func (inst *Instance) breakdownFaults() problems.Faults {
	known := map[string]bool{}
	for _, machine := range inst.Machines {
		known[machine.Machine] = true
	}
	for _, op := range inst.Operations {
		known[op.Machine] = true
	}
	var faults problems.Faults
	if float64(len(known))*float64(len(inst.Scenarios)) > maxRates {
		faults = append(faults, problems.Fault{Table: "scenarios", Message: fmt.Sprintf(
			"found %d scenarios for %d machines, expected their product to be at most %d",
			len(inst.Scenarios), len(known), maxRates)})
	}
	for row, breakdown := range inst.Breakdowns {
		if breakdown.Machine != "" && !known[breakdown.Machine] {
			faults = append(faults, schema.FaultAt(inst, "breakdowns", row, "machine",
				"found unknown %q, expected a machine of table operations or machines", breakdown.Machine))
		}
	}
	return faults
}

// cycleFaults strikes out the jobs that can start, and names one cycle among the rest.
func (inst *Instance) cycleFaults() problems.Faults {
	waits, followers := map[string]int{}, map[string][]string{}
	for _, p := range inst.Precedences {
		waits[p.After]++
		followers[p.Before] = append(followers[p.Before], p.After)
	}
	var free []string
	for job := range followers {
		if waits[job] == 0 {
			free = append(free, job)
		}
	}
	for i := 0; i < len(free); i++ {
		for _, follower := range followers[free[i]] {
			waits[follower]--
			if waits[follower] == 0 {
				free = append(free, follower)
			}
		}
	}
	blockedBy, row := map[string]int{}, -1
	for i, p := range inst.Precedences {
		if waits[p.Before] > 0 {
			blockedBy[p.After], row = i, i
		}
	}
	if row < 0 {
		return nil
	}
	// Going back from any blocked job for long enough ends on a cycle.
	for range len(blockedBy) {
		row = blockedBy[inst.Precedences[row].Before]
	}
	return problems.Faults{schema.FaultAt(inst, "precedences", row, "",
		"found the cycle %s, expected an order in which the jobs can run", inst.describeCycle(row, blockedBy))}
}

func (inst *Instance) describeCycle(row int, blockedBy map[string]int) string {
	const shown = 12
	last := inst.Precedences[row].After
	cycle := []string{last}
	for job := inst.Precedences[row].Before; job != last; job = inst.Precedences[blockedBy[job]].Before {
		cycle = append(cycle, job)
	}
	slices.Reverse(cycle)
	if len(cycle) > shown {
		cycle = append(cycle[:shown], "…", last)
	}
	return last + " → " + strings.Join(cycle, " → ")
}
