package tariff

import (
	"fmt"
	"slices"
	"time"

	"example.com/milp/internal/files/walltime"
)

// span is a price between two instants.
type span struct {
	*entry
	start, end time.Time
}

// decideOrder finds whether dates put the day first, and turns a file that has its newest rows first.
func (s *sheet) decideOrder() error {
	entries := s.entries
	stamps := make([]walltime.Stamp, 0, 2*len(entries))
	for _, e := range entries {
		stamps = append(stamps, e.from, e.to)
	}
	order, err := walltime.Decide(s.Order, stamps)
	if err != nil && s.publisher.order == walltime.Undecided {
		return fmt.Errorf("row %d: %w", entries[0].row.Line, err)
	} else if err != nil {
		order = s.publisher.order
		s.say("day and month in the order of %s, unless --date-order gives another", s.publisher.name)
	}
	s.order = order
	// Neighbours vote, since some files list the newest day first but its hours in order.
	rising := 0
	for i := 1; i < len(entries); i++ {
		before, _ := entries[i-1].from.Wall(order)
		after, _ := entries[i].from.Wall(order)
		rising += after.Compare(before)
	}
	if rising < 0 {
		slices.Reverse(entries)
	}
	return nil
}

// place finds each row's instants, and sorts the rows by them.
func (s *sheet) place() ([]span, error) {
	if s.layout.numbered > 0 && !s.entries[0].hasTo {
		if err := s.placeNumbers(); err != nil {
			return nil, err
		}
	}
	spans := make([]span, 0, len(s.entries))
	taken := map[int64]bool{}
	for i := range s.entries {
		e := &s.entries[i]
		instants, err := s.instants(e.from)
		if err != nil && e.priced {
			return nil, fmt.Errorf("row %d: %w", e.row.Line, err)
		} else if err != nil {
			continue // ENTSO-E keeps an empty row for the skipped hour.
		}
		// Of two rows with the same clock time, the second lies in the repeated hour.
		at := instants[0]
		if e.repeated || taken[at.Unix()] {
			at = instants[len(instants)-1]
		}
		if len(instants) > 1 {
			taken[at.Unix()] = true
		}
		spans = append(spans, span{entry: e, start: at, end: at})
	}
	slices.SortStableFunc(spans, func(a, b span) int { return a.start.Compare(b.start) })
	return spans, s.measure(spans)
}

// instants lists when the clocks show a row's time. An end at the very moment of a clock change may be written by the
// old clock.
func (s *sheet) instants(stamp walltime.Stamp) ([]time.Time, error) {
	instants, err := stamp.Instants(s.order, s.zones.file)
	if !s.ends {
		return instants, err
	}
	stamp.Clock -= time.Second
	before, _ := stamp.Instants(s.order, s.zones.file)
	for _, instant := range before {
		instants, err = append(instants, instant.Add(time.Second)), nil
	}
	slices.SortFunc(instants, time.Time.Compare)
	return slices.CompactFunc(instants, time.Time.Equal), err
}

// measure gives each span, which is as yet an instant, its other end.
func (s *sheet) measure(spans []span) error {
	step := s.layout.step()
	if step == 0 {
		step = usualStep(len(spans), func(i int) time.Duration { return spans[i].start.Sub(spans[i-1].start) })
	}
	// other is the end of a period that has one end at t. A neighbour that is nearer than a step cuts it short.
	other := func(t, neighbour time.Time, direction int) time.Time {
		distance := neighbour.Sub(t) * time.Duration(direction)
		switch {
		case step >= walltime.Day:
			return t.AddDate(0, 0, direction*int(step/walltime.Day))
		case !neighbour.IsZero() && 0 < distance && distance < step:
			return neighbour
		}
		return t.Add(step * time.Duration(direction))
	}
	var previous time.Time
	for i := range spans {
		sp := &spans[i]
		var next time.Time
		if i+1 < len(spans) {
			next = spans[i+1].start
		}
		switch {
		case sp.hasTo:
			sp.end = sp.statedEnd(next, s.order, s.zones.file)
		case s.ends:
			sp.start, previous = other(sp.end, previous, -1), sp.end
		default:
			sp.end = other(sp.start, next, 1)
		}
		if sp.end.After(sp.start) {
			continue
		}
		if next.Equal(sp.start) && !sp.hasTo {
			return s.conflict(sp.entry, spans[i+1].entry, show(next))
		}
		return fmt.Errorf("row %d: the period that starts at %s has no later end; expected a column with each period's end",
			sp.row.Line, show(sp.start))
	}
	return nil
}

// statedEnd reads a period's end. At a clock change publishers write it by the
// old clock or by the new. The shorter reading wins, so that no period is
// stretched over a repeated hour whose prices are missing.
func (s span) statedEnd(next time.Time, order walltime.Order, zone *time.Location) time.Time {
	ends, _ := s.to.Instants(order, zone)
	// An end with no date, as in "02:00 to 02:00" on autumn's night, was put on the next day but may lie on the same.
	if sameDay := s.to; sameDay.Clock > walltime.Day {
		sameDay.Clock -= walltime.Day
		more, _ := sameDay.Instants(order, zone)
		ends = append(ends, more...)
	}
	if wall, ok := s.to.Wall(order); ok && s.to.Zone == nil {
		length := wall.Sub(walltime.WallOf(s.start))
		if byOldClock := s.start.Add(length); length <= time.Hour || len(ends) == 0 || byOldClock.Equal(next) {
			ends = append(ends, byOldClock)
		}
	}
	ends = slices.DeleteFunc(ends, func(end time.Time) bool { return !end.After(s.start) })
	if len(ends) == 0 {
		return time.Time{}
	}
	return slices.MinFunc(ends, time.Time.Compare)
}
