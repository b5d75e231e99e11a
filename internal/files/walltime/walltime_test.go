package walltime

import (
	"strings"
	"testing"
	"time"
)

func berlin(t testing.TB) *time.Location {
	t.Helper()
	zone, err := LoadZone("Europe/Berlin")
	if err != nil {
		t.Fatal(err)
	}
	return zone
}

func TestSpellingsOfOneMoment(t *testing.T) {
	want := time.Date(2024, time.March, 18, 17, 0, 0, 0, time.UTC)
	for _, text := range []string{
		"2024-03-18T18:00:00+01:00", "2024-03-18T17:00:00.000Z", "2024-03-18 18:00", "2024/3/18 18:00", "18.03.2024 18:00",
		"18/03/2024 18:00:00 (CET)", "3/18/24 6:00 PM", "18-Mar-2024 18:00", "Mar 18, 2024 6 pm",
		"Mon, 18 March 2024 20:30 +0330", "۲۰۲۴-۰۳-۱۸ ۱۸:۰۰", "18.3.2024 klo 18.00", "2024年3月18日 18:00",
		"03/18/2024 13:00 EDT",
	} {
		if got, err := Moment(text, Undecided, berlin(t)); err != nil || !got.Equal(want) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"01/02/2024": "--date-order", "2024-03-31 02:30": "skip", "2024-02-30": "expected a date",
		"1403/01/01":       "expected a date",
		"2024-03-18 25:00": "expected a date", "06:00": "expected a date", "2024-03-18 06:00 XYZ": "expected a date",
	} {
		if _, err := Moment(text, Undecided, berlin(t)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestAutumnRepeatsAnHour(t *testing.T) {
	stamp, _ := Parse("2024-10-27 02:30")
	instants, err := stamp.Instants(DayFirst, berlin(t))
	if err != nil || len(instants) != 2 || instants[1].Sub(instants[0]) != time.Hour {
		t.Errorf("got %v, %v", instants, err)
	}
}

func TestDatesShowTheirOrder(t *testing.T) {
	for dates, want := range map[string]Order{
		"01/02/2024 13/02/2024": DayFirst, "02/01/2024 02/13/2024": MonthFirst,
		"01/02/2024 02/02/2024": DayFirst, "02/01/2024 02/02/2024": MonthFirst, "01/02/2024 01/02/2024": Undecided,
	} {
		var stamps []Stamp
		for _, text := range strings.Fields(dates) {
			stamp, _ := Parse(text)
			stamps = append(stamps, stamp)
		}
		if got, _ := Decide(Undecided, stamps); got != want {
			t.Errorf("%s: got %v, want %v", dates, got, want)
		}
	}
}

func FuzzMoment(f *testing.F) {
	for _, seed := range []string{"2024-03-18T18:00:00+01:00", "3/18/24 6:00 PM", "27.10.2024 02:00 (CEST)", "24:00"} {
		f.Add(seed)
	}
	zone := berlin(f)
	f.Fuzz(func(t *testing.T, text string) {
		if got, err := Moment(text, Undecided, zone); err == nil && (got.Year() < firstYear || got.Year() > lastYear+1) {
			t.Errorf("%q gave %v", text, got)
		}
	})
}
