package milp

import (
	"bytes"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"

	"example.com/milp/internal/catalog"
	"example.com/milp/internal/jsonout"
	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

// resultFormat is the version of the result files that this release writes.
const resultFormat = 1

// plainResult has Result's fields without its methods.
type plainResult Result

// MarshalJSON writes the format number, and each task with its problem's columns.
func (r Result) MarshalJSON() ([]byte, error) {
	rows, err := scheduleRows(r.Problem, r.Schedule)
	if err != nil {
		return nil, err
	}
	return jsonout.Marshal(struct {
		Format int `json:"format"`
		plainResult
		Schedule []json.RawMessage `json:"schedule,omitempty"`
	}{resultFormat, plainResult(r), rows})
}

// UnmarshalJSON refuses a result of a later format.
func (r *Result) UnmarshalJSON(data []byte) error {
	file := struct {
		Format int `json:"format"`
		*plainResult
	}{plainResult: (*plainResult)(r)}
	err := json.Unmarshal(data, &file)
	if file.Format > resultFormat {
		return fmt.Errorf("the result has format %d, and this release reads format %d: use a later release", file.Format, resultFormat)
	}
	return err
}

// scheduleRows keeps the zeros that omitempty would drop: a setup at time 0 is not a missing one.
func scheduleRows(problem string, schedule problems.Schedule) ([]json.RawMessage, error) {
	if len(schedule) == 0 {
		return nil, nil
	}
	entry, err := catalog.Find(problem)
	if err != nil {
		return nil, err
	}
	columns := slices.DeleteFunc(schema.Of(problems.Task{}).Settings, func(field schema.Field) bool {
		return !slices.Contains(entry.Columns, field.Name)
	})
	rows := make([]json.RawMessage, len(schedule))
	for i := range schedule {
		var members [][]byte
		for _, column := range columns {
			value, _ := column.Value(reflect.ValueOf(&schedule[i]).Elem())
			if value == "" {
				continue
			}
			text, err := jsonout.Marshal(value)
			if err != nil {
				return nil, err
			}
			members = append(members, append([]byte(`"`+column.Name+`":`), text...))
		}
		rows[i] = slices.Concat([]byte("{"), bytes.Join(members, []byte(",")), []byte("}"))
	}
	return rows, nil
}
