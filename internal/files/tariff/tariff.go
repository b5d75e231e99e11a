// Package tariff turns a supplier's price file, or a daily pattern of prices,
// into the consecutive periods of a horizon.
//
// What it knows of the world is data: publishers.go has a row for each source whose files leave something unsaid, and
// vocabulary.go the words of headers and the kinds of money. The rest is one sequence of steps, which Read lists.
package tariff

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/numeral"
	"example.com/milp/internal/files/walltime"
)

// Request says which prices are wanted. Its zero value asks for all of a file.
type Request struct {
	// These are the flags as the user typed them.
	From, To, PriceColumn, PriceUnit, PriceRows, PriceTimes string
	// Notes are rows that describe the prices from elsewhere, such as a workbook's cover sheet.
	Notes []grid.Row
	// Zone is the user's time zone, and OwnZone the instance's. Either may be nil.
	Zone, OwnZone *time.Location
	// Start and Horizon are the instance's own, or zero.
	Start   time.Time
	Horizon time.Duration
	Mark    numeral.Mark
	Order   walltime.Order
}

// Period is a stretch of time with one price per kWh.
type Period struct {
	Length time.Duration
	Price  float64
}

// Tariff is the prices of a horizon.
type Tariff struct {
	// Start is in the zone of the plan's clocks. It is zero for a daily pattern
	// that was given no date.
	Start   time.Time
	Periods []Period
	// Reading says in words how the file was understood.
	Reading string
	// Assumptions say what the file left open, and how it was settled.
	Assumptions []string
}

func (t Tariff) reaches(moment time.Time) bool {
	end := t.Start
	for _, period := range t.Periods {
		end = end.Add(period.Length)
	}
	return end.After(moment)
}

// HasTimes reports whether a grid has columns that tell the time of each row, and numbers beside them.
func HasTimes(g grid.Grid) bool {
	s, err := newSheet(g)
	if err != nil {
		return false
	}
	s.body = s.body[:min(len(s.body), mostPeriods)]
	s.describeColumns()
	return !errors.Is(s.findLayout(Request{}), errNoTimes) && len(s.numberColumns()) > 0
}

// Read picks the horizon's prices from a grid.
func Read(g grid.Grid, r Request) (Tariff, error) {
	r.PriceTimes = strings.ToLower(r.PriceTimes)
	if !slices.Contains([]string{"", "start", "end"}, r.PriceTimes) {
		return Tariff{}, fmt.Errorf("unknown --price-times %q; expected start or end", r.PriceTimes)
	}
	s, err := newSheet(g)
	if err != nil {
		return Tariff{}, err
	}
	s.addRemarks(r.Notes)
	entries, err := s.read(r)
	if err != nil {
		return Tariff{}, err
	}
	horizon := s.daily
	if entries[0].from.HasDate {
		horizon = s.dated
	}
	t, err := horizon(entries, r)
	if err != nil {
		return Tariff{}, err
	}
	s.noteMixedSeries()
	if _, change := t.Start.ZoneBounds(); s.zones.literal != nil && !change.IsZero() && (t.Start.IsDST() || t.reaches(change)) {
		s.assume("the file names standard time, but is taken to follow the clocks of %s in summer too; "+
			"if it does not, add (%s) to the header %s", s.zones.file, zoneName(s.zones.literal), s.list(s.layout.from))
	}
	source := fmt.Sprintf("%d periods from column %s", len(t.Periods), s.list(s.price))
	if s.publisher.name != "" {
		source += " in the layout of " + s.publisher.name
	}
	t.Reading = strings.Join(slices.Concat([]string{source + ", " + s.unit.String()}, s.facts, []string{t.Reading}), "; ")
	t.Assumptions = s.assumptions
	return t, nil
}

// read takes the steps from rows of cells to entries with prices per kWh.
func (s *sheet) read(r Request) ([]entry, error) {
	if err := s.selectRows(r.PriceRows); err != nil {
		return nil, err
	}
	s.describeColumns()
	if err := s.findLayout(r); err != nil {
		return nil, err
	}
	if err := s.choosePrice(r.PriceColumn); err != nil {
		return nil, err
	}
	entries, err := s.entries(r.Mark)
	if err != nil {
		return nil, err
	}
	mendLateStarts(entries)
	if err := s.scale(entries, r.PriceUnit); err != nil {
		return nil, err
	}
	if err := s.findZones(entries, r); err != nil {
		return nil, err
	}
	if err := s.decideOrder(entries, r.Order); err != nil {
		return nil, err
	}
	return entries, s.decideEnds(entries, r.PriceTimes)
}

// Cut gives the part of a tariff that lies between the request's From and To.
func (t Tariff) Cut(r Request) (Tariff, error) {
	if _, isDate := walltime.Parse(r.To); t.Start.IsZero() && (r.From != "" || isDate) {
		return t, errors.New("the instance has no start, so its prices have no dates to cut at; " +
			"date the first with --set start=TIME")
	}
	spans, now := make([]span, len(t.Periods)), t.Start
	for i, period := range t.Periods {
		spans[i] = span{entry{priced: true, price: period.Price}, now, now.Add(period.Length)}
		now = spans[i].end
	}
	s := sheet{zones: zones{plan: t.Start.Location()}}
	part, err := s.horizon(spans, r)
	switch {
	case !t.Start.IsZero():
		part.Reading = "the tariff is cut to run " + part.Reading
	case err != nil:
		err = fmt.Errorf("--to: found %q, expected a length of up to %.6gh, that of the tariff",
			r.To, now.Sub(t.Start).Hours())
	default:
		part.Reading = "the tariff is cut to its first " + r.To
	}
	return part, err
}
