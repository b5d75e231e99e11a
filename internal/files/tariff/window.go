package tariff

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"example.com/milp/internal/files/numeral"
	"example.com/milp/internal/files/walltime"
)

// window reads --from and --to. An end that is not given is the instance's start, or else the fallback.
func (r Request) window(
	zone *time.Location, from time.Time, fallbackTo func(from time.Time) time.Time,
) (_, to time.Time, err error) {
	if !r.Start.IsZero() {
		from = r.Start
	}
	if r.From != "" {
		from, err = walltime.Moment(r.From, r.Order, zone)
		if err != nil {
			return from, to, fmt.Errorf("--from: %w", err)
		}
	}
	from = from.In(zone)
	if r.To == "" {
		return from, fallbackTo(from).In(zone), nil
	}
	to, err = r.end(from)
	if err != nil {
		return from, to, fmt.Errorf("--to: %w", err)
	}
	if !to.After(from) {
		return from, to, fmt.Errorf(
			"--to is %s, expected a time after the start, %s; it is the first moment outside the horizon",
			show(to.In(zone)), show(from))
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
