// Package portable rewrites a model into an equivalent one that other programs' readers agree on.
package portable

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sync"

	"example.com/milp/model"
)

// Dialect is what a file format needs of a model.
type Dialect struct {
	Spelling
	// MustSplit reports whether a row with two different finite bounds has to become two rows.
	MustSplit func(lower, upper float64) bool
}

// Model is a model ready to be written. It has at least one variable and no objective constant.
type Model struct {
	model.Arrays
	// Negated says that the objective was a maximisation, and has changed sign.
	Negated bool
	// Columns names the variables. Rows names the rows and, after them, the objective.
	Columns, Rows *Names
	SetNames      *Names
}

// ObjectiveName returns the name of the objective.
func (p *Model) ObjectiveName() []byte { return p.Rows.At(len(p.RowLower)) }

// Rewrite prepares m for a dialect, leaving m as it is. With minimize, a maximisation is negated.
func Rewrite(m *model.Model, dialect Dialect, minimize bool) (*Model, error) {
	if err := m.Err(); err != nil {
		return nil, err
	}
	p := &Model{Arrays: m.Arrays()}
	if p.Constant != 0 || m.NumVars() == 0 {
		p.Cost, p.Kind = append(p.Cost, p.Constant), append(p.Kind, model.KindContinuous)
		p.Lower, p.Upper, p.Constant = append(p.Lower, 1), append(p.Upper, 1), 0
	}
	if minimize && p.Sense == model.Maximize {
		p.negate()
	}
	if err := p.keepLogic(m, dialect); err != nil {
		return nil, err
	}
	appendRowName := p.splitRows(dialect.MustSplit, m.AppendRowName)
	p.Name = string(newSpeller(dialect.Spelling).spell([]byte(cmp.Or(p.Name, "unnamed"))))
	var group sync.WaitGroup
	group.Go(func() {
		p.Columns = newSpeller(dialect.Spelling).distinct(len(p.Kind),
			withLast(m.AppendVarName, m.NumVars(), "objective_constant"))
	})
	p.Rows = newSpeller(dialect.Spelling).distinct(len(p.RowLower)+1,
		withLast(appendRowName, len(p.RowLower), "objective"))
	group.Wait()
	return p, nil
}

// keepLogic names the sets, and leaves out the sets without members and the indicators of rows without bounds.
func (p *Model) keepLogic(m *model.Model, dialect Dialect) error {
	sets, indicators := p.Sets, p.Indicators
	p.Sets, p.Indicators = nil, nil
	for _, i := range indicators {
		if math.IsInf(p.RowLower[i.Row], 0) && math.IsInf(p.RowUpper[i.Row], 0) {
			continue
		}
		if v := m.VarAt(int(i.Column)); !m.Domain(v).IsBinary() {
			return fmt.Errorf("row %s: the condition on %s is no longer binary", m.RowName(int(i.Row)), m.VarName(v))
		}
		p.Indicators = append(p.Indicators, i)
	}
	var names []string
	for index, set := range sets {
		if len(set.Columns) > 0 {
			p.Sets, names = append(p.Sets, set), append(names, m.SetAt(index).Name())
		}
	}
	p.SetNames = newSpeller(dialect.Spelling).distinct(len(names),
		func(dst []byte, index int) []byte { return append(dst, names[index]...) })
	return nil
}

type namer = func(dst []byte, index int) []byte

func withLast(appendName namer, last int, name string) namer {
	return func(dst []byte, index int) []byte {
		if index == last {
			return append(dst, name...)
		}
		return appendName(dst, index)
	}
}

func (p *Model) negate() {
	p.Sense, p.Negated, p.Cost = model.Minimize, true, slices.Clone(p.Cost)
	for index, cost := range p.Cost {
		p.Cost[index] = -cost
	}
}

// IsRanged reports whether a row has two different finite bounds.
func IsRanged(lower, upper float64) bool {
	return lower != upper && !math.IsInf(lower, 0) && !math.IsInf(upper, 0)
}

// splitRows puts two rows in place of each that must be split, and returns the names of the new rows.
func (p *Model) splitRows(mustSplit func(lower, upper float64) bool, appendName namer) namer {
	whole, needed := p.Arrays, false
	splits := func(row int) bool {
		lower, upper := whole.RowLower[row], whole.RowUpper[row]
		if !IsRanged(lower, upper) {
			return false
		}
		_, conditional := whole.IndicatorOf(row) // no reader takes a range on such a row
		return conditional || mustSplit(lower, upper)
	}
	for row := range whole.RowLower {
		needed = needed || splits(row)
	}
	if !needed {
		return appendName
	}
	type origin struct {
		row    int
		suffix string
	}
	var origins []origin
	p.RowLower, p.RowUpper, p.RowStart, p.Column, p.Value, p.Indicators = nil, nil, []int32{0}, nil, nil, nil
	add := func(row int, suffix string, lower, upper float64) {
		if indicator, conditional := whole.IndicatorOf(row); conditional {
			indicator.Row = int32(len(origins))
			p.Indicators = append(p.Indicators, indicator)
		}
		columns, values := whole.Row(row)
		p.Column, p.Value = append(p.Column, columns...), append(p.Value, values...)
		p.RowLower, p.RowUpper = append(p.RowLower, lower), append(p.RowUpper, upper)
		p.RowStart, origins = append(p.RowStart, int32(len(p.Column))), append(origins, origin{row, suffix})
	}
	for row, lower := range whole.RowLower {
		if upper := whole.RowUpper[row]; splits(row) {
			add(row, "_lo", lower, math.Inf(1))
			add(row, "_up", math.Inf(-1), upper)
		} else {
			add(row, "", lower, upper)
		}
	}
	return func(dst []byte, index int) []byte {
		return append(appendName(dst, origins[index].row), origins[index].suffix...)
	}
}

// KindOf combines two properties that files declare apart.
func KindOf(integer, semi bool) model.Kind {
	switch {
	case integer && semi:
		return model.KindSemiInteger
	case integer:
		return model.KindInteger
	case semi:
		return model.KindSemiContinuous
	}
	return model.KindContinuous
}
