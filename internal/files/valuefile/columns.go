package valuefile

import "example.com/milp/backends/sensitivity"

// Unlimited stands in a table for an infinite number. A spreadsheet would take -inf for a formula, and a blank for 0.
const Unlimited = "unlimited"

// A Column is one column of the table of variables or of rows.
type Column struct {
	Name    string
	Numbers map[string]float64
}

// VariableColumns returns the values, and what else is known of each variable.
func (n Named) VariableColumns() []Column {
	columns := []Column{{"value", n.Values}}
	if n.ReducedCosts != nil {
		columns = append(columns, Column{"reduced_cost", n.ReducedCosts})
	}
	return append(columns, rangeColumns("cost", n.CostRanges)...)
}

// RowColumns returns the duals, and what else is known of each row.
func (n Named) RowColumns() []Column {
	return append([]Column{{"dual", n.Duals}}, rangeColumns("rhs", n.RHSRanges)...)
}

func rangeColumns(name string, ranges map[string]sensitivity.Range) []Column {
	if ranges == nil {
		return nil
	}
	current, lower, upper := map[string]float64{}, map[string]float64{}, map[string]float64{}
	for key, r := range ranges {
		current[key], lower[key], upper[key] = r.Current, r.Lower, r.Upper
	}
	return []Column{{name, current}, {name + "_lower", lower}, {name + "_upper", upper}}
}
