package cooling

import "testing"

func TestACycleCoolsByItsMovesOrByTheBudget(t *testing.T) {
	cycle := Cycle{Done: 2, Length: 4, Began: 0.5, Until: 0.75}
	for spent, want := range map[float64]float64{0.5: 4, 0.625: 4, 0.75: 1} {
		if got := Geometric(16, 1, cycle.Progress(spent)); got != want {
			t.Errorf("with %v of the budget spent the temperature is %v, want %v", spent, got, want)
		}
	}
	if got := Geometric(0, 0, 0.5); got != 0 {
		t.Errorf("a temperature of 0 gives %v", got)
	}
}
