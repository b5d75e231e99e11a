package sensitivity

import (
	"math"

	"example.com/milp/backends"
	"example.com/milp/backends/internal/sense"
	"example.com/milp/model"
)

// scalingPasses are enough for geometric scaling to settle.
const scalingPasses = 4

// A programme is a solved model, scaled and in the form: minimise over Ax − r = 0, with bounds on x and r.
// Its columns are those of x and then those of r, one for each row.
type programme struct {
	columns     []column
	rows        [][]entry
	vars        int
	sign        float64 // -1 if the model maximises
	largestCost float64
}

type column struct {
	entries []entry
	bounds  interval
	value   float64
	price   float64 // the reduced cost; for a row that is its dual
	priced  bool    // the price is more than noise
	unit    float64 // what 1 is in the model's terms: a power of two, which adds no rounding error
}

type entry struct {
	index int
	value float64
}

func newProgramme(m *model.Model, s *backends.Solution) *programme {
	a, vars := m.Arrays(), m.NumVars()
	p := &programme{columns: make([]column, vars+m.NumRows()), rows: make([][]entry, m.NumRows()), vars: vars,
		sign: sense.Sign(m)}
	units := geometricUnits(&a)
	for index, cost := range a.Cost {
		p.largestCost = max(p.largestCost, math.Abs(cost)*units[index])
	}
	for index, unit := range units[:vars] {
		p.columns[index] = p.newColumn(a.Lower[index], a.Upper[index], s.Values[index], s.ReducedCosts[index], unit, 0)
	}
	for row, unit := range units[vars:] {
		indices, values := a.Row(row)
		var activity, size float64
		entries := make([]entry, 0, len(indices)+1)
		for i, index := range indices {
			term := values[i] * s.Values[index]
			activity, size = activity+term, size+math.Abs(term)
			entries = append(entries, entry{int(index), values[i] * units[index] / unit})
		}
		p.columns[vars+row] = p.newColumn(a.RowLower[row], a.RowUpper[row], activity, s.Duals[row], unit, size)
		p.rows[row] = append(entries, entry{vars + row, -1})
		for _, e := range p.rows[row] {
			p.columns[e.index].entries = append(p.columns[e.index].entries, entry{row, e.value})
		}
	}
	return p
}

// newColumn puts the value on its bound if it has a price, or if only noise parts them.
// Size is that of the terms that made the value.
func (p *programme) newColumn(lower, upper, value, price, unit, size float64) column {
	if lower <= -model.InfiniteBound {
		lower = math.Inf(-1)
	}
	if upper >= model.InfiniteBound {
		upper = math.Inf(1)
	}
	nearest := upper
	if value-lower < upper-value {
		nearest = lower
	}
	priced := math.Abs(price)*unit > solverTolerance*p.largestCost && !math.IsInf(nearest, 0)
	if priced || min(value-lower, upper-value) <= zeroTolerance*min(unit, 1)+roundingError*max(size, math.Abs(value)) {
		value = nearest
	}
	return column{bounds: interval{lower / unit, upper / unit}, value: value / unit, price: p.sign * price * unit,
		priced: priced, unit: unit}
}

// geometricUnits returns a unit for each variable and then each row, in which the entries are near 1.
func geometricUnits(a *model.Arrays) []float64 {
	vars := len(a.Cost)
	exponents, counts := make([]float64, vars+len(a.RowLower)), make([]float64, vars)
	for _, index := range a.Column {
		counts[index]++
	}
	for range scalingPasses {
		next := make([]float64, vars)
		for row := range a.RowLower {
			indices, values := a.Row(row)
			var mean float64
			for i, index := range indices {
				mean += (math.Logb(values[i]) + exponents[index]) / float64(len(indices))
			}
			for i, index := range indices {
				next[index] += (mean - math.Logb(values[i])) / counts[index]
			}
			exponents[vars+row] = mean
		}
		copy(exponents, next)
	}
	units := make([]float64, len(exponents))
	for i, exponent := range exponents {
		units[i] = math.Ldexp(1, int(math.Round(exponent)))
	}
	return units
}

// inside reports whether the value is at neither bound.
func (c *column) inside() bool { return c.bounds.lower < c.value && c.value < c.bounds.upper }

// optimalPrices returns the reduced costs at which the column has no reason to move.
func (c *column) optimalPrices() interval {
	prices := everything()
	if c.value < c.bounds.upper {
		prices.lower = 0
	}
	if c.value > c.bounds.lower {
		prices.upper = 0
	}
	return prices
}

// multiply sets sum to the rows times their weights.
func (p *programme) multiply(weights, sum []float64) {
	clear(sum)
	for row, weight := range weights {
		if weight == 0 {
			continue
		}
		for _, e := range p.rows[row] {
			sum[e.index] += weight * e.value
		}
	}
}
