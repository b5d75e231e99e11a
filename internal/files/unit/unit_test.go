package unit

import (
	"errors"
	"strconv"
	"testing"
)

func TestSpellings(t *testing.T) {
	for want, spellings := range map[string][]string{
		"minutes":  {"min", "Mins.", "(in Minutes)", "[Minuten]", "mm:ss", "دقيقه"},
		"hours":    {"h", "HRS", "Std.", "[h]:mm", "ساعت"},
		"kW":       {"kW", "KW", "kilowatts", "㎾"},
		"per hour": {"1/h", "EUR per hour", "€ / h", "per hour"},
		"":         {"", "shifts", "EUR/100 h", "1/100 h", "min/pc", "kVA"},
	} {
		for _, spelling := range spellings {
			if got, ok := Parse(spelling); got.Name != want || ok != (want != "") {
				t.Errorf("%q: got %q, want %q", spelling, got.Name, want)
			}
		}
	}
}

func TestConversionsKeepShortDecimalsShort(t *testing.T) {
	for _, c := range []struct {
		from, to    string
		value, want float64
	}{{"h", "min", 1.1, 66}, {"min", "h", 20, 1.0 / 3}, {"MW", "kW", 0.0041, 4.1}, {"1/h", "1/min", 30, 0.5}} {
		from, _ := Parse(c.from)
		to, _ := Parse(c.to)
		if got := from.Convert(c.value, to); got != c.want {
			t.Errorf("%v %s: got %v %s, want %v", c.value, c.from, got, c.to, c.want)
		}
	}
}

func TestAmounts(t *testing.T) {
	number := func(text string) (float64, error) { return strconv.ParseFloat(text, 64) }
	for text, seconds := range map[string]float64{
		"1:30": 5400, "26:00:30": 93_630, "1:30 min": 90, "1:30 h": 5400, "01:30.5": 90.5, "0:00:01,5": 1.5, "۱:۳۰": 5400,
		"1h30": 5400, "1 h 30 min": 5400, "1.5 hours": 5400, "2m 5s": 125, "1 day, 2:00:00": 93_600,
	} {
		value, u, err := Read(text, Unit{}, number)
		if got := u.Convert(value, spelt["s"]); err != nil || got != seconds {
			t.Errorf("%q: got %v s, %v, want %v", text, got, err, seconds)
		}
	}
	for _, text := range []string{
		"", "soon", "1:75", "1:30 PM", "30 min 1 h", "1 h 5 kW", "5 min 30", "2026-03-02 06:00:00",
	} {
		if _, _, err := Read(text, Unit{}, number); !errors.Is(err, ErrNoAmount) {
			t.Errorf("%q: got %v", text, err)
		}
	}
}
