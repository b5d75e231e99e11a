package cli

import (
	"fmt"
	"math"

	"example.com/milp"
	"example.com/milp/internal/report/figure"
	"example.com/milp/problems"
)

// change compares a schedule with what its file claims, or with an earlier schedule.
type change struct {
	// Against is "claimed", or the earlier schedule's file.
	Against string  `json:"against"`
	Before  float64 `json:"before"`
	// Objective and Terms hold the differences: what is more than before is positive.
	Objective float64            `json:"objective"`
	Terms     map[string]float64 `json:"terms,omitempty"`
	// Tasks counts the rows that the earlier schedule does not have.
	Tasks *int `json:"tasks,omitempty"`
}

const claimed = "claimed"

// difference is 0 for figures that agree to the digits that files keep.
func difference(now, before float64) float64 {
	if math.Abs(now-before) <= milp.DefaultGap*max(math.Abs(before), 1e-3) {
		return 0
	}
	return now - before
}

func newChange(against string, now problems.Evaluation, before float64, termsBefore map[string]float64) *change {
	c := &change{Against: against, Before: before, Objective: difference(now.Objective, before)}
	c.Terms = map[string]float64{}
	for name, value := range now.Terms {
		if earlier, ok := termsBefore[name]; ok && difference(value, earlier) != 0 {
			c.Terms[name] = value - earlier
		}
	}
	return c
}

// changeFromClaim is nil unless the file claims another objective than its schedule has.
func changeFromClaim(now problems.Evaluation, file *milp.Result) *change {
	if now.Terms == nil || file.Objective == nil || difference(now.Objective+file.Extended.Cost(), *file.Objective) == 0 {
		return nil
	}
	return newChange(claimed, now, *file.Objective-file.Extended.Cost(), file.Terms)
}

// changeFrom compares with the schedule in another file. It is nil where either is too broken to price.
func (f *loadFlags) changeFrom(
	a *app, path string, inst problems.Instance, schedule problems.Schedule, now problems.Evaluation,
) (*change, error) {
	original, err := f.result(a, path, inst)
	if err != nil {
		return nil, err
	}
	before := inst.Check(original.Schedule)
	if !before.Valid() {
		a.warn(path + " breaks rules itself")
	}
	if now.Terms == nil || before.Terms == nil {
		return nil, nil
	}
	c := newChange(path, now, before.Objective, before.Terms)
	c.Tasks = new(countNew(schedule, original.Schedule))
	return c, nil
}

func countNew(schedule, original problems.Schedule) (count int) {
	rounded := func(task problems.Task) problems.Task {
		for _, t := range []*float64{&task.SetupStart, &task.Start, &task.End} {
			*t = math.Round(*t * 1e6)
		}
		return task
	}
	known := make(map[problems.Task]bool, len(original))
	for _, task := range original {
		known[rounded(task)] = true
	}
	for _, task := range schedule {
		if !known[rounded(task)] {
			count++
		}
	}
	return count
}

func (a *app) printChange(c *change) {
	source := "of " + c.Against
	if c.Against == claimed {
		source = "that the file claims"
	}
	amount := "the same as"
	if c.Objective != 0 {
		amount = figure.Number(math.Abs(c.Objective))
		if c.Before != 0 {
			amount += " (" + figure.Percent(math.Abs(c.Objective/c.Before)) + ")"
		}
		amount += map[bool]string{true: " more than", false: " less than"}[c.Objective > 0]
	}
	a.field("change", fmt.Sprintf("%s the %s %s", amount, figure.Number(c.Before), source))
	if len(c.Terms) > 0 {
		a.field("by term", termList(c.Terms))
	}
	if c.Tasks != nil {
		a.field("edited", fmt.Sprintf("%d of the rows", *c.Tasks))
	}
}
