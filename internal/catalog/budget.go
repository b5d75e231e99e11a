package catalog

import (
	"errors"
	"fmt"
	"slices"
)

// CheckBudget refuses a budget that the method of that name would not use up.
func CheckBudget(method string, paced bool, iterations, evaluations int, fullTime bool) error {
	endsByProofOrTime := slices.Contains([]string{"auto", "exact", "cp", "search"}, method)
	switch {
	case evaluations < 0:
		return fmt.Errorf("evaluations is %d, expected at least 1", evaluations)
	case evaluations > 0 && fullTime, iterations > 0 && (evaluations > 0 || fullTime):
		return errors.New("iterations, evaluations and the full time are each a whole budget; give only one")
	case evaluations > 0 && !paced:
		return fmt.Errorf("the method %s does not count evaluations, so it cannot be given a number of them; "+
			"compare it at equal time", method)
	case fullTime && !paced && !endsByProofOrTime:
		return fmt.Errorf("the method %s ends by itself and cannot use the full time; give it a plain time limit", method)
	}
	return nil
}
