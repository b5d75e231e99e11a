package milp

import (
	"errors"
	"fmt"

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

// Recheck holds a result that was read from a file against an instance, and
// gives a copy with the checker's figures. If those are not the result's own,
// the schedule or the instance was edited, and the copy claims no proof. The
// error for a broken rule wraps [ErrInvalidSchedule].
func Recheck(inst problems.Instance, result *Result) (*Result, error) {
	evaluation, err := Check(inst, result.Schedule)
	if err != nil {
		return nil, err
	}
	if !evaluation.Valid() {
		return nil, fmt.Errorf("%w of this instance:\n%w", ErrInvalidSchedule, evaluation.Err())
	}
	checked := *result
	checked.Objective, checked.Terms, checked.StandardError = &evaluation.Objective, evaluation.Terms, evaluation.StandardError
	drift := relativeGap(checked.Objective, result.Objective)
	if edited := drift == nil || *drift > DefaultGap; edited || result.Status != Optimal {
		checked.Status = Feasible
		if edited {
			checked.Bound, checked.Trace = nil, nil
		}
	}
	checked.Gap = relativeGap(checked.Objective, checked.Bound)
	return &checked, nil
}
