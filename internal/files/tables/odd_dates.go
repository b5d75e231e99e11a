package tables

import (
	"regexp"
	"slices"
	"time"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/numeral"
	"example.com/milp/internal/files/walltime"
)

// Exports write dates as numbers, and write some date where they have none.

// dateIn takes a number for a date near the start: 20260302 and its like, or the count of days that a date shows when
// it has lost its format.
func (t timeline) dateIn(number grid.Cell) (date grid.Cell, ok bool) {
	const near = 400 * walltime.Day
	date = number.AsDate()
	for digits, layout := range map[string]string{
		"060102": time.DateOnly, "20060102": time.DateOnly, "20060102150405": time.DateTime,
	} {
		if at, err := time.Parse(digits, number.String()); err == nil {
			date = grid.Literal(at.Format(layout))
		}
	}
	wall, ok := stampIn(date).Wall(walltime.DayFirst)
	return date, ok && number.IsNumber() && wall.Sub(t.start).Abs() <= near
}

// restoreDates takes a spreadsheet's column of numbers for dates, if each of them may be one.
func (b *binder) restoreDates(c momentColumn) {
	line, dated := timelineOf(b.inst)
	if !dated || c.strict || c.labels[c.field] != "" {
		return
	}
	dates := map[int]grid.Cell{}
	for i, row := range c.body {
		cell := row.At(c.column)
		if cell.Empty() || isClockTime(c.stamp(cell)) {
			continue
		}
		date, isDate := line.dateIn(cell)
		if !isDate {
			return
		}
		dates[i] = date
	}
	warned := false
	for i, row := range c.body {
		date, isNumber := dates[i]
		if isNumber && !warned {
			b.warn(c.File, "table %s: taking the numbers of %s for dates: %s in row %d is %s; if they are times after "+
				"the start, %s", c.Name, c.fields[c.field].Name, row.At(c.column).String(), row.Line, textIn(date), headerAdvice)
			warned = true
		}
		if isNumber {
			row.Cells[c.column] = date
		}
	}
}

// noDate matches the first and last dates of databases and spreadsheets, and zeros.
var noDate = regexp.MustCompile(
	`^(?:` + noYear + `-\d\d-\d\d|\d\d?[./]\d\d?[./]` + noYear + `|0{8}|99991231)(?:[ T]|$)`)

const noYear = `(?:000[01]|1753|1899|1900|9999)`

// dropPlaceholders empties the cells that stand for no date, where there need be none.
func (b *binder) dropPlaceholders(c momentColumn) {
	var lines []int
	example := ""
	for _, row := range c.body {
		if text := row.At(c.column).String(); !c.fields[c.field].Required && noDate.MatchString(text) {
			lines, example, row.Cells[c.column] = append(lines, row.Line), text, grid.Cell{}
		}
	}
	if len(lines) > 0 {
		b.warn(c.File, "table %s: taking %.60q for no %s at all, in rows %s",
			c.Name, example, c.fields[c.field].Name, listed(lines))
	}
}

// doubtNumbers warns of a number among a spreadsheet's dates, unless no clock time could say the same.
func (b *binder) doubtNumbers(c momentColumn) {
	isDated := func(row grid.Row) bool { return c.stamp(row.At(c.column)).HasDate }
	line, dated := timelineOf(b.inst)
	if c.strict || !dated || !slices.ContainsFunc(c.body, isDated) {
		return
	}
	i := slices.IndexFunc(c.body, func(row grid.Row) bool {
		number, isNumber, _ := numeral.Read(row.At(c.column).String(), numeral.Unknown)
		return isNumber && line.cell(number).Kind != grid.Number
	})
	if i >= 0 {
		b.warn(c.File, "table %s: %s has dates, but the number %s in row %d, which counts as a time after the start",
			c.Name, c.fields[c.field].Name, c.body[i].At(c.column).String(), c.body[i].Line)
	}
}
