package walltime

import (
	"fmt"
	"iter"
	"strings"
	"time"
)

// Weekly is a stretch of the day that comes back on some days of each week.
type Weekly struct {
	days     [7]bool // by time.Weekday
	from, to time.Duration
}

// NewWeekly is a stretch between two times of day. One that does not end after it begins ends on the next day.
func NewWeekly(days [7]bool, from, to time.Duration) Weekly {
	if to <= from {
		to += Day
	}
	return Weekly{days, from, to}
}

// ParseWeekly reads the days and the two times of day.
func ParseWeekly(days, from, to string) (Weekly, error) {
	weekdays, err := Weekdays(days)
	if err != nil {
		return Weekly{}, err
	}
	begins, err := TimeOfDay(from)
	if err != nil {
		return Weekly{}, err
	}
	ends, err := TimeOfDay(to)
	return NewWeekly(weekdays, begins, ends), err
}

// Weekdays reads a list such as Mon-Fri, Sat or Mon,Wed. A range may pass the end of the week.
func Weekdays(text string) (days [7]bool, err error) {
	for part := range strings.SplitSeq(strings.NewReplacer("–", "-", ";", ",").Replace(text), ",") {
		firstName, lastName, isRange := strings.Cut(part, "-")
		if !isRange {
			lastName = firstName
		}
		first, last := weekdayNamed(firstName), weekdayNamed(lastName)
		if first < 0 || last < 0 {
			return days, fmt.Errorf("found %q, expected days such as Mon-Fri, Sat or Mon,Wed", text)
		}
		for day := first; day != last; day = (day + 1) % 7 {
			days[day] = true
		}
		days[last] = true
	}
	return days, nil
}

// weekdayNamed takes an English name or at least two of its first letters, and gives -1 for anything else.
func weekdayNamed(name string) time.Weekday {
	name = strings.ToLower(strings.Trim(name, " ."))
	for day := time.Sunday; day <= time.Saturday; day++ {
		if len(name) >= 2 && strings.HasPrefix(strings.ToLower(day.String()), name) {
			return day
		}
	}
	return -1
}

// TimeOfDay reads a time such as 06:00, 6:00 PM or 24:00.
func TimeOfDay(text string) (time.Duration, error) {
	stamp, ok := Parse(text)
	if !ok || stamp.HasDate || !stamp.HasClock || stamp.Zone != nil {
		return 0, fmt.Errorf("found %q, expected a time of day such as 06:00", text)
	}
	return stamp.Clock, nil
}

// Between gives, in order, the start and the end of each stretch that may touch the time from first to last.
// They follow the clocks of first's zone.
func (w Weekly) Between(first, last time.Time) iter.Seq2[time.Time, time.Time] {
	return func(yield func(from, to time.Time) bool) {
		zone, end := first.Location(), WallOf(last.In(first.Location()))
		for date := WallOf(first).Truncate(Day).Add(-2 * Day); !date.After(end); date = date.Add(Day) {
			if w.days[date.Weekday()] && !yield(instant(date.Add(w.from), zone), instant(date.Add(w.to), zone)) {
				return
			}
		}
	}
}

// instant is when a zone's clocks first show a time. One that spring skips is read by the clocks of before.
func instant(wall time.Time, zone *time.Location) time.Time {
	by := func(near time.Duration) time.Time {
		_, offset := wall.Add(near).In(zone).Zone()
		return wall.Add(-time.Duration(offset) * time.Second).In(zone)
	}
	before, after := by(-Day), by(Day)
	if !WallOf(before).Equal(wall) && WallOf(after).Equal(wall) {
		return after
	}
	return before
}
