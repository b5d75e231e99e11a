package robust

import (
	"fmt"
	"math"
)

// The comparisons here are written so that NaN fails them.

func checkScenarios(scenarios []Scenario) error {
	total := 0.0
	for s, scenario := range scenarios {
		if !usable(scenario.Probability) {
			return fmt.Errorf("scenario %d has the probability %v, expected 0 to 1", s, scenario.Probability)
		}
		total += scenario.Probability
	}
	if math.Abs(total-1) > 1e-6 {
		return fmt.Errorf("the probabilities sum to %v, expected 1", total)
	}
	return nil
}

func checkWindows(windows []Window) error {
	for w, window := range windows {
		holdsNumber := window.Earliest <= window.Latest && window.Earliest < math.Inf(1) && window.Latest > math.Inf(-1)
		if !holdsNumber {
			return fmt.Errorf("window %d runs from %v to %v, which holds no number", w, window.Earliest, window.Latest)
		}
	}
	return nil
}

func (w Weights) check() error {
	if !usable(w.Worst) || !usable(w.Deviation) || !usable(w.Window) {
		return fmt.Errorf("the weights are %+v, expected finite numbers of at least 0", w)
	}
	return nil
}

func usable(factor float64) bool { return factor >= 0 && factor < math.Inf(1) }
