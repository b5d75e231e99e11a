package backends

import (
	"fmt"
	"maps"
	"math"
	"strconv"

	"example.com/milp/model"
)

// Solvers' tolerances are absolute, about 1e-7 for a reduced cost, and so suit only costs of moderate size.
const (
	// largestCost is where HiGHS begins to warn: beyond it a cost's rounding error nears those tolerances.
	largestCost = 1 << 20
	// largestConstant keeps the objective's constant far from what solvers take for infinite.
	largestConstant = 1 << 50
)

// CostParams is a [Backend] that knows which of its Params are in the units of the objective, such as a
// cutoff or an absolute gap. [Solve] scales them with the objective. For any other back end it scales
// the objective only when there are no Params.
type CostParams interface {
	IsCostParam(name string) bool
}

// CostUnit returns the amount that counts as 1 in the objective of m, to which an absolute tolerance on
// that objective should be proportional. It is the smallest cost, unless that is below 1 and negligible
// beside the largest.
func CostUnit(m *model.Model) float64 {
	smallest, largest := costRange(m)
	return max(smallest, min(1, largest/largestCost))
}

// costRange returns the extreme sizes of the costs that are not 0, or 1 if all are.
func costRange(m *model.Model) (smallest, largest float64) {
	smallest = math.Inf(1)
	for _, cost := range m.Arrays().Cost {
		if size := math.Abs(cost); size > 0 {
			smallest, largest = min(smallest, size), max(largest, size)
		}
	}
	if largest == 0 {
		return 1, 1
	}
	return smallest, largest
}

// A costScale is the exponent of the power of two by which a solver's objective exceeds the model's.
// A power of two adds no rounding error.
type costScale int

// scaleFor brings the costs between 1 and largestCost as far as their range allows, by the least change.
func scaleFor(b Backend, m *model.Model, opts Options) costScale {
	if _, known := b.(CostParams); !known && len(opts.Params) > 0 {
		return 0
	}
	smallest, largest := costRange(m)
	least := -math.Floor(math.Log2(smallest))
	most := math.Floor(min(math.Log2(largestCost)-math.Log2(largest),
		math.Log2(largestConstant)-math.Log2(math.Abs(m.Arrays().Constant))))
	if least > 0 {
		return costScale(max(0, min(least, most)))
	}
	return costScale(min(0, max(least, most)))
}

func (s costScale) toSolver(value float64) float64 { return math.Ldexp(value, int(s)) }

func (s costScale) toModel(value float64) float64 { return math.Ldexp(value, -int(s)) }

// apply scales the objective of m, and returns options that speak to the caller in the units that m had.
func (s costScale) apply(b Backend, m *model.Model, opts Options) Options {
	if s == 0 {
		return opts
	}
	var objective model.Builder
	for v, cost := range m.Objective().Terms() {
		objective.Add(s.toSolver(cost), v)
	}
	objective.AddConst(s.toSolver(m.Arrays().Constant))
	m.SetObjective(m.Sense(), &objective)
	if opts.Log != nil {
		_, _ = fmt.Fprintf(opts.Log, "The solver's objective is the model's times %g.\n", s.toSolver(1))
	}
	opts.Params = maps.Clone(opts.Params)
	for name, text := range opts.Params {
		if value, err := strconv.ParseFloat(text, 64); err == nil && b.(CostParams).IsCostParam(name) {
			opts.Params[name] = fmt.Sprint(s.toSolver(value))
		}
	}
	if report := opts.OnIncumbent; report != nil {
		opts.OnIncumbent = func(values []float64, objective float64) { report(values, s.toModel(objective)) }
	}
	if report := opts.OnBound; report != nil {
		opts.OnBound = func(bound float64) { report(s.toModel(bound)) }
	}
	return opts
}

// undo puts a solver's figures into the model's units.
func (s costScale) undo(claim *Solution) {
	if s == 0 {
		return
	}
	if claim.Bound != nil {
		claim.Bound = new(s.toModel(*claim.Bound))
	}
	for _, prices := range [][]float64{claim.Duals, claim.ReducedCosts} {
		for i, price := range prices {
			prices[i] = s.toModel(price)
		}
	}
}
