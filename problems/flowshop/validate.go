package flowshop

import (
	"fmt"
	"slices"

	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

const (
	// maxSpeeds lets a search keep a speed in one byte.
	maxSpeeds = 255
	// maxMissing keeps the list of faults short when the table is mostly missing.
	maxMissing = 100
)

// Validate returns nil, or problems.Faults that list what is wrong with the data.
func (inst *Instance) Validate() error {
	faults := slices.Concat(schema.Validate(inst), inst.timeFaults(), inst.unlistedMachines(), inst.excessSpeeds())
	if len(faults) == 0 {
		// A misspelt name would otherwise also show as a missing row in every job.
		faults = inst.missingOperations()
	}
	return faults.Err()
}

func (inst *Instance) timeFaults() problems.Faults {
	var faults problems.Faults
	for row, op := range inst.Operations {
		var column, message string
		switch {
		case op.Time != nil && (op.TimeMin != nil || op.TimeMax != nil):
			column = "time"
			message = fmt.Sprintf("found %v and a range too, expected either time or time_min and time_max", *op.Time)
		case op.Time != nil:
			continue
		case op.TimeMin == nil && op.TimeMax == nil:
			column, message = "time", "found no value, expected either time or time_min and time_max"
		case op.TimeMin == nil:
			column, message = "time_min", "found no value, expected one to go with time_max"
		case op.TimeMax == nil:
			column, message = "time_max", "found no value, expected one to go with time_min"
		case *op.TimeMax < *op.TimeMin:
			column = "time_max"
			message = fmt.Sprintf("found %v, expected at least time_min, which is %v", *op.TimeMax, *op.TimeMin)
		default:
			continue
		}
		faults = append(faults, schema.FaultAt(inst, "operations", row, column, "%s", message))
	}
	return faults
}

// unlistedMachines refuses a machine whose place in the flow is unknown.
func (inst *Instance) unlistedMachines() problems.Faults {
	if len(inst.Machines) == 0 {
		return nil
	}
	seen := map[string]bool{}
	for _, row := range inst.Machines {
		seen[row.Machine] = true
	}
	var faults problems.Faults
	for row, op := range inst.Operations {
		if !seen[op.Machine] {
			seen[op.Machine] = true
			faults = append(faults, schema.FaultAt(inst, "operations", row, "machine",
				"found unknown %q, expected a machine of table machines, which gives the order of the flow", op.Machine))
		}
	}
	return faults
}

func (inst *Instance) excessSpeeds() problems.Faults {
	var faults problems.Faults
	count := map[string]int{}
	for row, speed := range inst.Speeds {
		count[speed.Machine]++
		if count[speed.Machine] == maxSpeeds+1 {
			faults = append(faults, schema.FaultAt(inst, "speeds", row, "speed",
				"found more than %d speeds for one machine, expected at most that", maxSpeeds))
		}
	}
	return faults
}

func (inst *Instance) missingOperations() problems.Faults {
	jobs, machines := inst.jobsAndMachines()
	if len(jobs.list)*len(machines.list) == len(inst.Operations) {
		return nil
	}
	present := make(map[[2]string]bool, len(inst.Operations))
	for _, op := range inst.Operations {
		present[[2]string{op.Job, op.Machine}] = true
	}
	var faults problems.Faults
	for _, job := range jobs.list {
		for _, machine := range machines.list {
			if present[[2]string{job, machine}] {
				continue
			}
			message := fmt.Sprintf("found no row for job %q on machine %q, expected one for every job on every machine "+
				"(time 0 if it only passes through)", job, machine)
			faults = append(faults, problems.Fault{Table: "operations", Message: message})
			if len(faults) == maxMissing {
				return faults
			}
		}
	}
	return faults
}
