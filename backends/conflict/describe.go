package conflict

import (
	"fmt"
	"math"
	"strings"

	"example.com/milp/model"
)

// shown is how many variables of a row or a set are named.
const shown = 8

func rowText(m *model.Model, row int) string {
	a := m.Arrays()
	if indicator, conditional := a.IndicatorOf(row); conditional {
		name := m.VarName(m.VarAt(int(indicator.Column)))
		return fmt.Sprintf("%s = %v -> %s", name, indicator.Value, comparisonText(m, row))
	}
	return comparisonText(m, row)
}

func setText(m *model.Model, index int) string {
	set := m.Arrays().Sets[index]
	var names []string
	for _, column := range set.Columns[:min(shown, len(set.Columns))] {
		names = append(names, m.VarName(m.VarAt(int(column))))
	}
	if hidden := len(set.Columns) - shown; hidden > 0 {
		names = append(names, fmt.Sprintf("(%d more)", hidden))
	}
	return fmt.Sprintf("SOS%d(%s)", set.Type, strings.Join(names, ", "))
}

func comparisonText(m *model.Model, row int) string {
	sum := sumText(m, row)
	switch lower, upper := m.RowBounds(row); {
	case lower == upper:
		return fmt.Sprintf("%s = %v", sum, upper)
	case math.IsInf(lower, 0):
		return fmt.Sprintf("%s <= %v", sum, upper)
	case math.IsInf(upper, 0):
		return fmt.Sprintf("%s >= %v", sum, lower)
	default:
		return fmt.Sprintf("%v <= %s <= %v", lower, sum, upper)
	}
}

func sumText(m *model.Model, row int) string {
	a := m.Arrays()
	columns, coefficients := a.Row(row)
	if len(columns) == 0 {
		return "0"
	}
	var text strings.Builder
	for i, coefficient := range coefficients[:min(shown, len(columns))] {
		if coefficient < 0 {
			text.WriteString(" - ")
		} else if i > 0 {
			text.WriteString(" + ")
		}
		if size := math.Abs(coefficient); size != 1 {
			fmt.Fprintf(&text, "%v ", size)
		}
		text.WriteString(m.VarName(m.VarAt(int(columns[i]))))
	}
	if hidden := len(columns) - shown; hidden > 0 {
		fmt.Fprintf(&text, " + (%d more)", hidden)
	}
	return strings.TrimSpace(text.String())
}
