package tables

import (
	"errors"
	"fmt"
	"math"
	"time"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/unit"
	"example.com/milp/internal/files/walltime"
	"example.com/milp/internal/schema"
	"example.com/milp/problems"
)

var errNoStart = errors.New("the instance has no start to count from; " +
	"add the setting start, or use --set 'start=2026-03-02 06:00' with the moment at which your plan begins")

// timeline converts between an instance's numbers and its clock.
type timeline struct {
	start time.Time
	unit  time.Duration
}

// timelineOf reports false for an instance without a start.
func timelineOf(inst problems.Instance) (line timeline, dated bool) {
	if clocked, ok := inst.(problems.Clocked); ok {
		line.start, line.unit = clocked.Clock()
	}
	return line, !line.start.IsZero()
}

func (t timeline) at(number float64) time.Time {
	seconds := number*t.unit.Seconds() + float64(t.start.Nanosecond())/1e9
	return time.Unix(t.start.Unix()+int64(math.Round(seconds)), 0).In(t.start.Location())
}

func (t timeline) number(at time.Time) float64 { return float64(at.Sub(t.start)) / float64(t.unit) }

// moment gives the number for a cell's stamp. A date alone is the day's beginning, or else its end. Of a time that
// the clocks show twice, it takes the first.
func (t timeline) moment(
	cell grid.Cell, stamp walltime.Stamp, order walltime.Order, dayEnd bool,
) (number float64, twice bool, err error) {
	switch {
	case !stamp.HasDate:
		return 0, false, fmt.Errorf("found %s, expected a date with it, such as 2026-03-02 06:00", cell.Describe())
	case t.start.IsZero():
		return 0, false, fmt.Errorf("found %s, but %w", cell.Describe(), errNoStart)
	case !stamp.HasClock && dayEnd:
		stamp.Clock = walltime.Day
	}
	instants, err := stamp.Instants(order, t.start.Location())
	if err != nil && !stamp.HasClock {
		// Some zones' clocks skip midnight.
		stamp.Clock += time.Hour
		instants, err = stamp.Instants(order, t.start.Location())
	}
	if err != nil {
		return 0, false, err
	}
	return t.number(instants[0]), len(instants) > 1 && stamp.HasClock, nil
}

// length reads a number of time units, or an amount such as 8h.
func (t timeline) length(cell grid.Cell, notation grid.Notation, expected func() string) (float64, error) {
	if t.unit > 0 && hasOwnUnit(cell) {
		value, u, err := unit.Read(cell.String(), unit.Unit{}, func(text string) (float64, error) {
			return notation.Read(grid.Cell{Text: text}, expected)
		})
		if err == nil && u.Measure == unit.Time {
			return u.Convert(value, unit.OfDuration(t.unit)), nil
		}
	}
	return notation.Read(cell, expected)
}

// clockText writes a moment in a layout, and reports whether it reads back as the very same number.
func (t timeline) clockText(number float64, layout string) (text string, exact bool) {
	cell := grid.Literal(t.at(number).Format(layout))
	back, twice, err := t.moment(cell, stampIn(cell), walltime.DayFirst, false)
	return cell.Text, err == nil && !twice && back == number
}

// cell writes a moment for a spreadsheet: as a date, else with its offset, else as the number.
func (t timeline) cell(number float64) grid.Cell {
	if text, exact := t.clockText(number, time.DateTime); exact {
		return grid.Cell{Text: text, Kind: grid.Date}
	}
	if text, exact := t.clockText(number, time.RFC3339); exact {
		return grid.Literal(text)
	}
	return grid.Numeric(number)
}

// startCell leaves the offset to the zone, if there is one, so that a planner can change the date alone.
func (t timeline) startCell(written grid.Cell) grid.Cell {
	zone := t.start.Location()
	if zone.String() == "" || zone == time.UTC || zone == time.Local || written.Text != t.start.Format(time.RFC3339) {
		return written
	}
	return t.cell(0)
}

// inJSON gives a field's value, or the clock time that says the same.
func (t timeline) inJSON(field schema.Field, value any) any {
	if number, ok := value.(float64); ok && isMoment(field) {
		if text, exact := t.clockText(number, time.RFC3339); exact {
			return text
		}
	}
	return value
}

// ParseMoment reads a flag's moment as a number of the instance's time units: a clock time, a date for the beginning
// of that day, or a length after the start. dateOrder is the value of --date-order.
func ParseMoment(inst problems.Instance, text, dateOrder string) (float64, error) {
	line, dated := timelineOf(inst)
	cell := grid.Cell{Text: text}
	stamp := stampIn(cell)
	if !isClockTime(stamp) {
		moment := schema.Field{Kind: schema.Number, Unit: schema.Moment}
		return line.length(cell, grid.Notation{PlainFirst: true}, moment.Expected)
	}
	order, err := walltime.OrderNamed(dateOrder)
	if err == nil && dated {
		order, err = walltime.Decide(order, []walltime.Stamp{stamp}, walltime.WallOf(line.start))
	}
	if err != nil {
		return 0, err
	}
	number, _, err := line.moment(cell, stamp, order, false)
	return number, err
}

// ParseLength reads a flag's length of time, such as 8h, 90 min, 1h30 or 2d, as a number of the instance's time
// units. A bare number is one already.
func ParseLength(inst problems.Instance, text string) (float64, error) {
	const expected = "a length of time such as 8h, 90min or 2d"
	line, _ := timelineOf(inst)
	length, err := line.length(grid.Cell{Text: text}, grid.Notation{PlainFirst: true}, func() string { return expected })
	if err == nil && length < 0 {
		return 0, fmt.Errorf("found %.60q, expected %s", text, expected)
	}
	return length, err
}
