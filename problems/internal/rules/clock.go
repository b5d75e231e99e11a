package rules

import (
	"fmt"
	"math"
	"time"
	_ "time/tzdata" // so that a zone's name means the same on every system

	"example.com/milp/problems"
)

// Clock words an instance's times. The zero value, like any without a Start, gives plain numbers.
type Clock struct {
	Start time.Time
	Unit  time.Duration
}

// ClockOf is an instance's clock.
func ClockOf(inst problems.Clocked) Clock {
	start, unit := inst.Clock()
	return Clock{start, unit}
}

// Time is a moment on the clock, to the second.
func (c Clock) Time(moment float64) time.Time {
	seconds := math.Round(moment*c.Unit.Seconds() + float64(c.Start.Nanosecond())/1e9)
	return time.Unix(c.Start.Unix()+int64(seconds), 0).In(c.Start.Location())
}

// Moment words a moment.
func (c Clock) Moment(moment float64) string {
	const farthestSeconds = 500 * 365 * 24 * 3600
	if c.Start.IsZero() || math.Abs(moment*c.Unit.Seconds()) > farthestSeconds {
		return fmt.Sprintf("%.10g", moment)
	}
	if at := c.Time(moment); at.Second() != 0 {
		return at.Format("Mon 2006-01-02 15:04:05")
	}
	return c.Time(moment).Format("Mon 2006-01-02 15:04")
}

// Length words a length of time. Beside clock times it needs its unit.
func (c Clock) Length(length float64) string {
	if c.Start.IsZero() {
		return fmt.Sprintf("%.10g", length)
	}
	units := map[time.Duration]string{time.Second: "s", time.Minute: "min", time.Hour: "h"}
	return fmt.Sprintf("%.10g %s", length, units[c.Unit])
}

// ClockFaults checks the settings start and time_zone.
func ClockFaults(start, zone string) (faults problems.Faults) {
	if _, err := time.Parse(time.RFC3339, start); start != "" && err != nil {
		message := fmt.Sprintf("found %q, expected a date and time with its zone, such as 2026-03-02T06:00:00+01:00", start)
		faults = append(faults, problems.Fault{Column: "start", Message: message})
	}
	if _, err := time.LoadLocation(zone); err != nil {
		message := fmt.Sprintf("found %q, expected the name of a time zone, such as Europe/Berlin", zone)
		faults = append(faults, problems.Fault{Column: "time_zone", Message: message})
	}
	return faults
}
