package review

import (
	"fmt"

	"example.com/milp/problems"
)

// InFile renumbers a violation's rows as the file of the schedule shows them. Without such numbers it changes nothing.
func InFile(v problems.Violation, fileRows []int) problems.Violation {
	for _, row := range []*int{&v.Row, &v.OtherRow} {
		if 0 < *row && *row <= len(fileRows) {
			*row = fileRows[*row-1]
		}
	}
	return v
}

// Describe gives a violation's rows, if it has any, and its message.
func Describe(v problems.Violation) string {
	switch {
	case v.Row == 0:
		return v.Message
	case v.OtherRow == 0:
		return fmt.Sprintf("row %d: %s", v.Row, v.Message)
	}
	return fmt.Sprintf("rows %d and %d: %s", v.Row, v.OtherRow, v.Message)
}
