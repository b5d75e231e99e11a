package tables

import (
	"math"

	"example.com/milp/internal/catalog"
	"example.com/milp/internal/report/facts"
	"example.com/milp/problems"
)

// asWritten gives the times that each row of a dated spreadsheet had before any edit.
func asWritten(l *layout) (rows [][]float64) {
	count := len(timeColumns(l.fields))
	for _, row := range l.body {
		rows = append(rows, writtenTimes(l.cell(row, len(l.fields)-1), count))
	}
	return rows
}

// moveSetups spares a planner who has moved work the setup_start of that row and its neighbours, where
// it follows from the other times. One that was edited stands. It gives the number that it changed.
func moveSetups(inst problems.Instance, schedule problems.Schedule, written [][]float64) (count int) {
	const setupStart, start, end = 0, 1, 2
	differ := func(a, b float64) bool { return math.Abs(a-b) > facts.Rounding }
	edited := false
	for i, times := range written {
		edited = edited || len(times) > end && differ(times[start], schedule[i].Start)
	}
	entry, err := catalog.Find(inst.Problem())
	if !edited || err != nil || entry.Facts == nil {
		return 0
	}
	known := entry.Facts(inst, schedule)
	if known.Changeover == nil {
		return 0
	}
	for i, step := range known.Steps {
		task := &schedule[i]
		untouched := math.Abs(task.SetupStart-written[i][setupStart]) <= facts.Rounding
		if untouched && step.Setup != (facts.Span{}) && differ(task.SetupStart, step.Setup.From) {
			task.SetupStart = step.Setup.From
			count++
		}
	}
	return count
}
