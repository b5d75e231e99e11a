package cli

import (
	"fmt"
	"reflect"
	"strings"
	"text/tabwriter"

	"example.com/milp/internal/report/figure"
	"example.com/milp/internal/report/review"
	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

// mostRowsShown keeps a summary on one screen.
const mostRowsShown = 24

// showSchedule prints a short schedule, and says how to get a long one unless it was saved.
func (a *app) showSchedule(inst problems.Instance, schedule problems.Schedule, saved bool) {
	if len(schedule) == 0 {
		return
	}
	if len(schedule) > mostRowsShown {
		if !saved {
			a.field("schedule", fmt.Sprintf("%d rows; keep them with -o plan.html, -o plan.xlsx or --json", len(schedule)))
		}
		return
	}
	v, err := review.New(inst, schedule, false)
	if err != nil {
		return
	}
	fields, showTime := schema.Of(problems.Task{}).Settings, timeFormat(v.Clock)
	table := tabwriter.NewWriter(a.stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "\n"+strings.Join(v.Columns, "\t"))
	for _, task := range v.ByMachine() {
		var cells []string
		for _, column := range v.Columns {
			field, _ := schema.Find(fields, column)
			value, _ := field.Value(reflect.ValueOf(task.Task))
			if t, isTime := value.(float64); isTime {
				value = showTime(t)
			}
			cells = append(cells, strings.Join(strings.Fields(figure.Printable(fmt.Sprint(value))), " "))
		}
		fmt.Fprintln(table, strings.Join(cells, "\t"))
	}
	fmt.Fprintln(table)
	_ = table.Flush() // standard output keeps its own error
}

// timeFormat shows clock times where the instance has a start.
func timeFormat(clock review.Clock) func(float64) string {
	if clock.Dated() {
		return clock.Moment
	}
	return figure.Number
}
