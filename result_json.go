package milp

import (
	"encoding/json"
	"fmt"
	"reflect"
	"slices"

	"example.com/milp/internal/catalog"
	"example.com/milp/internal/files/jsonout"
	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

// resultFormat is the version of the result files that this release writes.
const resultFormat = 1

// plainResult has Result's fields without its methods.
type plainResult Result

// MarshalJSON writes the format number, and each task with its problem's columns.
func (r Result) MarshalJSON() ([]byte, error) {
	schedule := r.Schedule
	r.Schedule = nil
	file := newFile(plainResult(r))
	if len(schedule) == 0 {
		return file.JSON()
	}
	entry, err := catalog.Find(r.Problem)
	if err != nil {
		return nil, err
	}
	var columns []schema.Field
	for _, column := range schema.Of(problems.Task{}).Settings {
		if slices.Contains(entry.Columns, column.Name) {
			column.Required = true // a setup at time 0 is not a missing one
			columns = append(columns, column)
		}
	}
	file.AddTable("schedule", columns, reflect.ValueOf(schedule))
	return file.JSON()
}

func newFile(fields any) *jsonout.Object {
	file := new(jsonout.Object)
	file.Add("format", resultFormat)
	file.Embed(fields)
	return file
}

// UnmarshalJSON refuses a result of a later format.
func (r *Result) UnmarshalJSON(data []byte) error {
	file := struct {
		Format int `json:"format"`
		*plainResult
	}{plainResult: (*plainResult)(r)}
	err := json.Unmarshal(data, &file)
	if file.Format > resultFormat {
		return fmt.Errorf("the result has format %d, and this release reads format %d: use a later release",
			file.Format, resultFormat)
	}
	return err
}

// plainFront has Front's fields without its methods.
type plainFront Front

// MarshalJSON writes the format number first, and an empty front as an empty list.
func (f Front) MarshalJSON() ([]byte, error) {
	if f.Points == nil {
		f.Points = []*Result{}
	}
	return newFile(plainFront(f)).JSON()
}
