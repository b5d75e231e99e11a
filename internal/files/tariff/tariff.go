// Package tariff turns a supplier's price file, or a daily pattern of prices,
// into the consecutive periods of a horizon.
package tariff

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"example.com/milp/internal/files/grid"
	"example.com/milp/internal/files/numeral"
	"example.com/milp/internal/files/walltime"
)

// Request says which prices are wanted. Its zero value asks for all of a file.
type Request struct {
	// From, To and PriceColumn are the flags as the user typed them.
	From, To, PriceColumn string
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
}

// Read picks the horizon's prices from a grid.
func Read(g grid.Grid, request Request) (Tariff, error) {
	s, err := newSheet(g)
	if err != nil {
		return Tariff{}, err
	}
	if err := s.choosePrice(request.PriceColumn); err != nil {
		return Tariff{}, err
	}
	entries, err := s.entries(request.Mark)
	if err != nil {
		return Tariff{}, err
	}
	var t Tariff
	if entries[0].from.HasDate {
		t, err = s.dated(entries, request)
	} else {
		t, err = daily(entries, request)
	}
	t.Reading = fmt.Sprintf("%d periods from column %s, %s; %s", len(t.Periods), s.list([]int{s.price}), s.unit().description, t.Reading)
	return t, err
}

// window reads --from and --to. An end that is not given keeps its fallback.
func (r Request) window(zone *time.Location, from time.Time, fallbackTo func(from time.Time) time.Time) (_, to time.Time, err error) {
	if r.From != "" {
		if from, err = walltime.Moment(r.From, r.Order, zone); err != nil {
			return from, to, fmt.Errorf("--from: %w", err)
		}
	}
	from = from.In(zone)
	if to = fallbackTo(from); r.To != "" {
		if to, err = r.end(from); err != nil {
			return from, to, fmt.Errorf("--to: %w", err)
		}
		if !to.After(from) {
			return from, to, fmt.Errorf("--to is %s, expected a time after the start, %s; it is the first moment outside the horizon", show(to.In(zone)), show(from))
		}
	}
	return from, to.In(zone), nil
}

func (r Request) end(from time.Time) (time.Time, error) {
	const mostDays = 36_500
	if digits, ok := strings.CutSuffix(r.To, "d"); ok {
		if days, ok := numeral.Plain(digits); ok && days == float64(int(days)) && 0 <= days && days <= mostDays {
			return from.AddDate(0, 0, int(days)), nil
		}
	}
	if length, err := time.ParseDuration(r.To); err == nil {
		return from.Add(length), nil
	}
	to, err := walltime.Moment(r.To, r.Order, from.Location())
	if _, isTime := walltime.Parse(r.To); !isTime {
		return to, fmt.Errorf("%w, or a length such as 36h or 5d", err)
	}
	return to, err
}

// ownZone is the zone that the user or the instance gives, or nil.
func (r Request) ownZone() *time.Location {
	var offset *time.Location
	if stamp, _ := walltime.Parse(r.From); stamp.Zone != nil {
		offset = stamp.Zone
	} else if !r.Start.IsZero() {
		_, seconds := r.Start.Zone()
		offset = time.FixedZone("", seconds)
	}
	return cmp.Or(r.Zone, r.OwnZone, offset)
}

func show(t time.Time) string { return t.Format(walltime.Minutes + " MST") }

func describeWindow(from, to time.Time) string {
	hours := numeral.Format(float64(to.Sub(from).Round(36*time.Second)) / float64(time.Hour))
	return fmt.Sprintf("from %s to %s (%s hours)", show(from), show(to), hours)
}
