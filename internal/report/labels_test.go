package report

import (
	"strings"
	"testing"
)

func TestBarsThatOverlapShareTheirLane(t *testing.T) {
	bars := []bar{{Start: 0, End: 9}, {Start: 1, End: 2}, {Start: 3, End: 4}, {Start: 9, End: 12}, {Machine: 1, End: 12}}
	partOverlaps(bars)
	for i, want := range []int{-1, 1, 1, 0, 0} {
		if bars[i].Half != want {
			t.Errorf("bar %d takes the half %d, want %d", i, bars[i].Half, want)
		}
	}
}

func TestLabelsKeepWhatTellsThemApart(t *testing.T) {
	for _, c := range []struct {
		names string
		room  int
		want  string
	}{
		{"WO-2701,WO-2702,WO-2811", 7, "WO-2701"},
		{"WO-2701,WO-2702,WO-2811", 6, "2701"},
		{"WO-2701,WO-2702,WO-2811", 3, "01"},
		{"WO-2701,WO-2801", 3, "701"},
		{"WO-2701,WO-2801", 2, ""},
		{"Batch 2026-A,Batch 2026-B", 5, "…26-A"},
		{"Gearbox housing,Pump casing", 6, "Gearb…"},
		{"WO-2701 pump casing,WO-2702 pump casing", 8, "WO-2701…"},
		{"WO-2701 pump casing,WO-2702 pump casing", 7, ""},
	} {
		if got := labelsOf(strings.Split(c.names, ","))[0].fit((float64(c.room) + 0.5) * charWidth); got != c.want {
			t.Errorf("the first of %s in %d letters is %q, want %q", c.names, c.room, got, c.want)
		}
	}
}
