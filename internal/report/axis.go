package report

import (
	"math"
	"time"

	"example.com/milp/internal/report/figure"
	"example.com/milp/internal/report/review"
)

// axis is the time axis.
type axis struct {
	Start   float64 `json:"start"`
	End     float64 `json:"end"`
	Caption string  `json:"caption"`
	Symbol  string  `json:"symbol"`
	// Clocks is empty without a date.
	Clocks      []clock `json:"clocks"`
	UnitSeconds float64 `json:"unitSeconds"`
	// ClockSteps are the distances between ticks, in seconds, that read well on a clock.
	ClockSteps []float64 `json:"clockSteps"`
}

// clock is a stretch of the axis between two changes of the clocks.
type clock struct {
	From float64 `json:"from"`
	To   float64 `json:"to"`
	// Origin is what this clock would show at time 0, in seconds since 1970 as
	// if it were UTC, so that a reader's own zone changes nothing.
	Origin float64 `json:"origin"`
}

func newAxis(c review.Clock, from, end float64) axis {
	a := axis{Start: from, End: end, Caption: "time", Symbol: c.Symbol()}
	if !c.Dated() {
		a.Caption += map[string]string{"s": " in seconds", "min": " in minutes", "h": " in hours"}[a.Symbol]
		return a
	}
	const minute, hour, day = 60, 3600, 86400
	a.Caption = "from " + c.Time(from).Format("Mon 2 Jan 2006 15:04 (UTC-07:00)")
	a.Clocks, a.UnitSeconds = clocksOf(c, from, end), c.Unit.Seconds()
	a.ClockSteps = []float64{
		minute, 5 * minute, 15 * minute, 30 * minute, hour, 2 * hour, 3 * hour, 6 * hour, 12 * hour, day, 2 * day, 7 * day,
		14 * day, 28 * day, 91 * day, 364 * day,
	}
	return a
}

func clocksOf(c review.Clock, from, end float64) []clock {
	const mostChanges = 100
	var clocks []clock
	for start, moment := c.Start, c.Time(from); ; {
		_, offset := moment.Zone()
		_, change := moment.ZoneBounds()
		to := change.Sub(start).Seconds() / c.Unit.Seconds()
		if change.IsZero() || to > end || len(clocks) == mostChanges {
			return append(clocks, clock{from, end, float64(start.Unix() + int64(offset))})
		}
		clocks, moment, from = append(clocks, clock{from, to, float64(start.Unix() + int64(offset))}), change, to
	}
}

type tick struct {
	at    float64
	label string
}

// ticks gives at most about count ticks at round times.
func (a axis) ticks(count float64) []tick {
	for _, step := range a.ClockSteps {
		if (a.End-a.Start)*a.UnitSeconds/step <= count {
			return a.clockTicks(step)
		}
	}
	return numberTicks(a.Start, a.End, count)
}

func (a axis) clockTicks(step float64) []tick {
	const firstMonday = 4 * 86400 // of 1970, so that weeks begin on one
	var ticks []tick
	for _, c := range a.Clocks {
		first := firstMonday + math.Ceil((c.Origin+c.From*a.UnitSeconds-firstMonday)/step)*step
		for second := first; ; second += step {
			at := (second - c.Origin) / a.UnitSeconds
			if at > c.To || at == c.To && at < a.End {
				break
			}
			moment, layout := time.Unix(int64(second), 0).UTC(), "15:04"
			if moment.Hour() == 0 && moment.Minute() == 0 {
				layout = "Mon 2 Jan"
			}
			ticks = append(ticks, tick{at, moment.Format(layout)})
		}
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
