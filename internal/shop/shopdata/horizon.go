package shopdata

import (
	"math"
	"slices"
	"time"

	"example.com/milp/internal/base/timegrid"
	"example.com/milp/internal/files/walltime"
	"example.com/milp/problems/shop"
)

const (
	// mostTicks leaves the times that come of them exact as floats.
	mostTicks = 1 << 50
	// Shifts are written out for a year after the last event, and for shiftStretch times
	// the work done in a row, but for no more than mostYears beyond that year.
	year         = 365 * walltime.Day
	shiftStretch = 8
	mostYears    = 10
)

// timeline is an instance's times before they are counted in ticks.
type timeline struct {
	// origin is the start of history, or 0.
	origin, horizon float64
	// calendarEnd is the horizon, or later where history may run beyond the tariff.
	calendarEnd float64
	// enough is Data.Enough.
	enough float64
	// lastEvent is the moment after which only the weeks repeat, and no job gains by waiting.
	lastEvent float64
	// shifts holds the open stretches of each row of the table shifts.
	shifts [][][2]float64
	// times must all be whole ticks.
	times []float64
}

func newTimeline(inst *shop.Instance, orders []shop.Order, room Room) *timeline {
	t := &timeline{lastEvent: inst.Now, times: []float64{inst.Now, room.Step}}
	for _, order := range orders {
		t.lastEvent = max(t.lastEvent, order.Release)
		if order.EarlinessWeight > 0 && !math.IsInf(order.Due, 0) {
			t.lastEvent = max(t.lastEvent, order.Due)
		}
	}
	for _, fixed := range inst.Fixed {
		end := valueOr(fixed.End, fixed.Start)
		t.origin, t.lastEvent = min(t.origin, fixed.Start), max(t.lastEvent, end)
		t.times = append(t.times, fixed.Start, end)
	}
	t.setHorizon(inst, t.addDurations(inst, orders), room.Horizon)
	t.addShifts(inst)
	for _, order := range orders {
		t.addMoments(order.Release, order.Due, order.Deadline)
	}
	for _, closure := range inst.Closed {
		t.addMoments(closure.From, closure.To)
	}
	for _, period := range inst.Prices() {
		t.times = append(t.times, period.End)
	}
	return t
}

// addMoments leaves out those that cannot matter, so that a date in the far future does not shorten the tick.
func (t *timeline) addMoments(moments ...float64) {
	for _, moment := range moments {
		if moment <= max(t.calendarEnd, t.lastEvent) {
			t.times = append(t.times, moment)
		}
	}
}

// addDurations returns the most time that all operations, setups and waits take in a row.
func (t *timeline) addDurations(inst *shop.Instance, orders []shop.Order) (inARow float64) {
	longestSetup := 0.0
	for _, setup := range inst.Setups {
		longestSetup = max(longestSetup, setup.Time)
		t.times = append(t.times, setup.Time)
	}
	for _, precedence := range inst.Precedences {
		inARow += precedence.Lag
		t.times = append(t.times, precedence.Lag)
	}
	for _, order := range orders {
		for ways := range steps(order.Ways) {
			longest := 0.0
			for _, way := range ways {
				duration := way.Time + way.UnitTime*order.Quantity
				longest = max(longest, max(longestSetup, way.SetupTime)+duration+way.WaitAfter)
				t.times = append(t.times, duration, way.SetupTime, way.WaitAfter)
			}
			inARow += longest
		}
	}
	return inARow
}

func (t *timeline) setHorizon(inst *shop.Instance, inARow, atLeast float64) {
	_, unit := inst.Clock()
	oneYear, lastOpening := float64(year/unit), t.lastEvent
	for _, closure := range inst.Closed {
		lastOpening = max(lastOpening, closure.To)
	}
	t.calendarEnd = lastOpening + inARow
	if len(inst.Shifts) > 0 {
		t.calendarEnd = t.lastEvent + oneYear + min(lastOpening-t.lastEvent+shiftStretch*inARow, mostYears*oneYear)
	}
	prices := inst.Prices()
	if len(prices) == 0 {
		if len(inst.Shifts) == 0 {
			t.enough = t.calendarEnd
		} else {
			atLeast = min(atLeast, mostYears*oneYear/2)
		}
		t.calendarEnd = max(t.calendarEnd, 2*atLeast) // which still covers it when rounded to a tick
		t.horizon, t.lastEvent = t.calendarEnd, min(lastOpening, t.calendarEnd)
		return
	}
	t.horizon = prices[len(prices)-1].End
	isRunning := func(row shop.Fixed) bool { return row.End == nil && row.Start < inst.Now }
	if t.calendarEnd < t.horizon || !slices.ContainsFunc(inst.Fixed, isRunning) {
		t.calendarEnd = t.horizon
	}
}

func (t *timeline) addShifts(inst *shop.Instance) {
	start, unit := inst.Clock()
	clockTime := func(moment float64) time.Time {
		return time.Unix(start.Unix()+int64(moment*unit.Seconds()), 0).In(start.Location())
	}
	fraction := float64(start.Nanosecond()) / float64(time.Second)
	moment := func(at time.Time) float64 { return (float64(at.Unix()-start.Unix()) - fraction) / unit.Seconds() }
	known := map[walltime.Weekly][][2]float64{}
	for _, shift := range inst.Shifts {
		weekly, _ := walltime.ParseWeekly(shift.Days, shift.From, shift.To)
		if _, seen := known[weekly]; !seen {
			for from, to := range weekly.Between(clockTime(t.origin), clockTime(t.calendarEnd)) {
				known[weekly] = append(known[weekly], [2]float64{moment(from), moment(to)})
				t.times = append(t.times, moment(from), moment(to))
			}
		}
		t.shifts = append(t.shifts, known[weekly])
	}
}

func (t *timeline) clock() timegrid.Clock {
	widest := t.calendarEnd
	for i, moment := range t.times {
		t.times[i] = math.Abs(moment)
		widest = max(widest, t.times[i])
	}
	return timegrid.NewClock(t.times, widest, mostTicks)
}

// LatestEnd is a time after which no operation can end, by the tariff or by the deadlines of all jobs.
// If there is none it gives the Horizon, and false.
func (d *Data) LatestEnd() (Ticks, bool) {
	latest := d.Now
	for _, op := range d.Ops {
		if op.Next == None && !d.EndsJob(&op) {
			return d.Horizon, d.hasHorizon
		}
		latest = max(latest, d.Jobs[op.Job].Deadline)
	}
	return min(latest, d.Horizon), d.hasHorizon || latest <= d.Horizon
}

// SafeHorizon is a time by which some optimal plan ends, if there is any plan. It reports
// false if that may be beyond the Horizon, which it then gives. It takes quadratic time.
func (d *Data) SafeHorizon() (Ticks, bool) { return d.SafeHorizonFrom(0) }

// SafeHorizonFrom is SafeHorizon for a shop with shifts in which work may have to wait for one more moment.
func (d *Data) SafeHorizonFrom(moment Ticks) (Ticks, bool) {
	if !d.hasShifts || d.hasHorizon {
		return d.Horizon, true
	}
	var longestSetup, longestWait Ticks
	for _, setup := range d.setups {
		longestSetup = max(longestSetup, setup)
	}
	end := max(d.lastEvent, d.HistoryEnd, moment)
	for _, op := range d.Ops {
		end = max(end, op.Release)
		for _, link := range d.Jobs[op.Job].Before {
			longestWait = max(longestWait, link.Lag)
		}
		for _, mode := range op.Modes {
			longestWait = max(longestWait, mode.Wait)
		}
	}
	// After the last event, an operation need wait for no more than all that started before it.
	for range d.Ops {
		others := end
		for _, op := range d.Ops {
			for _, mode := range op.Modes {
				ready := others + longestWait
				if mode.Machine != None {
					ready = max(ready, d.Machines[mode.Machine].Calendar.After(others, max(longestSetup, mode.Setup)))
				}
				_, ends := mode.Calendar.Earliest(ready, mode.Duration, mode.Pausable)
				end = max(end, ends)
			}
		}
		if end > d.Horizon {
			return d.Horizon, false
		}
	}
	return end, true
}
