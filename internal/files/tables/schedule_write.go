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
	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

const (
	pointColumn  = "point"
	summarySheet = "summary"
	// These rows of the summary tell of the tariff, and are no terms of the objective.
	meanPriceRow, lowestPriceRow = "mean price per kWh", "its price per kWh"
)

// Plan is a schedule and what is known of it.
type Plan struct {
	Instance, Method, Status string
	Objective, Bound, Gap    *float64
	Terms                    map[string]float64
	Schedule                 problems.Schedule
	Notes, Warnings          []string
}

// summary lists what is known, as names and values.
func (p Plan) summary(inst problems.Instance) grid.Grid {
	g := grid.Grid{Name: summarySheet}
	for _, pair := range [][]string{
		{"name", "value"}, {"instance", p.Instance}, {"method", p.Method}, {"status", p.Status},
	} {
		g.Append(grid.Literals(pair...)...)
	}
	add := func(name string, number *float64) {
		if number != nil {
			g.Append(grid.Literal(name), grid.Numeric(*number))
		}
	}
	add("objective", p.Objective)
	add("bound", p.Bound)
	add("gap", p.Gap)
	for _, term := range slices.Sorted(maps.Keys(p.Terms)) {
		add(term, new(p.Terms[term]))
	}
	if prices, ok := tariff.OverviewOf(inst); ok {
		add(meanPriceRow, &prices.Mean)
		g.Append(grid.Literals("cheapest hour", prices.Cheapest)...)
		add(lowestPriceRow, &prices.Lowest)
	}
	return g
}

// scheduleGrid lists the tasks machine by machine, in the order of their starts.
func scheduleGrid(inst problems.Instance, schedule problems.Schedule) (grid.Grid, error) {
	if inst == nil {
		return grid.Grid{}, errors.New("a table of a schedule needs its instance")
	}
	columns, err := scheduleColumns(inst)
	if err != nil {
		return grid.Grid{}, err
	}
	// The shorter name first puts M2 before M10.
	schedule = slices.SortedStableFunc(slices.Values(schedule), func(a, b problems.Task) int {
		return cmp.Or(cmp.Compare(len(a.Machine), len(b.Machine)), cmp.Compare(a.Machine, b.Machine),
			cmp.Compare(a.Start, b.Start))
	})
	g := gridOf(scheduleTable, columns, reflect.ValueOf(schedule))
	line, dated := timelineOf(inst)
	if !dated {
		return g, nil
	}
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
	return g, nil
}

// WritePlanCSV writes a schedule's rows.
func WritePlanCSV(w io.Writer, inst problems.Instance, plan Plan) error {
	g, err := scheduleGrid(inst, plan.Schedule)
	if err != nil {
		return err
	}
	return grid.WriteCSV(w, g)
}

// WritePlanWorkbook writes a sheet of a schedule's rows, and one that sums it up.
func WritePlanWorkbook(w io.Writer, inst problems.Instance, plan Plan) error {
	g, err := scheduleGrid(inst, plan.Schedule)
	if err != nil {
		return err
	}
	sheets := []grid.Sheet{{Grid: g, Hidden: writtenColumn}, {Grid: plan.summary(inst)}}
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
		g, err := scheduleGrid(inst, point.Schedule)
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
