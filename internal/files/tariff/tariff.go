// Package tariff turns a supplier's price file, or a daily pattern of prices,
// into the consecutive periods of a horizon.
//
// What it knows of the world is data: layout.go has a row for each way to tell a period, publishers.go one for each
// source whose files leave something unsaid, and vocabulary.go the words of headers and the kinds of money. The rest is
// one sequence of steps, which Read lists.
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
	// Currency is empty unless the file or the request names it.
	Currency string
	// Reading says in words how the file was understood.
	Reading string
	// Assumptions say what the file left open, and how it was settled.
	Assumptions []string
}

// HasTimes reports whether a grid has columns that tell the time of each row, and numbers beside them.
func HasTimes(g grid.Grid) bool {
	g.Rows = g.Rows[:min(len(g.Rows), maxRemarks+mostPeriods)]
	s := &sheet{}
	return s.split(g) == nil && !errors.Is(s.findLayout(), errNoTimes) && len(s.numberColumns()) > 0
}

// Read picks the horizon's prices from a grid.
func Read(g grid.Grid, r Request) (Tariff, error) {
	r.PriceTimes = strings.ToLower(r.PriceTimes)
	if !slices.Contains([]string{"", "start", "end"}, r.PriceTimes) {
		return Tariff{}, fmt.Errorf("unknown --price-times %q; expected start or end", r.PriceTimes)
	}
	s := &sheet{Request: r}
	for _, step := range []func() error{
		func() error { return s.split(g) },
		s.selectRows, s.findLayout, s.choosePrice, s.readEntries, s.scale, s.findZones, s.decideOrder, s.decideEnds,
	} {
		if err := step(); err != nil {
			return Tariff{}, err
		}
	}
	horizon := s.daily
	if s.entries[0].from.HasDate {
		horizon = s.dated
	}
	t, err := horizon()
	if err != nil {
		return Tariff{}, err
	}
	s.noteMixedSeries()
	s.noteSummerTime(t)
	source := fmt.Sprintf("%d periods from column %s", len(t.Periods), s.list(s.price))
	if s.publisher.name != "" {
		source += " in the layout of " + s.publisher.name
	}
	t.Reading = strings.Join(slices.Concat([]string{source + ", " + s.unit.String()}, s.facts, []string{t.Reading}), "; ")
	t.Assumptions, t.Currency = s.assumptions, s.currency()
	return t, nil
}

// Cut gives the part of a tariff that lies between the request's From and To.
func (t Tariff) Cut(r Request) (Tariff, error) {
	if _, isDate := walltime.Parse(r.To); t.Start.IsZero() && (r.From != "" || isDate) {
		return t, errors.New("the instance has no start, so its prices have no dates to cut at; " +
			"date the first with --set start=TIME")
	}
	spans, now := make([]span, len(t.Periods)), t.Start
	for i, period := range t.Periods {
		spans[i] = span{&entry{priced: true, price: period.Price}, now, now.Add(period.Length)}
		now = spans[i].end
	}
	s := sheet{Request: r, zones: zones{plan: t.Start.Location()}}
	part, err := s.horizon(spans)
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
