package scip

import (
	"math"
	"slices"

	"example.com/milp/backends"
	"example.com/milp/backends/internal/sense"
)

// keepDuals has SCIP hand a linear programme to its LP solver as it is. SCIP does not carry duals back
// through its own reductions.
func (r *run) keepDuals(settings map[string]string) {
	const off, quiet = 3, 1
	r.ok(r.lib.setHeuristics(r.scip, off, quiet))
	r.ok(r.lib.setSeparating(r.scip, off, quiet))
	settings["presolving/maxrounds"] = "0"
	settings["propagating/maxrounds"] = "0"
	settings["propagating/maxroundsroot"] = "0"
	settings["misc/scaleobj"] = "false"
}

// readDuals gives s its duals only if they prove its optimum, which the user's parameters can prevent.
func (r *run) readDuals(s *backends.Solution) {
	a, sign := r.model.Arrays(), sense.Sign(r.model)
	rows := prices{make([]float64, len(r.rows)), make([]float64, len(r.rows)), a.RowLower, a.RowUpper}
	vars := prices{slices.Clone(a.Cost), s.Values, a.Lower, a.Upper}
	for row, constraint := range r.rows {
		var transformed uintptr
		if r.ok(r.lib.transformed(r.scip, constraint, &transformed)) && transformed != 0 {
			rows.price[row] += sign * r.lib.dual(r.scip, transformed)
		}
		columns, values := a.Row(row)
		for i, column := range columns {
			vars.price[column] -= rows.price[row] * values[i]
			rows.value[row] += s.Values[column] * values[i]
		}
	}
	// SCIP turns a row of one variable into a bound, so that its dual shows as a reduced cost.
	for row := range r.rows {
		columns, values := a.Row(row)
		if len(columns) != 1 {
			continue
		}
		column := int(columns[0])
		price := vars.price[column]
		if price != 0 && !vars.binds(column, sign*price) && rows.binds(row, sign*price/values[0]) {
			rows.price[row] += price / values[0]
			vars.price[column] = 0
		}
	}
	noise := backends.Tolerance * max(1, slices.Max(a.Cost), -slices.Min(a.Cost))
	if rows.complementary(sign, noise) && vars.complementary(sign, noise) {
		s.Duals, s.ReducedCosts = rows.price, vars.price
	} else {
		s.Warnings = append(s.Warnings, "the duals of scip do not prove its optimum, and are left out")
	}
}

// prices are the duals of the rows or the reduced costs of the variables, with their values and limits.
type prices struct{ price, value, lower, upper []float64 }

// binds reports whether value i is at the limit that a price of this sign names when minimising.
func (p prices) binds(i int, price float64) bool {
	limit := p.lower[i]
	if price < 0 {
		limit = p.upper[i]
	}
	return math.Abs(p.value[i]-limit) <= backends.Tolerance*max(1, math.Abs(p.value[i]))
}

// complementary reports whether each price beyond noise belongs to a limit that binds.
func (p prices) complementary(sign, noise float64) bool {
	for i, price := range p.price {
		if math.Abs(price) > noise && !p.binds(i, sign*price) {
			return false
		}
	}
	return true
}
