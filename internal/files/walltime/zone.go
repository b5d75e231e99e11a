package walltime

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"
	_ "time/tzdata" // Windows and small containers have no zone database.
)

// Minutes is the layout of a time in a message.
const Minutes = "2006-01-02 15:04"

// LoadZone reads a name such as Europe/Berlin, or an offset such as +03:30.
func LoadZone(name string) (*time.Location, error) {
	if zone, err := time.LoadLocation(name); err == nil && name != "Local" {
		return zone, nil
	}
	if zone := fixedZone(strings.ToLower(name)); zone != nil {
		return zone, nil
	}
	return nil, fmt.Errorf(
		"unknown time zone %q; expected a name such as Europe/Berlin or UTC, or an offset such as +03:30", name)
}

// fixedZone reads an offset, or an abbreviation of one, in lower case, or gives nil. Such a zone has no name.
func fixedZone(text string) *time.Location {
	if text == "z" {
		return hoursEast(0)
	}
	if meanings := zoneNames[text]; len(meanings) == 1 {
		return meanings[0].fixed()
	}
	match := zoneOffset.FindStringSubmatch(text)
	if match == nil || atoi(match[2]) > 14 || atoi(match[3]) > 59 {
		return nil
	}
	return time.FixedZone("", atoi(match[1]+"1")*(atoi(match[2])*60+atoi(match[3]))*60)
}

// WallOf gives what the clocks of t's zone show, as if it were in UTC.
func WallOf(t time.Time) time.Time {
	_, offset := t.Zone()
	return t.UTC().Add(time.Duration(offset) * time.Second)
}

// Instants lists, in order, when the clocks show the stamp, in its own zone or
// else in the given one: twice in the hour that autumn repeats, and never in
// the hour that spring skips, which is an error.
func (s Stamp) Instants(order Order, zone *time.Location) ([]time.Time, error) {
	wall, ok := s.Wall(order)
	if !ok {
		return nil, fmt.Errorf("the date %02d/%02d/%d does not exist with day and month in this order; see --date-order",
			s.day, s.month, s.year)
	}
	zone = cmp.Or(s.Zone, zone)
	var instants []time.Time
	for _, nearby := range []time.Duration{-Day, Day} {
		_, offset := wall.Add(nearby).In(zone).Zone()
		instant := wall.Add(-time.Duration(offset) * time.Second).In(zone)
		if WallOf(instant).Equal(wall) && !slices.ContainsFunc(instants, instant.Equal) {
			instants = append(instants, instant)
		}
	}
	if len(instants) == 0 {
		return nil, fmt.Errorf("the clocks of %s skip %s; is --timezone right?", zone, wall.Format(Minutes))
	}
	return instants, nil
}

// Moment reads one date, with or without a time. In a repeated hour it takes the first.
func Moment(text string, order Order, zone *time.Location) (time.Time, error) {
	s, ok := Parse(text)
	if !ok || !s.HasDate {
		return time.Time{}, fmt.Errorf(
			"found %.60q, expected a date and time such as 2026-03-02 06:00 or 2026-03-02T06:00:00+01:00", text)
	}
	order, err := Decide(order, []Stamp{s})
	if err != nil {
		return time.Time{}, err
	}
	instants, err := s.Instants(order, zone)
	if err != nil {
		return time.Time{}, err
	}
	return instants[0], nil
}
