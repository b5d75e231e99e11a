package model

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// String returns the name that v has in the model that made it, so it counts as reading that model.
// A Var does not keep its name alive: once the model, its clones, its families and its solutions
// are all out of reach, it may print as "var#" and its index.
func (v Var) String() string {
	if v.owner == 0 {
		return "var#none"
	}
	names := namesOf(v.owner)
	if names == nil {
		return "var#" + strconv.Itoa(v.Index())
	}
	return string(names.appendName(nil, v.Index()))
}

// String returns e as in "3 x - y(2) + 5", with the terms of a repeated variable merged.
func (e Expr) String() string { return e.format(Var.String) }

// String returns the sum so far, as [Expr.String] does.
func (b *Builder) String() string { return toExpr(b).String() }

// String returns c as in "x + 2 y <= 5", with the constant on the side of the bounds.
func (c Constraint) String() string { return c.format(Var.String) }

// String returns the row as in "capacity(2): x + 2 y <= 5", or "cold: on = 0 -> heat <= 0" if it has
// an indicator. Several rows take a line each.
func (r Row) String() string {
	lines := make([]string, r.count)
	for i := range lines {
		m, row := r.model, r.first+i
		lines[i] = m.RowName(row) + ": "
		if indicator, conditional := m.data.IndicatorOf(row); conditional {
			lines[i] += fmt.Sprintf("%s = %v -> ", m.varName(int(indicator.Column)), indicator.Value)
		}
		lines[i] += m.RowExpr(row).Between(m.RowBounds(row)).format(m.VarName)
	}
	return strings.Join(lines, "\n")
}

// String returns the set as in "mode: SOS1(low, high)".
func (s Set) String() string {
	if s.model == nil {
		return ""
	}
	set := s.model.data.Sets[s.index]
	names := make([]string, len(set.Columns))
	for i, column := range set.Columns {
		names[i] = s.model.varName(int(column))
	}
	return fmt.Sprintf("%s: SOS%d(%s)", s.Name(), set.Type, strings.Join(names, ", "))
}

// String returns the whole model, with a line for the objective and for each row, set and variable.
func (m *Model) String() string {
	lines := []string{m.Sense().String() + " " + m.Objective().format(m.VarName)}
	for row := range m.NumRows() {
		lines = append(lines, m.RowAt(row).String())
	}
	for index := range m.NumSets() {
		lines = append(lines, m.SetAt(index).String())
	}
	for index, kind := range m.data.Kind {
		lines = append(lines, fmt.Sprintf("%s %v in [%s, %s]", m.varName(index), kind,
			formatNumber(m.data.Lower[index]), formatNumber(m.data.Upper[index])))
	}
	return strings.Join(lines, "\n")
}

func (c Constraint) format(name func(Var) string) string {
	sum := Expr{terms: c.expr.terms}.format(name)
	switch lower, upper := c.bounds.lower-c.expr.constant, c.bounds.upper-c.expr.constant; {
	case lower == upper:
		return sum + " = " + formatNumber(upper)
	case math.IsInf(lower, -1):
		return sum + " <= " + formatNumber(upper)
	case math.IsInf(upper, 1):
		return sum + " >= " + formatNumber(lower)
	default:
		return formatNumber(lower) + " <= " + sum + " <= " + formatNumber(upper)
	}
}

func (e Expr) format(name func(Var) string) string {
	totals := make(map[Var]float64, len(e.terms))
	for _, t := range e.terms {
		totals[t.variable] += t.coefficient
	}
	var text []byte
	for _, t := range e.terms {
		if total := totals[t.variable]; total != 0 {
			text = appendSign(text, total)
			if size := math.Abs(total); size != 1 {
				text = append(text, formatNumber(size)+" "...)
			}
			text = append(text, name(t.variable)...)
			delete(totals, t.variable)
		}
	}
	if e.constant != 0 || len(text) == 0 {
		text = append(appendSign(text, e.constant), formatNumber(math.Abs(e.constant))...)
	}
	return string(text)
}

func appendSign(text []byte, value float64) []byte {
	switch first := len(text) == 0; {
	case value < 0 && first:
		return append(text, '-')
	case value < 0:
		return append(text, " - "...)
	case first:
		return text
	}
	return append(text, " + "...)
}

// formatNumber is exact, and uses an exponent only where digits would be hard to count.
func formatNumber(value float64) string {
	const firstWithExponent = 1e9
	switch size := math.Abs(value); {
	case size == 0:
		return "0"
	case size >= 1 && size < firstWithExponent:
		return strconv.FormatFloat(value, 'f', -1, 64)
	}
	return strconv.FormatFloat(value, 'g', -1, 64)
}
