// Package valuefile names, reads and writes the values of a model's variables.
package valuefile

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/milp/backends"
	"example.com/milp/backends/sensitivity"
	"example.com/milp/model"
)

// Named is a solution by name. What the solution lacks is nil.
type Named struct {
	Values, Duals, ReducedCosts map[string]float64
	CostRanges, RHSRanges       map[string]sensitivity.Range
}

// Name gives a solution's numbers their names in the model.
func Name(m *model.Model, solution *backends.Solution) (named Named) {
	if solution.Values != nil {
		keys := variableKeys(m)
		named.Values, named.ReducedCosts = byName(keys, solution.Values), byName(keys, solution.ReducedCosts)
	}
	if solution.Duals != nil {
		named.Duals = byName(rowKeys(m), solution.Duals)
	}
	return named
}

// NameRanges gives ranges the names of their variables and rows.
func NameRanges(m *model.Model, ranges *sensitivity.Ranges) (costs, rhs map[string]sensitivity.Range) {
	if ranges == nil {
		return nil, nil
	}
	return rangesByName(variableKeys(m), ranges.Costs), rangesByName(rowKeys(m), ranges.RHS)
}

func rangesByName(keys []string, ranges []sensitivity.Range) map[string]sensitivity.Range {
	named := make(map[string]sensitivity.Range, len(keys))
	for index, key := range keys {
		named[key] = ranges[index]
	}
	return named
}

func variableKeys(m *model.Model) []string {
	return distinctKeys(m.NumVars(), func(index int) string { return m.VarName(m.VarAt(index)) })
}

func rowKeys(m *model.Model) []string { return distinctKeys(m.NumRows(), m.RowName) }

// distinctKeys makes names fit to be the keys of a JSON object.
func distinctKeys(count int, name func(int) string) []string {
	keys, first := make([]string, count), make(map[string]int, count)
	for index := count - 1; index >= 0; index-- {
		keys[index] = strings.ToValidUTF8(name(index), "?")
		first[keys[index]] = index
	}
	for index := range keys {
		for owner, taken := first[keys[index]]; taken && owner != index; owner, taken = first[keys[index]] {
			keys[index] += "~" + strconv.Itoa(index)
		}
	}
	return keys
}

func byName(keys []string, values []float64) map[string]float64 {
	if values == nil {
		return nil
	}
	named := make(map[string]float64, len(keys))
	for index, key := range keys {
		named[key] = values[index] + 0 // which turns -0 into 0
	}
	return named
}

// Point puts values in the model's order, with NaN where there is none, and lists the names left over.
func Point(m *model.Model, values map[string]float64) (point []float64, unknown []string) {
	point = slices.Repeat([]float64{math.NaN()}, m.NumVars())
	left := maps.Clone(values)
	for index, key := range variableKeys(m) {
		if value, given := left[key]; given {
			point[index] = value
			delete(left, key)
		}
	}
	return point, slices.Sorted(maps.Keys(left))
}
