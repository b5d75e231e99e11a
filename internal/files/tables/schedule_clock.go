package tables

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/numeral"
	"example.com/milp/internal/files/walltime"
	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

// A dated schedule shows each time twice: as a number and on the clock. The
// column as_written repeats the numbers, so that a reader can tell which of the
// two a planner changed.
const (
	clockSuffix   = "_clock"
	writtenColumn = "as_written"
	writtenPrefix = "t "
	writtenJoint  = " / "
)

// timeColumns gives the indexes of the columns that hold times.
func timeColumns(columns []schema.Field) (indexes []int) {
	for i, column := range columns {
		if column.Kind == schema.Number {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

// withClockColumns adds the clock columns of a dated spreadsheet. Either twin
// of a time may then be left out.
func withClockColumns(columns []schema.Field) []schema.Field {
	all := slices.Clone(columns)
	for _, i := range timeColumns(columns) {
		all[i].Required = false
		all = append(all, schema.Field{Name: columns[i].Name + clockSuffix})
	}
	return append(all, schema.Field{Name: writtenColumn})
}

// clockReader settles each time of an edited schedule.
type clockReader struct {
	timeline
	notation grid.Notation
	order    walltime.Order
	// prefer is "numbers", "clock" or empty.
	prefer string
	// moved counts the times in which the clock overruled a number.
	moved int
}

// mergeClockTimes rewrites the layout so that its columns of numbers hold the
// times that the planner means.
func (r *reader) mergeClockTimes(l *layout, line timeline, notation grid.Notation) error {
	if choices := []string{"numbers", "clock"}; r.Times != "" && !slices.Contains(choices, r.Times) {
		return inFile(l.File, schema.Unknown("--times", r.Times, choices))
	}
	c := clockReader{timeline: line, notation: notation, prefer: r.Times}
	times := timeColumns(l.fields)
	firstClock := len(l.fields) - 1 - len(times)
	var err error
	c.order, err = walltime.Decide(r.order, stampsOf(l), walltime.WallOf(c.start))
	if err != nil {
		return inFile(l.File, err)
	}
	var faults problems.Faults
	merged := make([]grid.Row, len(l.body))
	for i, row := range l.body {
		merged[i] = grid.Row{Line: row.Line}
		for field := range firstClock {
			merged[i].Cells = append(merged[i].Cells, l.cell(row, field))
		}
		written := writtenTimes(l.cell(row, len(l.fields)-1), len(times))
		for k, field := range times {
			merged[i].Cells[field], err = c.settle(l.cell(row, field), l.cell(row, firstClock+k), written[k])
			if err != nil {
				faults = append(faults, l.fault(row, l.fields[field].Name, "%v", err))
			}
		}
		if l.overflows(row) {
			faults = append(faults, l.overflowFault(row))
		}
	}
	if c.moved > 0 {
		r.note(l.File, "times taken from edited clock columns: %d", c.moved)
	}
	l.body, l.Delimiter = merged, 0
	for field := range firstClock {
		l.places[field] = []int{field}
	}
	return faults.Err()
}

func stampsOf(l *layout) (stamps []walltime.Stamp) {
	for field := range l.fields {
		if l.fields[field].Kind == schema.Number || strings.HasSuffix(l.fields[field].Name, clockSuffix) {
			for _, row := range l.body {
				if stamp := stampIn(l.cell(row, field)); isClockTime(stamp) {
					stamps = append(stamps, stamp)
				}
			}
		}
	}
	return stamps
}

// writtenTimes reads the column as_written. What it does not give is NaN.
func writtenTimes(cell grid.Cell, count int) []float64 {
	times := slices.Repeat([]float64{math.NaN()}, count)
	if parts := strings.Split(strings.TrimPrefix(cell.String(), writtenPrefix), writtenJoint); len(parts) == count {
		for i, part := range parts {
			if number, ok := numeral.Plain(part); ok {
				times[i] = number
			}
		}
	}
	return times
}

// settle gives the time that a number, its clock twin and the number first written come to.
func (c *clockReader) settle(numberCell, clockCell grid.Cell, written float64) (grid.Cell, error) {
	if isClockTime(stampIn(numberCell)) {
		numberCell, clockCell = grid.Cell{}, numberCell
	} else if clockCell.Empty() || c.prefer == "numbers" {
		return numberCell, nil
	}
	number := written
	if !numberCell.Empty() {
		var err error
		number, err = c.notation.Read(numberCell, func() string { return "a number" })
		if err != nil {
			return numberCell, err
		}
	}
	// A spreadsheet saves a number with the digits that it shows.
	if math.Abs(number-written) <= 1e-9*max(1, math.Abs(written)) {
		number = written
	}
	shown, err := c.readClock(clockCell, number)
	switch {
	case err != nil:
		return numberCell, err
	case shown.agrees(number):
		return grid.Numeric(number), nil
	case number == written, math.IsNaN(number), c.prefer == "clock":
		if !numberCell.Empty() {
			c.moved++
		}
		return grid.Numeric(shown.numbers[0]), nil
	case shown.agrees(written):
		return grid.Numeric(number), nil
	}
	return numberCell, fmt.Errorf("found %s, which is %s, but its clock column says %s; change one of them only, "+
		"or choose with --times numbers or --times clock",
		numeral.Format(number), c.at(number).Format(time.DateTime), clockCell.String())
}

// reading is what a clock cell can mean, likeliest first.
type reading struct {
	numbers []float64
	// slack is the precision that the cell shows.
	slack float64
}

func (r reading) agrees(number float64) bool {
	return slices.ContainsFunc(r.numbers, func(shown float64) bool { return math.Abs(shown-number) < r.slack })
}

// readClock takes a time without a date, or in a repeated hour, to lie closest to near.
func (c *clockReader) readClock(cell grid.Cell, near float64) (reading, error) {
	stamp, ok := walltime.Parse(cell.AsDate().String())
	if !ok || !stamp.HasDate && math.IsNaN(near) {
		return reading{}, fmt.Errorf("found the clock time %s, expected a date and time such as %s",
			cell.Describe(), c.start.Format(walltime.Minutes))
	}
	if !stamp.HasDate {
		day, _ := walltime.Parse(c.at(near).Format(time.DateOnly))
		stamp = stamp.On(day)
	}
	instants, err := stamp.Instants(c.order, c.start.Location())
	shown := reading{slack: float64(time.Minute-time.Second/2) / float64(c.unit)}
	if stamp.HasSeconds {
		shown.slack = float64(time.Second) * 0.999 / float64(c.unit)
	}
	for _, instant := range instants {
		shown.numbers = append(shown.numbers, c.number(instant))
	}
	slices.SortStableFunc(shown.numbers, func(a, b float64) int { return cmp.Compare(math.Abs(a-near), math.Abs(b-near)) })
	return shown, err
}
