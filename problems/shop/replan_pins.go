package shop

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/milp/problems"
)

// trial holds the old plan's starts against today's instance, and drops the rows that break a rule. A pin holds if it
// is left, together with all that it must wait for.
type trial struct {
	*keeper
	calendars *calendars
	waits     map[string][]Precedence
	// kept holds history and the instance's own pins, and rows the rest of the old plan, in order of time.
	kept problems.Schedule
	rows []*trialRow
	// lastPin is the start of the last row that is to be pinned.
	lastPin float64
}

type trialRow struct {
	*operation
	pinned bool
	// fault says why it is dropped, or is empty.
	fault string
}

func newTrial(k *keeper) *trial {
	s := k.timeHistory()
	t := &trial{keeper: k, calendars: s.calendars, waits: s.waits, lastPin: math.Inf(-1)}
	planned := map[stepKey]problems.Task{}
	for _, task := range k.replan.Fixed {
		planned[keyOf(task)] = task
	}
	for i, row := range s.Fixed {
		task := problems.Task{Job: row.Job, Route: row.Route, Step: cmp.Or(row.Step, 1), Start: row.Start}
		job := s.byName[row.Job]
		place, _ := job.route(row.Route).find(task.Step)
		ways, was := job.route(row.Route).steps[place], planned[keyOf(task)]
		// A pin that leaves the choice open is tried as it was planned.
		fitting := append(s.waysWith(ways, row.Machine, row.Worker), s.pastWay(ways, &row))
		way := fitting[max(0, slices.IndexFunc(fitting, func(way Way) bool {
			return way.Machine == was.Machine && way.Worker == was.Worker
		}))]
		task.Machine, task.Worker, task.End = way.Machine, way.Worker, t.endOf(job, way, row.Start)
		if past := s.past[&s.Fixed[i]]; past != nil {
			task.Machine, task.Worker, task.End = past.Machine, past.Worker, past.End
		}
		t.kept = append(t.kept, task)
	}
	return t
}

func (t *trial) endOf(j *job, way Way, start float64) float64 {
	return t.calendars.of(way.Machine, way.Worker).finish(start, j.timeOf(way))
}

func (t *trial) add(op *operation, pinned bool) {
	t.rows = append(t.rows, &trialRow{operation: op, pinned: pinned})
	if pinned {
		t.lastPin = op.Start
	}
}

// run keeps the pins that hold. Dropping a row changes the setups, so it takes several rounds.
func (t *trial) run() {
	history := len(t.replan.Fixed)
	for again := !math.IsInf(t.lastPin, -1); again; {
		t.replan.Fixed = t.replan.Fixed[:history]
		schedule := slices.Clone(t.kept)
		for _, row := range t.rows {
			task := *row.Task
			task.SetupStart, task.End = 0, t.endOf(row.job, row.way, row.Start)
			schedule = append(schedule, task)
			if row.pinned {
				t.replan.Fixed = append(t.replan.Fixed, task)
			}
		}
		again = t.drop(t.Replanned(&t.replan).Check(schedule).Violations)
	}
}

// drop removes the rows at fault, and reports whether that may bear on a pin. Of two that clash it removes one.
func (t *trial) drop(violations []problems.Violation) (matters bool) {
	type charge struct {
		other   *trialRow
		message string
	}
	rowAt := func(number int) *trialRow {
		if number <= len(t.kept) {
			return nil
		}
		return t.rows[number-len(t.kept)-1]
	}
	charges, placed := map[*trialRow][]charge{}, map[stepKey]bool{}
	for _, violation := range violations {
		row, other := rowAt(violation.Row), rowAt(violation.OtherRow)
		if row == nil || row.pinned && other != nil && !other.pinned {
			row, other = other, row
		}
		charges[row] = append(charges[row], charge{other, violation.Message})
	}
	routes := map[string]string{}
	for _, task := range t.kept {
		placed[keyOf(task)], routes[task.Job] = true, task.Route
	}
	for _, row := range t.rows {
		placed[keyOf(*row.Task)], routes[row.Job] = true, row.Route
	}
	for _, row := range t.rows {
		for _, charge := range charges[row] {
			if charge.other == nil || charge.other.fault == "" {
				row.fault = cmp.Or(row.fault, charge.message)
			}
		}
		for _, key := range t.awaited(row.operation, routes) {
			if !placed[key] {
				row.fault = cmp.Or(row.fault, fmt.Sprintf("it waits for job %q step %d, which is planned anew", key.job, key.step))
			}
		}
		if row.fault == "" {
			continue
		}
		placed[keyOf(*row.Task)], matters = false, matters || row.Start <= t.lastPin
		if row.pinned {
			t.release(*row.Task, row.fault)
		}
	}
	t.rows = slices.DeleteFunc(t.rows, func(row *trialRow) bool { return row.fault != "" })
	return matters
}

// awaited lists the steps that an operation directly follows, given the routes of the jobs that have one.
func (t *trial) awaited(op *operation, routes map[string]string) (keys []stepKey) {
	route := op.job.route(op.Route)
	if place, _ := route.find(op.Step); place > 0 {
		return []stepKey{{op.Job, route.steps[place-1][0].Step}}
	}
	for _, row := range t.waits[op.Job] {
		before := t.byName[row.Before]
		steps := cmp.Or(before.route(routes[row.Before]), &before.routes[0]).steps
		keys = append(keys, stepKey{row.Before, steps[len(steps)-1][0].Step})
	}
	return keys
}
