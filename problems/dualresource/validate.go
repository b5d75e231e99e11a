package dualresource

import (
	"fmt"
	"math"
	"slices"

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
		inst.windowFaults(), inst.probabilityFaults(), inst.breakdownFaults(),
		rules.CycleFaults(inst, inst.Precedences, func(p Precedence) rules.Link { return rules.Link(p) }),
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
