package walltime

import (
	"fmt"
	"slices"
	"strings"
	"time"
)

// Order says how to read a date such as 01/02/2024.
type Order int

// The orders.
const (
	Undecided Order = iota
	DayFirst
	MonthFirst
)

// OrderNamed reads the value of the --date-order flag; "" is Undecided.
func OrderNamed(name string) (Order, error) {
	order, ok := map[string]Order{"": Undecided, "dmy": DayFirst, "mdy": MonthFirst}[strings.ToLower(name)]
	if !ok {
		return order, fmt.Errorf("unknown --date-order %q; expected dmy or mdy", name)
	}
	return order, nil
}

// Decide gives the order that the dates themselves show: the only one in which
// they exist, or else the one in which they lie far closer to each other and to
// any known times. Its error says what is ambiguous.
func Decide(chosen Order, stamps []Stamp, known ...time.Time) (Order, error) {
	if chosen != Undecided {
		return chosen, nil
	}
	var doubt error
	byDay, byMonth := slices.Clone(known), slices.Clone(known)
	for _, s := range stamps {
		dayFirst, dayOK := s.Wall(DayFirst)
		monthFirst, monthOK := s.Wall(MonthFirst)
		switch {
		case !s.HasDate:
			continue
		case !monthOK:
			return DayFirst, nil
		case !dayOK:
			return MonthFirst, nil
		case doubt == nil && !dayFirst.Equal(monthFirst):
			const layout = "2 January 2006"
			doubt = fmt.Errorf(
				"the date %02d/%02d/%d is ambiguous: it is %s with --date-order dmy and %s with --date-order mdy",
				s.day, s.month, s.year, dayFirst.Format(layout), monthFirst.Format(layout))
		}
		byDay, byMonth = append(byDay, dayFirst), append(byMonth, monthFirst)
	}
	// Swapping day and month turns a step of a day into one of a month.
	const margin = 20 * Day
	switch {
	case doubt == nil, extent(byDay)+margin < extent(byMonth):
		return DayFirst, nil
	case extent(byMonth)+margin < extent(byDay):
		return MonthFirst, nil
	}
	return Undecided, doubt
}

func extent(times []time.Time) time.Duration {
	return slices.MaxFunc(times, time.Time.Compare).Sub(slices.MinFunc(times, time.Time.Compare))
}
