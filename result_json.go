package milp

import (
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strconv"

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
	rows, err := scheduleRows(r.Problem, r.Schedule)
	if err != nil {
		return nil, err
	}
	return jsonout.Marshal(struct {
		Format int `json:"format"`
		plainResult
		Schedule json.RawMessage `json:"schedule,omitempty"`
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
	return jsonout.Marshal(struct {
		Format int `json:"format"`
		plainFront
	}{resultFormat, plainFront(f)})
}

// scheduleRows keeps the zeros that omitempty would drop: a setup at time 0 is not a missing one.
func scheduleRows(problem string, schedule problems.Schedule) (json.RawMessage, error) {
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
	// A front can hold a hundred thousand rows of the same few names.
	quoted := map[string][]byte{}
	rows := []byte("[")
	for _, task := range reflect.ValueOf(schedule).Seq2() {
		opener := byte('{')
		for _, column := range columns {
			if value, _ := column.Value(task); value != "" {
				rows = append(append(append(rows, opener, '"'), column.Name...), '"', ':')
				rows, opener = appendCell(rows, value, quoted), ','
			}
		}
		rows = append(rows, '}', ',')
	}
	rows[len(rows)-1] = ']'
	return rows, nil
}

// appendCell writes a number that is not finite as it is, for the encoder to refuse.
func appendCell(text []byte, value any, quoted map[string][]byte) []byte {
	switch value := value.(type) {
	case float64:
		return strconv.AppendFloat(text, value, 'f', -1, 64)
	case string:
		if quoted[value] == nil {
			quoted[value], _ = jsonout.Marshal(value) // a string always encodes
		}
		return append(text, quoted[value]...)
	}
	return fmt.Append(text, value)
}
