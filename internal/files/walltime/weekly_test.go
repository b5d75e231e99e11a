package walltime_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"example.com/milp/internal/files/walltime"
	"example.com/milp/internal/testkit/casetest"
)

func TestWeekdays(t *testing.T) {
	for text, want := range map[string]string{
		"Mon-Fri": ".MTWTF.", "Sat": "......S", "mon, WED": ".M.W...", "Fri-Mon": "SM...FS", "Mo – Su": "SMTWTFS",
		"Tuesday;Thurs.": "..T.T..", "Mon-Tue,Sat-Sun": "SMT...S",
	} {
		got := []byte("SMTWTFS")
		for day, open := range casetest.Must(walltime.Weekdays(text)) {
			if !open {
				got[day] = '.'
			}
		}
		if string(got) != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestBadWeeklyStretchesAreRefused(t *testing.T) {
	for _, row := range [][3]string{
		{"", "06:00", "14:00"}, {"S", "06:00", "14:00"}, {"Mon-", "06:00", "14:00"}, {"Mon-Wed-Fri", "06:00", "14:00"},
		{"Mon", "6", "14:00"}, {"Mon", "06:00", "24:01"}, {"Mon", "2026-03-02 06:00", "14:00"}, {"Mon", "06:00Z", "14:00"},
	} {
		if _, err := walltime.ParseWeekly(row[0], row[1], row[2]); err == nil {
			t.Errorf("%q is accepted", row)
		}
	}
}

func TestWeeklyStretchesFollowTheClocks(t *testing.T) {
	for _, c := range []struct {
		name, zone, date, days, from, to string
		want                             []string
	}{
		{"a night in spring is short", "Europe/Berlin", "2026-03-28", "Sat-Sun", "22:00", "06:00",
			[]string{"28 21:00 7h0m0s", "29 20:00 8h0m0s"}},
		{"a night in autumn is long", "Europe/Berlin", "2026-10-24", "Sat-Sun", "22:00", "06:00",
			[]string{"24 20:00 9h0m0s", "25 21:00 8h0m0s"}},
		{"equal times are a whole day", "America/New_York", "2026-03-07", "Sat", "6:00 AM", "06:00",
			[]string{"07 11:00 23h0m0s"}},
		{"midnight may be 24:00", "UTC", "2026-03-07", "Sun", "00:00", "24:00", []string{"08 00:00 24h0m0s"}},
		{"a repeated time is its first", "Europe/Berlin", "2026-10-24", "Sun", "02:30", "04:00",
			[]string{"25 00:30 2h30m0s"}},
		{"a skipped time is by the clocks of before", "Europe/Berlin", "2026-03-28", "Sun", "02:30", "06:00",
			[]string{"29 01:30 2h30m0s"}},
		{"clocks may change by half an hour", "Australia/Lord_Howe", "2026-04-04", "Sat", "22:00", "06:00",
			[]string{"04 11:00 8h30m0s"}},
		{"clocks may skip midnight", "America/Santiago", "2026-09-05", "Sat", "16:00", "24:00",
			[]string{"05 20:00 8h0m0s"}},
		{"the night before is included", "Asia/Tehran", "2026-03-07", "Fri", "22:00", "06:00",
			[]string{"06 18:30 8h0m0s"}},
	} {
		first := casetest.Must(time.ParseInLocation(time.DateOnly, c.date, casetest.Must(walltime.LoadZone(c.zone))))
		weekly := casetest.Must(walltime.ParseWeekly(c.days, c.from, c.to))
		var got []string
		for from, to := range weekly.Between(first, first.AddDate(0, 0, 2)) {
			got = append(got, fmt.Sprint(from.UTC().Format("02 15:04 "), to.Sub(from)))
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}
