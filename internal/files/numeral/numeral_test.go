package numeral

import (
	"math"
	"strings"
	"testing"
)

func TestReadWithNoMarkKnown(t *testing.T) {
	for text, want := range map[string]float64{
		"12": 12, "1.5": 1.5, "1,5": 1.5, "0,125": 0.125, "1234,567": 1234.567, "-1e3": -1000, "1,5E+03": 1500,
		"1,234.5": 1234.5, "1.234,5": 1234.5, "1 234,5": 1234.5, "1\u202f234": 1234, "1'234.5": 1234.5,
		"1.234.567": 1234567, "12,34,567": 1234567, "۱۲٫۵": 12.5, "١٬٢٣٤": 1234, "۱۲/۵": 12.5, "\u200f۷": 7, "１２．５": 12.5,
		"−3": -3, "(0.36)": -0.36, "0.36-": -0.36, "19.3%": 0.193, "19,3 %": 0.193, "€ 0,12": 0.12, "-$4": -4,
	} {
		if got, ok, err := Read(text, Unknown); got != want || !ok || err != nil {
			t.Errorf("%q: got %v, %v, %v; want %v", text, got, ok, err, want)
		}
	}
	for _, text := range []string{
		"", "-", "NaN", "Inf", "1e999", "0x10", "1_000", "1/2", "1 2", "1,2,3", "12 min", "1:30", "1.2.2024", "(-3)", "5-6",
	} {
		if got, ok, _ := Read(text, Unknown); ok {
			t.Errorf("%q: got %v, want no number", text, got)
		}
	}
}

func TestAmbiguityNamesItsFlag(t *testing.T) {
	_, ok, err := Read("1,234", Unknown)
	if ok || err == nil || !strings.Contains(err.Error(), "1234 with --decimal point and 1.234 with --decimal comma") {
		t.Errorf("got %v, %v", ok, err)
	}
	if got, ok := Parse("1.5", Comma); ok {
		t.Errorf("1.5 with a decimal comma gave %v", got)
	}
}

func TestEvidence(t *testing.T) {
	for numbers, want := range map[string]Mark{
		"1.234 7": Unknown, "1.234 0.5": Point, "1.234 2,5": Comma, "1.5 2,5": Unknown, "1,234,567": Point,
	} {
		var evidence Evidence
		for _, text := range strings.Fields(numbers) {
			evidence.Add(text)
		}
		if got := evidence.Mark(); got != want {
			t.Errorf("%s: got %q, want %q", numbers, got, want)
		}
	}
}

func TestShiftLeavesNoBinaryNoise(t *testing.T) {
	if got := Shift(64.12, -3); got != 0.06412 {
		t.Errorf("got %v", got)
	}
}

func FuzzRead(f *testing.F) {
	for _, seed := range []string{"1,234.5", "۱۲٫۵", "(3)", "5 %", "-€1'000", "1e-320"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		value, ok, _ := Read(text, Unknown)
		if again, _ := Plain(Format(value)); ok && (again != value || math.IsInf(value, 0)) {
			t.Errorf("%q gave %v, which reads back as %v", text, value, again)
		}
	})
}
