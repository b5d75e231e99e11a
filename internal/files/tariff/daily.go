package tariff

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"example.com/milp/internal/files/walltime"
)

// band is a price that holds every day between two clock times.
type band struct {
	entry
	start, end time.Duration
}

// daily repeats a day's prices over the horizon.
func (s *sheet) daily() (Tariff, error) {
	r := s.Request
	bands, err := s.bands()
	if err != nil {
		return Tariff{}, err
	}
	dated := r.From != "" || !r.Start.IsZero()
	stated := cmp.Or(s.zones.stated, s.entries[0].from.Zone)
	zone := cmp.Or(r.ownZone(), stated, time.UTC)
	if !dated {
		if _, isDate := walltime.Parse(r.To); isDate {
			return Tariff{}, errors.New("--to is a date, but the horizon has no start; add --from")
		}
		if stated != nil && r.ownZone() != nil && !walltime.SameClocks(stated, zone) {
			return Tariff{}, fmt.Errorf("the pattern is in %s and the plan in %s, so the horizon needs a date; add --from",
				zoneName(stated), zoneName(zone))
		}
		zone, stated = time.UTC, nil
	}
	from, to, err := r.window(zone, time.Time{}, func(from time.Time) time.Time {
		if r.Horizon == 0 {
			return from.AddDate(0, 0, 1)
		}
		return from.Add(r.Horizon)
	})
	if err != nil {
		return Tariff{}, err
	}
	if float64(len(bands))*float64(to.Sub(from)/walltime.Day) > maxRows {
		return Tariff{}, fmt.Errorf("the horizon has more periods than the limit of %d; shorten it with --to", maxRows)
	}
	t := Tariff{Periods: repeat(bands, from.In(cmp.Or(stated, zone)), to)}
	if dated {
		t.Start, t.Reading = from, "a daily pattern repeated "+describeWindow(from, to)
	} else {
		t.Reading = fmt.Sprintf("a daily pattern repeated for %.6g hours from midnight", to.Sub(from).Hours())
	}
	if r.To == "" {
		t.Reading += "; --from and --to set the horizon"
	}
	return t, nil
}

// bands cuts the rows at midnight, and checks that they cover the day once.
func (s *sheet) bands() ([]band, error) {
	entries := s.entries
	slices.SortStableFunc(entries, func(a, b entry) int {
		return cmp.Compare(a.from.Clock%walltime.Day, b.from.Clock%walltime.Day)
	})
	var bands []band
	for i, e := range entries {
		switch {
		case !e.priced:
			return nil, fmt.Errorf("row %d: found no value, expected a price", e.row.Line)
		case e.hasTo:
		case s.ends:
			e.from.Clock = entries[(i+len(entries)-1)%len(entries)].from.Clock % walltime.Day
			e.to = endOf(e.from, entries[i].from)
		case e.from.Clock == walltime.Day:
			return nil, fmt.Errorf("row %d: found a period that starts at 24:00, so the times may be ends; "+
				"if they are, use --price-times end", e.row.Line)
		default:
			e.to = endOf(e.from, entries[(i+1)%len(entries)].from)
		}
		start := e.from.Clock % walltime.Day
		end := start + e.to.Clock - e.from.Clock
		bands = append(bands, band{e, start, min(end, walltime.Day)})
		if end > walltime.Day {
			bands = append(bands, band{e, 0, end - walltime.Day})
		}
	}
	slices.SortStableFunc(bands, func(a, b band) int { return cmp.Compare(a.start, b.start) })
	var previous band
	for _, b := range append(slices.Clone(bands), band{start: walltime.Day}) {
		if b.start > previous.end {
			return nil, fmt.Errorf("gap in the daily pattern: there is no price from %s to %s",
				clockText(previous.end), clockText(b.start))
		} else if b.start < previous.end {
			return nil, s.conflict(&previous.entry, &b.entry, clockText(b.start))
		}
		previous = b
	}
	return bands, nil
}

func clockText(since time.Duration) string {
	return fmt.Sprintf("%02d:%02d", since/time.Hour, since%time.Hour/time.Minute)
}

// repeat follows the wall clock, so a band is an hour longer or shorter on the
// night that the clocks change.
func repeat(bands []band, from, to time.Time) []Period {
	var periods []Period
	lastLine := -1
	for now := from; now.Before(to); {
		wall := walltime.WallOf(now)
		since := wall.Sub(wall.Truncate(walltime.Day))
		i, _ := slices.BinarySearchFunc(bands, since+1, func(b band, t time.Duration) int {
			return cmp.Compare(b.end, t)
		})
		length := min(bands[i].end-since, to.Sub(now))
		if _, change := now.ZoneBounds(); change.After(now) {
			length = min(length, change.Sub(now))
		}
		if bands[i].row.Line != lastLine {
			periods, lastLine = append(periods, Period{Price: bands[i].price}), bands[i].row.Line
		}
		periods[len(periods)-1].Length += length
		now = now.Add(length)
	}
	return periods
}
