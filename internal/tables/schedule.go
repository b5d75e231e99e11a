package tables

import (
	"errors"
	"reflect"

	"example.com/milp/internal/grid"
	"example.com/milp/internal/schema"
	"example.com/milp/internal/textfile"
	"example.com/milp/problems"
)

// LoadSchedule reads a schedule for an instance.
func LoadSchedule(path string, _ problems.Instance, _ Options) (problems.Schedule, error) {
	data, err := textfile.Read(path)
	if err != nil {
		return nil, inFile(path, err)
	}
	doc, err := parseJSON(path, string(data), func(key string) bool { return key == "schedule" })
	if err != nil {
		return nil, inFile(path, err)
	}
	if len(doc.tables) == 0 {
		return nil, inFile(path, errors.New("found no schedule"))
	}
	l := newLayout(doc.tables[0], schema.Of(problems.Task{}).Settings, true)
	schedule := make(problems.Schedule, len(l.body))
	return schedule, l.fill(reflect.ValueOf(schedule), grid.Notation{PlainFirst: true}).Err()
}
