package milp

import (
	"encoding/json"
	"errors"
	"slices"

	"example.com/milp/internal/files/tables"
	"example.com/milp/problems"
)

// ErrFront is among the causes of [LoadResult]'s error for a file that [LoadFront] reads.
var ErrFront = tables.ErrFront

// LoadResult is [LoadSchedule] that also gives what the file claims, such as a
// status and an objective. Nothing of that is verified, and it is left out where
// another program wrote it in a form of its own.
func LoadResult(path string, inst problems.Instance, options LoadOptions) (*Result, error) {
	loaded, err := tables.LoadSchedule(path, inst, options.internal())
	if err != nil {
		return nil, err
	}
	result := new(Result)
	if json.Unmarshal(loaded.Claims, result) != nil {
		result = new(Result)
	}
	result.Problem, result.Schedule = inst.Problem(), loaded.Schedule
	result.Notes, result.Warnings = loaded.Before(result.Notes, result.Warnings)
	return result, nil
}

// LoadFront reads the JSON that [SaveFront] writes. Nothing in it is verified.
func LoadFront(path string) (*Front, error) {
	text, err := tables.ReadText(path)
	if err != nil {
		return nil, err
	}
	front := new(Front)
	err = json.Unmarshal([]byte(text), front)
	if err == nil && (front.Points == nil || slices.Contains(front.Points, nil)) {
		err = errors.New(`found no list of results under "front"`)
	}
	if err != nil {
		return nil, problems.Faults{{File: path, Message: "not a front as milp pareto writes it: " + err.Error()}}
	}
	return front, nil
}
