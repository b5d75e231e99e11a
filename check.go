package milp

import (
	"errors"

	"example.com/milp/problems"
)

// Check judges anyone's schedule: it lists every broken rule and recomputes the
// objective. Its error is about the instance; a bad schedule is no error.
func Check(inst problems.Instance, schedule problems.Schedule) (problems.Evaluation, error) {
	if inst == nil {
		return problems.Evaluation{}, errors.New("the instance is nil")
	}
	if err := inst.Validate(); err != nil {
		return problems.Evaluation{}, err
	}
	return inst.Check(schedule), nil
}
