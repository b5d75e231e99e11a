package tables

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/report/review"
)

// mostRowsListed leaves room in a workbook for each row to stand in a machine's and in a worker's list too.
const mostRowsListed = 50_000

// listSheets are for reading and printing. The first is that of the orders.
func (p Plan) listSheets(v *review.Review) (sheets []grid.Sheet) {
	lists := slices.Concat([]review.List{v.OrderList(true), v.DelayList()}, v.ChangeLists(p.Replan),
		[]review.List{v.LoadList()})
	if len(v.Tasks) <= mostRowsListed {
		lists = append(lists, v.WorkLists()...)
	}
	names := map[string]bool{}
	taken := func(name string) bool {
		return names[strings.ToUpper(name)] ||
			slices.ContainsFunc([]string{scheduleTable, summarySheet, "notes"}, func(own string) bool {
				return namesTable(name, own)
			})
	}
	for _, list := range lists {
		if len(list.Rows) == 0 {
			continue
		}
		sheet := grid.Sheet{
			Grid: listGrid(v.Clock, list), ShortDates: v.Precision() == time.Minute,
			Notes:    []string{"This list is for reading. To change the plan, edit the sheet schedule, then run milp check."},
			Printout: &grid.Printout{Title: list.Title, Source: p.Instance, Filtered: true, Alarm: "late"},
		}
		sheet.Name = grid.SheetName(list.Title, taken)
		sheets, names[strings.ToUpper(sheet.Name)] = append(sheets, sheet), true
	}
	return sheets
}

// listGrid keeps times as numbers and dates, so that they sort and sum. Their unit goes in the header.
func listGrid(clock review.Clock, list review.List) (g grid.Grid) {
	units := make([]string, len(list.Columns))
	g.Append()
	for _, row := range list.Rows {
		cells := make([]grid.Cell, len(row.Cells))
		for i, value := range row.Cells {
			if value != nil {
				cells[i], units[i] = listCell(clock, value)
			}
		}
		g.Append(cells...)
	}
	for i, header := range list.Columns {
		if units[i] != "" {
			header += " (" + units[i] + ")"
		}
		g.Rows[0].Cells = append(g.Rows[0].Cells, grid.Literal(header))
	}
	return g
}

func listCell(clock review.Clock, value any) (cell grid.Cell, unit string) {
	length := func(length float64) (grid.Cell, string) {
		if !clock.Dated() {
			return grid.Numeric(sixDecimals(length)), clock.Symbol()
		}
		// A late order never shows 0.
		return grid.Numeric(max(math.Round(length*clock.Unit.Hours()*100), min(1, math.Ceil(length))) / 100), "h"
	}
	switch value := value.(type) {
	case review.Due:
		// No date format shows 24:00, and 00:00 would name the day after.
		if clock.IsMidnight(float64(value)) {
			value -= review.Due(float64(time.Minute) / float64(clock.Unit))
		}
		return listCell(clock, review.Moment(value))
	case review.Moment:
		if clock.Dated() {
			return grid.Cell{Text: clock.Time(float64(value)).Format(time.DateTime), Kind: grid.Date}, ""
		}
		return length(float64(value))
	case review.Length:
		return length(float64(value))
	case review.WorkingTime:
		return length(float64(value))
	case review.Share:
		return grid.Numeric(math.Round(100 * float64(value))), "%"
	case float64:
		return grid.Numeric(value), ""
	}
	return grid.Literal(fmt.Sprint(value)), ""
}

func sixDecimals(x float64) float64 { return math.Round(x*1e6) / 1e6 }
