package figure

import "testing"

func TestFigures(t *testing.T) {
	for _, c := range [][2]string{
		{Number(1200), "1200"}, {Number(0.1 + 0.2), "0.3"}, {Number(-1e-15), "0"}, {Number(2.5e-7), "2.5e-07"},
		{Short(4388.618167), "4388.62"}, {Short(12345678.9), "12345679"},
		{Percent(0), "0.00 %"}, {Percent(1e-6), "under 0.01 %"}, {Percent(0.0361), "3.61 %"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}
