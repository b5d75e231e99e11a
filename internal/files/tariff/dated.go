package tariff

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"time"

	"example.com/milp/internal/files/walltime"
)

// span is a price between two instants.
type span struct {
	entry
	start, end time.Time
}

// zoneSign is a pattern in a header and the zone that it points to.
type zoneSign struct {
	pattern *regexp.Regexp
	zone    string
}

// statedZones are named in the header of the times. usualZones follow from the
// publisher, and yield to --timezone.
var (
	statedZones = []zoneSign{
		{regexp.MustCompile(`(?i)(^|[^a-z])(CES?T|MES?Z)([^a-z]|$)`), "Europe/Berlin"},
		{regexp.MustCompile(`(?i)(^|[^a-z])EES?T([^a-z]|$)`), "Europe/Helsinki"},
		{regexp.MustCompile(`(?i)(^|[^a-z])WET([^a-z]|$)`), "Europe/Lisbon"},
		{regexp.MustCompile(`(?i)(^|[^a-z])BST([^a-z]|$)`), "Europe/London"},
		{regexp.MustCompile(`(?i)(^|[^a-z])(UTC|GMT)([^a-z+-]|$)`), "UTC"},
	}
	usualZones = []zoneSign{
		{regexp.MustCompile(`(?i)datum.von|Auflösungen|(original|calculated) resolutions`), "Europe/Berlin"},
		{pence, "Europe/London"},
	}
)

func zoneIn(header string, signs []zoneSign) *time.Location {
	for _, sign := range signs {
		if sign.pattern.MatchString(header) {
			zone, _ := walltime.LoadZone(sign.zone) // The database is embedded.
			return zone
		}
	}
	return nil
}

// zones gives the zone of the file's times, and that of the plan's clocks.
func (s *sheet) zones(first entry, r Request) (file, plan *time.Location, known bool) {
	times := s.header.At(s.from).String()
	usual := zoneIn(times+" "+s.header.At(s.price).String(), usualZones)
	file = cmp.Or(zoneIn(times, statedZones), r.Zone, usual, r.OwnZone)
	known = file != nil
	file = cmp.Or(file, first.from.Zone, r.ownZone(), time.UTC)
	return file, cmp.Or(r.Zone, r.OwnZone, file), known
}

// dated cuts the horizon out of a file of dated prices.
func (s *sheet) dated(entries []entry, r Request) (Tariff, error) {
	fileZone, planZone, zoneKnown := s.zones(entries[0], r)
	stamps := make([]walltime.Stamp, 0, 2*len(entries))
	for _, e := range entries {
		stamps = append(stamps, e.from, e.to)
	}
	order, err := walltime.Decide(r.Order, stamps)
	if err != nil {
		return Tariff{}, fmt.Errorf("row %d: %w", entries[0].line, err)
	}
	spans, err := place(entries, order, fileZone)
	if err != nil {
		return Tariff{}, err
	}
	first, last := spans[0].start.In(planZone), spans[len(spans)-1].end.In(planZone)
	if r.Start.IsZero() {
		r.Start = first
	}
	from, to, err := r.window(planZone, r.Start, func(time.Time) time.Time { return last })
	if err != nil {
		return Tariff{}, err
	}
	if from.Before(first) || to.After(last) || !from.Before(last) {
		outside := "ends at " + show(to)
		if from.Before(first) || !from.Before(last) {
			outside = "starts at " + show(from)
		}
		return Tariff{}, fmt.Errorf("the prices run from %s to %s, but the horizon %s; choose another with --from and --to", show(first), show(last), outside)
	}
	t := Tariff{Start: from, Reading: describeWindow(from, to)}
	if !entries[0].priced && from.Equal(first) || !entries[len(entries)-1].priced && r.To == "" {
		t.Reading += "; the rows with no price at the file's start or end are left out"
	}
	if t.Periods, err = cut(spans, from, to); !zoneKnown {
		t.Reading += "; the file names no time zone, so use --timezone if its clocks change"
		if err != nil {
			err = fmt.Errorf("%w. If the clocks changed then, name their zone with --timezone", err)
		}
	}
	return t, err
}

// place finds each priced row's instants, and sorts the rows by them.
func place(entries []entry, order walltime.Order, zone *time.Location) ([]span, error) {
	earliest, _ := entries[0].from.Wall(order)
	if latest, _ := entries[len(entries)-1].from.Wall(order); latest.Before(earliest) {
		slices.Reverse(entries)
	}
	spans := make([]span, 0, len(entries))
	seen := map[int64]bool{}
	for _, e := range entries {
		starts, err := e.from.Instants(order, zone)
		if err != nil && e.priced {
			return nil, fmt.Errorf("row %d: %w", e.line, err)
		} else if err != nil {
			continue // ENTSO-E keeps an empty row for the skipped hour.
		}
		// Of two rows with the same clock time, the second lies in the repeated hour.
		start := starts[0]
		if len(starts) > 1 {
			if seen[start.Unix()] {
				start = starts[1]
			}
			seen[start.Unix()] = true
		}
		spans = append(spans, span{entry: e, start: start})
	}
	slices.SortStableFunc(spans, func(a, b span) int { return a.start.Compare(b.start) })
	if err := setEnds(spans, order, zone); err != nil {
		return nil, err
	}
	if spans = slices.DeleteFunc(spans, func(s span) bool { return !s.priced }); len(spans) == 0 {
		return nil, errors.New("found no prices in the column")
	}
	return spans, nil
}

func setEnds(spans []span, order walltime.Order, zone *time.Location) error {
	step := usualStep(spans)
	for i := range spans {
		s := &spans[i]
		var next time.Time
		if i+1 < len(spans) {
			next = spans[i+1].start
		}
		switch {
		case s.hasTo:
			s.end = s.statedEnd(next, order, zone)
		case step >= walltime.Day:
			s.end = s.start.AddDate(0, 0, int(step/walltime.Day))
		case next.After(s.start) && next.Sub(s.start) < step:
			s.end = next
		default:
			s.end = s.start.Add(step)
		}
		if !s.end.After(s.start) {
			return fmt.Errorf("row %d: the period that starts at %s has no later end; expected a column with each period's end", s.line, show(s.start))
		}
	}
	return nil
}

// statedEnd reads a period's end. At a clock change publishers write it by the
// old clock or by the new. The shorter reading wins, so that no period is
// stretched over a repeated hour whose prices are missing.
func (s span) statedEnd(next time.Time, order walltime.Order, zone *time.Location) time.Time {
	ends, _ := s.to.Instants(order, zone)
	if wall, ok := s.to.Wall(order); ok && s.to.Zone == nil {
		length := wall.Sub(walltime.WallOf(s.start))
		if byOldClock := s.start.Add(length); length <= time.Hour || len(ends) == 0 || byOldClock.Equal(next) {
			ends = append(ends, byOldClock)
		}
	}
	if ends = slices.DeleteFunc(ends, func(end time.Time) bool { return !end.After(s.start) }); len(ends) == 0 {
		return time.Time{}
	}
	return slices.MinFunc(ends, time.Time.Compare)
}

// usualStep is the commonest distance between two starts.
func usualStep(spans []span) time.Duration {
	var usual time.Duration
	counts := map[time.Duration]int{}
	for i := 1; i < len(spans); i++ {
		if step := spans[i].start.Sub(spans[i-1].start); step > 0 {
			if counts[step]++; counts[step] > counts[usual] || counts[step] == counts[usual] && step < usual {
				usual = step
			}
		}
	}
	return usual
}

// cut gives the periods between two instants, and refuses a gap or a contradiction there.
func cut(spans []span, from, to time.Time) ([]Period, error) {
	var periods []Period
	var previous span
	reached := from
	for _, s := range spans {
		switch {
		case !s.end.After(from):
		case s.start.Equal(previous.start) && s.end.Equal(previous.end) && s.price == previous.price:
			continue
		case s.start.After(reached) && reached.Before(to):
			return nil, fmt.Errorf("gap in the prices: there is none from %s to %s, between rows %d and %d; add the missing rows, or keep --from and --to on one side of the gap",
				show(reached.In(from.Location())), show(s.start.In(from.Location())), previous.line, s.line)
		case !s.start.Before(to):
			return periods, nil
		case len(periods) > 0 && s.start.Before(reached):
			return nil, fmt.Errorf("rows %d and %d both give a price for %s, expected one", previous.line, s.line, show(s.start.In(from.Location())))
		default:
			end := slices.MinFunc([]time.Time{s.end, to}, time.Time.Compare)
			periods, reached = append(periods, Period{end.Sub(reached), s.price}), end
		}
		previous = s
	}
	return periods, nil
}
