package backends

import (
	"math"
	"slices"

	"example.com/milp/backends/internal/disjunction"
	"example.com/milp/model"
)

// exactTolerance is just above what the simplex method leaves behind. A larger
// error comes from the looser tolerances of branch and bound.
const exactTolerance = 2e-7

// A point has been checked against the model.
type point struct {
	values    []float64
	objective float64
	exact     bool // feasible to within exactTolerance
}

// tidied returns a copy of values with each integer rounded and each value put
// inside its bounds, where that moves it by no more than Tolerance.
func tidied(m *model.Model, values []float64) []float64 {
	a := m.Arrays()
	tidy := slices.Clone(values)
	for index, value := range values[:min(len(values), m.NumVars())] {
		if nearest := nearestAllowed(a.Domain(index), value); math.Abs(nearest-value) <= Tolerance {
			tidy[index] = nearest
		}
	}
	return tidy
}

func nearestAllowed(domain model.Domain, value float64) float64 {
	nearest := min(max(value, domain.Lower), domain.Upper)
	if domain.Kind.IsInteger() {
		nearest = math.Round(nearest)
	}
	if nearest == 0 || domain.Kind.IsSemi() && math.Abs(value) < math.Abs(nearest-value) {
		return 0 // and never -0
	}
	return nearest
}

// withIntegersFixed returns the linear programme that remains once the discrete
// choices in values are made.
func withIntegersFixed(m *model.Model, values []float64) *model.Model {
	fixed := disjunction.Chosen(m, values)
	fixed.SetStartPoint(nil)
	for index, value := range values {
		v := m.VarAt(index)
		switch domain := fixed.Domain(v); {
		case domain.Kind.IsInteger():
			value = nearestAllowed(domain, value)
			fixed.SetDomain(v, model.Continuous(value, value))
		case domain.Kind.IsSemi() && nearestAllowed(domain, value) == 0:
			fixed.SetDomain(v, model.Continuous(0, 0))
		case domain.Kind.IsSemi():
			fixed.SetDomain(v, model.Continuous(domain.Lower, domain.Upper))
		}
	}
	return fixed
}

// withStartFixed returns the model whose solutions complete a partial start, or
// keep the discrete choices of an infeasible one.
func withStartFixed(m *model.Model, start []float64, partial bool) *model.Model {
	if !partial {
		return withIntegersFixed(m, start)
	}
	fixed := m.Clone()
	for index, value := range start {
		if v := m.VarAt(index); !math.IsNaN(value) {
			fixed.Fix(v, nearestAllowed(m.Domain(v), value))
		}
	}
	return fixed
}
