package disjunctive

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"example.com/milp/model"
	"example.com/milp/problems"
)

// Verify passes on an encoded point if the model holds it.
func (s *Shop) Verify(point []float64) ([]float64, error) {
	if err := s.Model.Check(point, 1e-6); err != nil {
		return nil, fmt.Errorf("the model does not hold the schedule: %w", err)
	}
	return point, nil
}

// Readable refuses values that cannot be a solver's point of the model.
func (s *Shop) Readable(values []float64) error {
	if len(values) != s.Model.NumVars() {
		return fmt.Errorf("found %d values, expected %d", len(values), s.Model.NumVars())
	}
	if v := slices.IndexFunc(values, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }); v >= 0 {
		return fmt.Errorf("%s is %v, expected a finite number", s.Model.VarName(s.Model.VarAt(v)), values[v])
	}
	return nil
}

// Likeliest is the place of the binary with the greatest value.
func Likeliest(choices []model.Var, values []float64) int {
	byValue := func(a, b model.Var) int { return cmp.Compare(a.Value(values), b.Value(values)) }
	return slices.Index(choices, slices.MaxFunc(choices, byValue))
}

// Scaled gives a copy of a schedule with its times multiplied by factor.
func Scaled(schedule problems.Schedule, factor float64) problems.Schedule {
	scaled := slices.Clone(schedule)
	for i := range scaled {
		scaled[i].Start *= factor
		scaled[i].End *= factor
	}
	return scaled
}
