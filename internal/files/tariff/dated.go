package tariff

import (
	"errors"
	"fmt"
	"slices"
	"time"
)

// dated cuts the horizon out of a file of dated prices.
func (s *sheet) dated() (t Tariff, err error) {
	spans, err := s.place()
	if err == nil {
		t, err = s.horizon(spans)
	}
	_, uneven := errors.AsType[unevenError](err)
	switch {
	case err != nil && s.zones.literal != nil:
		// Rows that do not follow a change of the clocks keep standard time.
		s.zones.file, s.zones.literal = s.zones.literal, nil
		s.say("times in %s", zoneName(s.zones.file))
		return s.dated()
	case s.zones.known:
	case s.entries[0].from.Zone != nil:
		s.say("clock times in %s, unless --timezone gives yours", zoneName(s.zones.plan))
	case uneven:
		err = fmt.Errorf("%w. If the clocks changed then, name their zone with --timezone", err)
	default:
		s.say("the file names no time zone, so use --timezone if its clocks change")
	}
	return t, err
}

// unevenError is a gap or an overlap, which a change of the clocks may explain.
type unevenError struct{ error }

// horizon gives the prices from --from to --to.
func (s *sheet) horizon(all []span) (Tariff, error) {
	spans := filter(all, func(sp span) bool { return sp.priced })
	if len(spans) == 0 {
		return Tariff{}, errors.New("found no prices in the column")
	}
	first, last := spans[0].start.In(s.zones.plan), spans[len(spans)-1].end.In(s.zones.plan)
	from, to, err := s.window(s.zones.plan, first, func(time.Time) time.Time { return last })
	if err != nil {
		return Tariff{}, err
	}
	outside := func(which, empty string) error {
		if empty != "" {
			empty = ", and " + empty
		}
		return fmt.Errorf("the prices run from %s to %s%s, but the horizon %s; choose another with --from and --to",
			show(first), show(last), empty, which)
	}
	leading, trailing := emptyRows(all, all[0].start, first), emptyRows(all, last, all[len(all)-1].end)
	switch {
	case from.Before(first):
		return Tariff{}, outside("starts at "+show(from), leading)
	case !from.Before(last):
		return Tariff{}, outside("starts at "+show(from), trailing)
	case to.After(last):
		return Tariff{}, outside("ends at "+show(to), trailing)
	}
	if leading != "" && from.Equal(first) && s.From == "" {
		s.assume("%s, so the horizon starts at %s", leading, show(from))
	}
	if trailing != "" && s.To == "" {
		s.assume("%s, so the horizon ends at %s", trailing, show(to))
	}
	periods, err := s.cut(spans, from, to, all)
	if err != nil {
		return Tariff{}, unevenError{err}
	}
	return Tariff{Start: from, Periods: periods, Reading: describeWindow(from, to)}, nil
}

// emptyRows names the rows without a price that start between two instants, or gives "".
func emptyRows(all []span, from, to time.Time) string {
	var lines []int
	for _, sp := range all {
		if !sp.priced && !sp.start.Before(from) && sp.start.Before(to) {
			lines = append(lines, sp.row.Line)
		}
	}
	switch len(lines) {
	case 0:
		return ""
	case 1:
		return fmt.Sprintf("row %d has no price", lines[0])
	}
	return fmt.Sprintf("row %d to row %d have no price", slices.Min(lines), slices.Max(lines))
}

// cut gives the periods between two instants, and refuses a gap or a contradiction there.
func (s *sheet) cut(spans []span, from, to time.Time, all []span) ([]Period, error) {
	var periods []Period
	previous := span{entry: &entry{}}
	reached, zone := from, from.Location()
	for _, sp := range spans {
		switch {
		case !sp.end.After(from):
		case sp.start.Equal(previous.start) && sp.end.Equal(previous.end) && sp.price == previous.price:
			continue
		case sp.start.After(reached) && reached.Before(to):
			where := fmt.Sprintf("between rows %d and %d; add the missing rows", previous.row.Line, sp.row.Line)
			if empty := emptyRows(all, previous.end, sp.start); empty != "" {
				where = "since " + empty + "; add what is missing"
			}
			return nil, fmt.Errorf("gap in the prices: there is none from %s to %s, %s, "+
				"or keep --from and --to on one side of the gap", show(reached.In(zone)), show(sp.start.In(zone)), where)
		case !sp.start.Before(to):
			return periods, nil
		case len(periods) > 0 && sp.start.Before(reached):
			return nil, s.conflict(previous.entry, sp.entry, show(sp.start.In(zone)))
		default:
			end := slices.MinFunc([]time.Time{sp.end, to}, time.Time.Compare)
			periods, reached = append(periods, Period{end.Sub(reached), sp.price}), end
		}
		previous = sp
	}
	return periods, nil
}
