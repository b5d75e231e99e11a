package review

import (
	"fmt"
	"math"
	"strings"
	"time"

	"example.com/milp/internal/report/figure"
	"example.com/milp/problems"
)

// Clock puts an instance's times into words.
type Clock struct {
	// Start is the zero time for an instance without a date, and Unit is 0 for one without a unit.
	Start time.Time
	Unit  time.Duration
}

// ClockOf gives any instance's clock.
func ClockOf(inst problems.Instance) (c Clock) {
	if clocked, ok := inst.(problems.Clocked); ok {
		c.Start, c.Unit = clocked.Clock()
	}
	return c
}

// Dated reports whether moments are clock times.
func (c Clock) Dated() bool { return !c.Start.IsZero() }

// Symbol is "h", "min", "s" or empty.
func (c Clock) Symbol() string {
	return map[time.Duration]string{time.Second: "s", time.Minute: "min", time.Hour: "h"}[c.Unit]
}

// Precision is the time to which a dated instance's moments are rounded for people.
func (c Clock) Precision() time.Duration { return min(c.Unit, time.Minute) }

// Time is a dated instance's moment on the clock.
func (c Clock) Time(t float64) time.Time {
	seconds := int64(math.Round(t * c.Unit.Seconds()))
	return time.Unix(c.Start.Unix()+seconds, 0).Round(c.Precision()).In(c.Start.Location())
}

// Moment gives "Tue 3 Mar 14:30", or without a date a number and its unit.
func (c Clock) Moment(t float64) string {
	if !c.Dated() {
		return c.Length(t)
	}
	return strings.TrimSuffix(c.Time(t).Format("Mon 2 Jan 15:04:05"), ":00")
}

// IsMidnight is false without a date.
func (c Clock) IsMidnight(t float64) bool {
	return c.Dated() && c.Time(t).Format(time.TimeOnly) == "00:00:00"
}

// Span gives "Tue 3 Mar 14:30 to 16:00", with the second date only if it is another.
func (c Clock) Span(from, to float64) string {
	end := c.Moment(to)
	if c.Dated() {
		end = strings.TrimPrefix(end, c.Time(from).Format("Mon 2 Jan "))
	}
	return c.Moment(from) + " to " + end
}

// Length gives "2 d 3 h" or "5 h 20 min", or without a date a number and its unit.
func (c Clock) Length(length float64) string {
	const twoDays = 48
	if hours := int(math.Round(length * c.Unit.Hours())); c.Dated() && hours >= twoDays {
		return pair(hours/24, "d", hours%24, "h")
	}
	return c.WorkingTime(length)
}

// WorkingTime is Length without days, which could be taken for working days.
func (c Clock) WorkingTime(length float64) string {
	seconds := length * c.Unit.Seconds()
	switch minutes := int(math.Round(seconds / 60)); {
	case !c.Dated() || length == 0:
		return strings.TrimSpace(figure.Short(length) + " " + c.Symbol())
	case seconds < 1:
		return "under 1 s"
	case seconds < 59.5:
		return fmt.Sprintf("%.0f s", seconds)
	case minutes < 60:
		return fmt.Sprintf("%d min", minutes)
	default:
		return pair(minutes/60, "h", minutes%60, "min")
	}
}

func pair(large int, largeUnit string, small int, smallUnit string) string {
	if small == 0 {
		return fmt.Sprint(large, " ", largeUnit)
	}
	return fmt.Sprint(large, " ", largeUnit, " ", small, " ", smallUnit)
}
