package walltime

import (
	"testing"
	"time"
)

func TestZonesInHeaders(t *testing.T) {
	const none = "none"
	july := time.Date(2025, time.July, 1, 0, 0, 0, 0, time.UTC)
	for want, headers := range map[string][]string{
		"+00:00": {"HourUTC", "HOURUTC", "utc_start", "GMTIntervalEnd", "Time [GMT]", "Prices in UTC - 15 min", "UTC+0"},
		"+01:00": {"Time (UTC+1)", "UTC +01:00", "time_utc_plus_1", "CET (UTC+1)", "Time (GMT/BST)", "Time (+01:00)"},
		"+02:00": {"GMT + 2", "MTU (CET/CEST)", "Start (CET)", "CET (UTC+1) / CEST (UTC+2)", "Zeit (MESZ)", "Europe/Oslo"},
		"+03:00": {"Helsinki time", "Local time (Riga), not UTC", "UTC + 3h", "time_eet"},
		"-07:00": {"time_pdt"},
		"+05:30": {"UTC+5:30", "UTC+0530", "UTC+5.5"},
		"+10:00": {"Time (AEST)", "NEM time", "Australian Eastern Standard Time"},
		"-04:00": {"datetime_ept", "Hour (ET)", "EST/EDT", "Eastern Time"},
		"-05:00": {"Hour Ending (EST)", "UTC−5", "GMT - 5", "Time (UTC-05:00)", "CST/CDT"},
		none: {
			"Date et heure", "DATE ET HEURE", "Time", "Forecast", "Outcome", "Time (CST)", "Output", "Peak/Offpeak",
			"Est. time", "Time West",
		},
	} {
		for _, header := range headers {
			zone, err := ZoneIn(header, true, nil)
			got := none
			if zone != nil {
				got = july.In(zone).Format("-07:00")
			}
			if got != want || err != nil {
				t.Errorf("%s: got %s, %v; want %s", header, got, err, want)
			}
		}
	}
}

func TestNamesWithSeveralMeanings(t *testing.T) {
	for near, want := range map[string]int{"America/New_York": -6, "Asia/Tokyo": 8} {
		own, _ := LoadZone(near)
		if zone, err := ZoneIn("CST", true, own); err != nil || offsets(zone)[0] != want*60*60 {
			t.Errorf("near %s: got %v, %v", near, zone, err)
		}
	}
	for _, text := range []string{"CST", "from UTC to EET", "CET, EST", "UTC+1/+2", "UTC+25", "UTC+120"} {
		if zone, err := ZoneIn(text, true, berlin(t)); err == nil {
			t.Errorf("%s: got %v", text, zone)
		}
	}
	if zone, _ := ZoneIn("Prices of zone WEST", false, nil); zone != nil {
		t.Errorf("a price area was taken for %v", zone)
	}
}
