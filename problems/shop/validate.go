package shop

import (
	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

// Validate returns nil, or problems.Faults that list what is wrong with the data.
func (inst *Instance) Validate() error { return schema.Validate(inst).Err() }

// Check judges a schedule.
func (inst *Instance) Check(problems.Schedule) problems.Evaluation {
	return problems.Evaluation{Violations: []problems.Violation{{Rule: "unknown", Message: "no checker"}}}
}
