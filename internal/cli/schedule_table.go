package cli

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"example.com/milp/internal/catalog"
	"example.com/milp/internal/report/figure"
	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

// mostRowsShown keeps a summary on one screen.
const mostRowsShown = 24

// showSchedule prints a short schedule, and says how to get a long one unless it was saved.
func (a *app) showSchedule(inst problems.Instance, schedule problems.Schedule, saved bool) {
	entry, err := catalog.Find(inst.Problem())
	if err != nil || len(schedule) == 0 {
		return
	}
	if len(schedule) > mostRowsShown {
		if !saved {
			a.field("schedule", fmt.Sprintf("%d rows; keep them with -o plan.html, -o plan.xlsx or --json", len(schedule)))
		}
		return
	}
	// Machines come in the order in which they begin, which in a flow shop is that of the flow.
	begins := map[string]float64{}
	for _, task := range schedule {
		if first, seen := begins[task.Machine]; !seen || task.Start < first {
			begins[task.Machine] = task.Start
		}
	}
	schedule = slices.SortedStableFunc(slices.Values(schedule), func(a, b problems.Task) int {
		return cmp.Or(cmp.Compare(begins[a.Machine], begins[b.Machine]), cmp.Compare(a.Machine, b.Machine),
			cmp.Compare(a.Start, b.Start))
	})
	fields, showTime := schema.Of(problems.Task{}).Settings, timeFormat(inst)
	table := tabwriter.NewWriter(a.stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "\n"+strings.Join(entry.Columns, "\t"))
	for _, task := range schedule {
		var cells []string
		for _, column := range entry.Columns {
			field, _ := schema.Find(fields, column)
			value, _ := field.Value(reflect.ValueOf(task))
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
func timeFormat(inst problems.Instance) func(float64) string {
	if clocked, ok := inst.(problems.Clocked); ok {
		if start, unit := clocked.Clock(); !start.IsZero() {
			return func(t float64) string {
				moment := start.Add(time.Duration(t * float64(unit))).Round(time.Second)
				return strings.TrimSuffix(moment.Format("Mon 15:04:05"), ":00")
			}
		}
	}
	return figure.Number
}
