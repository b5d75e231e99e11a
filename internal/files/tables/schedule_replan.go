package tables

import (
	"slices"

	"example.com/milp/internal/files/grid"
	"example.com/milp/problems"
)

// A replanned schedule has two more columns, so that it can be checked against the instance that it came of.
const (
	keptColumn, nowColumn = "kept", "replanned_at"

	keptHistory, keptPin, keptReleased = "history", "pinned", "released"
)

// addReplanColumns takes the tasks in the order of the grid's rows. replan may be nil.
func addReplanColumns(g grid.Grid, inst problems.Instance, tasks problems.Schedule, replan *problems.Replan) {
	if replan == nil {
		return
	}
	stepOf := func(task problems.Task) problems.Task { return problems.Task{Job: task.Job, Step: task.Step} }
	marks := map[problems.Task]string{}
	for _, task := range replan.Released {
		marks[stepOf(task)] = keptReleased
	}
	for _, task := range replan.Fixed {
		marks[stepOf(task)] = markOf(task, replan.Now)
	}
	now := grid.Numeric(replan.Now)
	if line, dated := timelineOf(inst); dated {
		now = line.cell(replan.Now)
	}
	g.Rows[0].Cells = append(g.Rows[0].Cells, grid.Literals(keptColumn, nowColumn)...)
	for i, task := range tasks {
		g.Rows[i+1].Cells = append(g.Rows[i+1].Cells, grid.Literal(marks[stepOf(task)]), now)
	}
}

func markOf(fixed problems.Task, now float64) string {
	if fixed.Start < now {
		return keptHistory
	}
	return keptPin
}

// replanIn reads those columns from the rows of a schedule, and gives nil if there are none. An edit cannot move
// a row into history, or out of it.
func (r *reader) replanIn(
	l *layout, rows []grid.Row, inst problems.Instance, schedule problems.Schedule,
) (*problems.Replan, error) {
	place := func(name string) int {
		return slices.IndexFunc(l.header.Cells, func(cell grid.Cell) bool { return cell.Text == name })
	}
	kept, at := place(keptColumn), place(nowColumn)
	if kept < 0 || at < 0 {
		return nil, nil
	}
	first := slices.IndexFunc(rows, func(row grid.Row) bool { return !row.At(at).Empty() })
	if first < 0 {
		return nil, nil
	}
	now, err := ParseMoment(inst, rows[first].At(at).String(), r.DateOrder)
	if err != nil {
		return nil, problems.Faults{l.fault(rows[first], nowColumn, "%v", err)}
	}
	replan := &problems.Replan{Now: now}
	for i, task := range schedule {
		switch rows[i].At(kept).String() {
		case markOf(task, now):
			replan.Fixed = append(replan.Fixed, task)
		case keptReleased:
			replan.Released = append(replan.Released, task)
		}
	}
	return replan, nil
}
