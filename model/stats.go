package model

import (
	"fmt"
	"math"
)

// Stats describes the size and scaling of a model.
type Stats struct {
	Name  string `json:"name"`
	Sense string `json:"sense"` // "minimize" or "maximize"

	Variables      int `json:"variables"`
	Continuous     int `json:"continuous"`
	Binary         int `json:"binary"`
	Integer        int `json:"integer"` // besides the binary ones
	SemiContinuous int `json:"semi_continuous"`
	SemiInteger    int `json:"semi_integer"`

	Rows         int `json:"rows"`
	Equalities   int `json:"equalities"`
	Inequalities int `json:"inequalities"` // with one bound
	RangedRows   int `json:"ranged_rows"`
	FreeRows     int `json:"free_rows"`
	Nonzeros     int `json:"nonzeros"`

	Indicators int `json:"indicators,omitempty"` // among the rows
	SOS1       int `json:"sos1,omitempty"`
	SOS2       int `json:"sos2,omitempty"`

	Coefficients   Magnitudes `json:"coefficient_range,omitzero"`
	Costs          Magnitudes `json:"objective_range,omitzero"`
	Bounds         Magnitudes `json:"bound_range,omitzero"`
	RightHandSides Magnitudes `json:"rhs_range,omitzero"`

	// Warnings tell of what is likely to trouble a solver, each with an example by name.
	Warnings []string `json:"warnings,omitempty"`
}

// Magnitudes is the range of the absolute values of some numbers, leaving out zero and infinity.
// Both ends are 0 if there are no others.
type Magnitudes struct {
	Min float64 `json:"min"`
	Max float64 `json:"max"`
}

func (r *Magnitudes) include(values ...float64) {
	for _, value := range values {
		size := math.Abs(value)
		if size == 0 || !isFinite(size) {
			continue
		}
		if r.Min == 0 || size < r.Min {
			r.Min = size
		}
		r.Max = max(r.Max, size)
	}
}

func magnitudesOf(values ...float64) (r Magnitudes) {
	r.include(values...)
	return r
}

// Solvers work to tolerances near 1e-6 and 1e-7 with 16 digits, which these thresholds follow from.
const (
	hugeValue      = 1e9
	tinyValue      = 1e-9
	wideRatio      = 1e9
	hugeBigM       = 1e6
	usualTolerance = 1e-6
)

// Stats counts the parts of the model and looks for bad scaling.
func (m *Model) Stats() Stats {
	d := &m.data
	s := Stats{Name: d.Name, Sense: d.Sense.String(), Variables: m.NumVars(), Rows: m.NumRows(), Nonzeros: m.NumNonzeros()}
	for index := range m.NumVars() {
		*s.counterOf(d.Domain(index))++
		s.Bounds.include(d.Lower[index], d.Upper[index])
	}
	for row, lower := range d.RowLower {
		*s.rowCounterOf(lower, d.RowUpper[row])++
		s.RightHandSides.include(lower, d.RowUpper[row])
	}
	s.Indicators = len(d.Indicators)
	for _, set := range d.Sets {
		if set.Type == 1 {
			s.SOS1++
		} else {
			s.SOS2++
		}
	}
	s.Coefficients, s.Costs = magnitudesOf(d.Value...), magnitudesOf(d.Cost...)
	s.Warnings = append(m.variableWarnings(), m.rowWarnings()...)
	if s.Costs.Max > wideRatio*s.Costs.Min {
		s.Warnings = append(s.Warnings,
			"the objective's coefficients differ by a factor above 1e9, so the small ones may be ignored")
	}
	return s
}

func (s *Stats) counterOf(domain Domain) *int {
	switch {
	case domain.IsBinary():
		return &s.Binary
	case domain.Kind == KindInteger:
		return &s.Integer
	case domain.Kind == KindSemiContinuous:
		return &s.SemiContinuous
	case domain.Kind == KindSemiInteger:
		return &s.SemiInteger
	}
	return &s.Continuous
}

func (s *Stats) rowCounterOf(lower, upper float64) *int {
	switch {
	case lower == upper:
		return &s.Equalities
	case isFinite(lower) && isFinite(upper):
		return &s.RangedRows
	case isFinite(lower) || isFinite(upper):
		return &s.Inequalities
	}
	return &s.FreeRows
}

// trouble is something to warn of in a variable or a row.
type trouble struct {
	text  string
	holds func(index int) bool
}

// warn gives one line for each trouble that any of count items has.
func warn(noun string, count int, name func(int) string, troubles ...trouble) (warnings []string) {
	for _, t := range troubles {
		first, found := 0, 0
		for index := count - 1; index >= 0; index-- {
			if t.holds(index) {
				first, found = index, found+1
			}
		}
		if found == 1 {
			warnings = append(warnings, fmt.Sprintf("%s %s: %s", noun, name(first), t.text))
		} else if found > 1 {
			warnings = append(warnings, fmt.Sprintf("%s %s and %d more: %s", noun, name(first), found-1, t.text))
		}
	}
	return warnings
}

func (m *Model) variableWarnings() []string {
	d := &m.data
	used := make([]bool, m.NumVars())
	for _, column := range d.Column {
		used[column] = true
	}
	for _, indicator := range d.Indicators {
		used[indicator.Column] = true
	}
	for _, set := range d.Sets {
		for _, column := range set.Columns {
			used[column] = true
		}
	}
	return warn("variable", m.NumVars(), m.varName,
		trouble{"the lower bound is above the upper, so the model is infeasible",
			func(i int) bool { return d.Lower[i] > d.Upper[i] && !d.Kind[i].IsSemi() }},
		trouble{"a bound is above 1e9 in size; drop it or use larger units",
			func(i int) bool { return magnitudesOf(d.Lower[i], d.Upper[i]).Max > hugeValue }},
		trouble{"an objective coefficient is above 1e9 in size; use larger units",
			func(i int) bool { return math.Abs(d.Cost[i]) > hugeValue }},
		trouble{"it appears in no row and not in the objective",
			func(i int) bool { return !used[i] && d.Cost[i] == 0 }})
}

func (m *Model) rowWarnings() []string {
	d := &m.data
	sizes := make([]Magnitudes, m.NumRows())
	for row := range sizes {
		_, values := d.Row(row)
		sizes[row].include(values...)
	}
	return warn("row", m.NumRows(), m.RowName,
		trouble{"nothing can meet its bounds, so the model is infeasible", func(i int) bool {
			_, conditional := d.IndicatorOf(i)
			return !conditional && (d.RowLower[i] > d.RowUpper[i] ||
				sizes[i].Max == 0 && (d.RowLower[i] > usualTolerance || d.RowUpper[i] < -usualTolerance))
		}},
		trouble{"an integer variable has a coefficient of 1e6 or more, so a solver's tolerance can switch the row " +
			"off; derive a smaller big-M from bounds",
			m.hasHugeBigM},
		trouble{"the coefficients differ by a factor above 1e9; rescale the variables",
			func(i int) bool { return sizes[i].Max > wideRatio*sizes[i].Min }},
		trouble{"a coefficient is above 1e9 in size; rescale the row",
			func(i int) bool { return sizes[i].Max > hugeValue }},
		trouble{"a coefficient is 1e-9 or less in size, which solvers take for 0",
			func(i int) bool { return sizes[i].Min > 0 && sizes[i].Min <= tinyValue }},
		trouble{"a right-hand side is above 1e9 in size; use larger units",
			func(i int) bool { return magnitudesOf(d.RowLower[i], d.RowUpper[i]).Max > hugeValue }})
}

func (m *Model) hasHugeBigM(row int) bool {
	columns, values := m.data.Row(row)
	for i, column := range columns {
		if math.Abs(values[i]) >= hugeBigM && m.data.Kind[column].IsInteger() {
			return true
		}
	}
	return false
}
