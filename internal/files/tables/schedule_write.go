package tables

import (
	"cmp"
	"errors"
	"io"
	"maps"
	"reflect"
	"slices"
	"strings"
	"time"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/numeral"
	"example.com/milp/internal/files/tariff"
	"example.com/milp/internal/report/review"
	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

const (
	pointColumn  = "point"
	summarySheet = "summary"
	// These rows of the summary tell of the tariff, and are no terms of the objective.
	meanPriceRow, lowestPriceRow = "mean price per kWh", "its price per kWh"
	ownRowsRow, ownCostsRow      = "rows of your own", "costs of your own"
)

// Plan is a schedule and what is known of it.
type Plan struct {
	Instance, Method, Status string
	Objective, Bound, Gap    *float64
	Terms                    map[string]float64
	Schedule                 problems.Schedule
	Notes, Warnings          []string
	// Replan is nil unless the schedule replaces an older one.
	Replan *problems.Replan
	// OwnRows and OwnCosts are nil unless it was solved under a user's own rules. The objective includes the costs.
	OwnRows, OwnCosts *float64
}

// summary lists what is known, as names and values.
func (p Plan) summary(v *review.Review) grid.Grid {
	g := grid.Grid{Name: summarySheet}
	g.Append(grid.Literals("name", "value")...)
	g.Append(grid.Literals("instance", p.Instance)...)
	for _, answer := range append(v.Answers(p.Terms), v.Changes(p.Replan)...) {
		g.Append(grid.Literals(answer.Label, answer.String())...)
	}
	if len(v.Tasks) > mostRowsListed {
		g.Append(grid.Literals("work lists", "left out of so large a plan: filter the sheet schedule")...)
	}
	g.Append(grid.Literals("method", p.Method)...)
	g.Append(grid.Literals("status", p.Status)...)
	add := func(name string, number *float64) {
		if number != nil {
			g.Append(grid.Literal(name), grid.Numeric(*number))
		}
	}
	add("objective", p.Objective)
	add("bound", p.Bound)
	add("gap", p.Gap)
	add(ownRowsRow, p.OwnRows)
	add(ownCostsRow, p.OwnCosts)
	for _, term := range slices.Sorted(maps.Keys(p.Terms)) {
		add(term, new(p.Terms[term]))
	}
	if prices, ok := tariff.OverviewOf(v.Instance); ok {
		add(meanPriceRow, new(sixDecimals(prices.Mean)))
		g.Append(grid.Literals("cheapest hour", prices.Cheapest)...)
		add(lowestPriceRow, new(sixDecimals(prices.Lowest)))
	}
	return g
}

// scheduleGrid lists the tasks machine by machine, in the order of their starts, with the user's own columns last.
func scheduleGrid(inst problems.Instance, plan Plan) (grid.Grid, *review.Review, error) {
	if inst == nil {
		return grid.Grid{}, nil, errors.New("a table of a schedule needs its instance")
	}
	columns, errColumns := scheduleColumns(inst)
	v, errReview := review.New(inst, plan.Schedule, false)
	if err := cmp.Or(errColumns, errReview); err != nil {
		return grid.Grid{}, nil, err
	}
	tasks, sorted := v.ByMachine(), make(problems.Schedule, len(plan.Schedule))
	for i, task := range tasks {
		sorted[i] = task.Task
	}
	for i := range columns {
		columns[i].Required = columns[i].Required || columns[i].Kind == schema.Number // so that a 0 shows
	}
	g := gridOf(scheduleTable, columns, reflect.ValueOf(sorted))
	if line, dated := timelineOf(inst); dated {
		addClockColumns(g, columns, line)
	}
	addReplanColumns(g, inst, sorted, plan.Replan)
	g.Rows[0].Cells = append(g.Rows[0].Cells, grid.Literals(v.Carried...)...)
	for i, task := range tasks {
		g.Rows[i+1].Cells = append(g.Rows[i+1].Cells, grid.Literals(task.Carried...)...)
	}
	return g, v, nil
}

func addClockColumns(g grid.Grid, columns []schema.Field, line timeline) {
	times := timeColumns(columns)
	g.Rows[0].Cells = grid.Literals(schema.Names(withClockColumns(columns))...)
	for i := 1; i < len(g.Rows); i++ {
		row := &g.Rows[i]
		var written []string
		for _, column := range times {
			number, _ := numeral.Plain(row.Cells[column].Text)
			row.Cells = append(row.Cells, grid.Cell{Text: line.at(number).Format(time.DateTime), Kind: grid.Date})
			written = append(written, row.Cells[column].Text)
		}
		row.Cells = append(row.Cells, grid.Literal(writtenPrefix+strings.Join(written, writtenJoint)))
	}
}

// WritePlanCSV writes a schedule's rows.
func WritePlanCSV(w io.Writer, inst problems.Instance, plan Plan) error {
	g, _, err := scheduleGrid(inst, plan)
	if err != nil {
		return err
	}
	return grid.WriteCSV(w, g)
}

// WritePlanWorkbook writes a sheet of a schedule's rows, one that sums it up, and the lists. It opens at the orders.
func WritePlanWorkbook(w io.Writer, inst problems.Instance, plan Plan) error {
	g, v, err := scheduleGrid(inst, plan)
	if err != nil {
		return err
	}
	lists := plan.listSheets(v)
	if len(lists) > 0 {
		lists[0].Active = true
	}
	sheets := append([]grid.Sheet{
		{Grid: g, Hidden: writtenColumn, Printout: &grid.Printout{Title: g.Name, Source: plan.Instance, Filtered: true}},
		{Grid: plan.summary(v), Printout: &grid.Printout{Title: summarySheet, Source: plan.Instance}},
	}, lists...)
	return grid.WriteWorkbook(w, grid.WithNotes(sheets, plan.Notes, plan.Warnings))
}

// frontGrid has a row for each point, with its terms.
func frontGrid(points []Plan) grid.Grid {
	var terms []string
	if len(points) > 0 {
		terms = slices.Sorted(maps.Keys(points[0].Terms))
	}
	g := grid.Grid{Name: "front"}
	g.Append(grid.Literals(slices.Concat([]string{pointColumn}, terms, []string{"status"})...)...)
	for i, point := range points {
		cells := []grid.Cell{grid.Numeric(float64(i + 1))}
		for _, term := range terms {
			cells = append(cells, grid.Numeric(point.Terms[term]))
		}
		g.Append(append(cells, grid.Literal(point.Status))...)
	}
	return g
}

// WriteFrontCSV writes a row for each point of a front.
func WriteFrontCSV(w io.Writer, points []Plan) error { return grid.WriteCSV(w, frontGrid(points)) }

// WriteFrontWorkbook writes a sheet of a front's points, and one of all their schedules.
func WriteFrontWorkbook(w io.Writer, inst problems.Instance, points []Plan, notes, warnings []string) error {
	sheets := []grid.Sheet{{Grid: frontGrid(points)}}
	all := grid.Grid{Name: scheduleTable}
	for i, point := range points {
		g, _, err := scheduleGrid(inst, point)
		if err != nil {
			return err
		}
		if i == 0 {
			all.Append(append(grid.Literals(pointColumn), g.Rows[0].Cells...)...)
		}
		for _, row := range g.Rows[1:] {
			all.Append(append([]grid.Cell{grid.Numeric(float64(i + 1))}, row.Cells...)...)
		}
	}
	if len(points) > 0 {
		sheets = append(sheets, grid.Sheet{Grid: all, Hidden: writtenColumn})
	}
	return grid.WriteWorkbook(w, grid.WithNotes(sheets, notes, warnings))
}
