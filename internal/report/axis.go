package report

import (
	"math"
	"strings"
	"time"

	"example.com/milp/internal/figure"
	"example.com/milp/problems"
)

// axis is the time axis, from 0 to End.
type axis struct {
	End     float64 `json:"end"`
	Caption string  `json:"caption"`
	// Origin is the wall clock at time 0, in seconds since 1970 as if it were
	// UTC, so that a reader's own zone changes nothing. It is nil without a date.
	Origin      *float64 `json:"origin"`
	UnitSeconds float64  `json:"unitSeconds"`
	// ClockSteps are the distances between ticks, in seconds, that read well on a clock.
	ClockSteps []float64 `json:"clockSteps"`
}

func newAxis(inst problems.Instance) axis {
	clocked, ok := inst.(problems.Clocked)
	if !ok {
		return axis{Caption: "time"}
	}
	start, unit := clocked.Clock()
	if start.IsZero() {
		names := map[time.Duration]string{time.Second: " in seconds", time.Minute: " in minutes", time.Hour: " in hours"}
		return axis{Caption: "time" + names[unit]}
	}
	_, offset := start.Zone()
	const minute, hour, day = 60, 3600, 86400
	return axis{
		Caption: "from " + start.Format("Mon 2 Jan 2006 15:04") + ", UTC" + strings.TrimPrefix(start.Format("-07:00"), "+00:00"),
		Origin:  new(float64(start.Unix() + int64(offset))), UnitSeconds: unit.Seconds(),
		ClockSteps: []float64{minute, 5 * minute, 15 * minute, 30 * minute, hour, 2 * hour, 3 * hour, 6 * hour, 12 * hour, day, 2 * day, 7 * day, 28 * day, 364 * day},
	}
}

type tick struct {
	at    float64
	label string
}

// ticks gives at most about count ticks at round times.
func (a axis) ticks(count float64) []tick {
	if a.Origin != nil {
		for _, step := range a.ClockSteps {
			if a.End*a.UnitSeconds/step <= count {
				return a.clockTicks(step)
			}
		}
	}
	return numberTicks(0, a.End, count)
}

func (a axis) clockTicks(step float64) []tick {
	var ticks []tick
	for second := math.Ceil(*a.Origin/step) * step; second <= *a.Origin+a.End*a.UnitSeconds; second += step {
		moment, layout := time.Unix(int64(second), 0).UTC(), "15:04"
		if moment.Hour() == 0 && moment.Minute() == 0 {
			layout = "Mon 2 Jan"
		}
		ticks = append(ticks, tick{(second - *a.Origin) / a.UnitSeconds, moment.Format(layout)})
	}
	return ticks
}

func numberTicks(low, high, count float64) []tick {
	var ticks []tick
	for _, value := range figure.Ticks(low, high, count) {
		ticks = append(ticks, tick{value, figure.Number(value)})
	}
	return ticks
}
