// Package mpsfile reads and writes models in the MPS format.
//
// [Read] takes fixed and free MPS alike. [Write] gives free MPS that HiGHS,
// GLPK, CBC and lp_solve read as the same model, with every number exact.
package mpsfile

import (
	"io"
	"math"
	"strconv"

	"example.com/milp/model"
	"example.com/milp/model/internal/portable"
	"example.com/milp/model/internal/textio"
)

// Options changes how a model is written. The zero value suits most readers.
type Options struct {
	// Minimize writes a maximisation as the minimisation of its negated objective.
	// glpsol refuses the OBJSENSE section that is written otherwise, and cbc ignores it.
	Minimize bool
	// Comment is text for the head of the file. It may have several lines.
	Comment string
}

func writingRules(m *model.Model) portable.Dialect {
	reserved := isReserved
	if m.NumSets() > 0 {
		reserved = func(name []byte) bool { return isReserved(name) || string(name) == "s1" || string(name) == "s2" }
	}
	return portable.Dialect{
		Spelling: portable.Spelling{Punctuation: "!#$%&()*+,-./:;<=>?@[]^{|}~", Reserved: reserved, Prefix: '_'},
		// A range is a size, so it can express neither crossed bounds nor a width that overflows.
		MustSplit: func(lower, upper float64) bool { return lower > upper || upper-lower >= model.InfiniteBound },
	}
}

// isReserved reports whether some reader would take a name for a comment, a sign, a section or a set.
func isReserved(name []byte) bool {
	switch string(name) {
	case "name", "objsense", "objname", "rows", "columns", "rhs", "ranges", "bounds", "endata", "rng", "bnd", "marker",
		"free", "qsection", "qmatrix", "qcmatrix", "quadobj", "csection", "sos", "sets", "indicators":
		return true
	}
	return name[0] == '$' || name[0] == '*' || name[0] == '+' || name[0] == '-'
}

// Write writes m as free MPS. Equal models give equal bytes.
//
// Variables and rows keep their order. Names are made safe and distinct; see [Names]. An objective
// constant becomes a last variable fixed at 1, because readers disagree on its sign. Start values are not written.
func Write(w io.Writer, m *model.Model, options Options) error {
	p, err := portable.Rewrite(m, writingRules(m), options.Minimize)
	if err != nil {
		return err
	}
	out := writer{textio.NewOutput(w), p}
	out.Lines(portable.Comment("*", options.Comment))
	out.heading()
	out.rows()
	out.columns()
	out.rightHandSides()
	out.bounds()
	out.sets()
	out.indicators()
	out.Line("ENDATA")
	return out.Flush()
}

// Names returns the names that [Write] gives the variables and rows, in the file's order. That is the
// model's order, but for the variable of an objective constant and for the rare row that is written
// as two: one whose bounds cross or lie 1e20 apart, or that has two bounds and an indicator.
// Both lists are nil if the model has a mistake.
func Names(m *model.Model) (columns, rows []string) {
	p, err := portable.Rewrite(m, writingRules(m), false)
	if err != nil {
		return nil, nil
	}
	list := func(names *portable.Names, count int) []string {
		texts := make([]string, count)
		for index := range texts {
			texts[index] = string(names.At(index))
		}
		return texts
	}
	return list(p.Columns, len(p.Kind)), list(p.Rows, len(p.RowLower))
}

// writer puts each field where fixed MPS has it, as far as the names' lengths allow.
type writer struct {
	*textio.Output
	p *portable.Model
}

func (w writer) heading() {
	if w.p.Negated {
		w.Line("* The objective is negated: the model's maximum is minus this file's minimum.")
	}
	// Without the word FREE, cbc guesses at the layout line by line.
	w.Line("NAME          " + w.p.Name + " FREE")
	if w.p.Sense == model.Maximize {
		w.Line("OBJSENSE")
		w.Line("    MAX")
	}
}

// rowForm is a row's bounds as MPS states them.
type rowForm struct {
	code       string
	rhs, width float64
}

func (w writer) form(row int) rowForm {
	lower, upper := w.p.RowLower[row], w.p.RowUpper[row]
	switch width := upper - lower; {
	case lower == upper:
		return rowForm{" E  ", lower, 0}
	case math.IsInf(lower, 0) && math.IsInf(upper, 0):
		return rowForm{" N  ", 0, 0}
	case math.IsInf(lower, 0):
		return rowForm{" L  ", upper, 0}
	case math.IsInf(upper, 0):
		return rowForm{" G  ", lower, 0}
	case math.Abs(lower) <= math.Abs(upper):
		// Stating the smaller bound confines any rounding to the last digit of the larger.
		return rowForm{" G  ", lower, width}
	default:
		return rowForm{" L  ", upper, width}
	}
}

func (w writer) rows() {
	w.Line("ROWS")
	w.Line(" N  " + string(w.p.ObjectiveName()))
	for row := range w.p.RowLower {
		w.Text(w.form(row).code)
		w.Name(w.p.Rows.At(row))
		w.Line("")
	}
}

func (w writer) entry(code string, first, second []byte, value float64) {
	w.Text(code)
	w.Name(first)
	w.Tab(fieldStarts[2])
	w.Name(second)
	w.Tab(fieldStarts[3])
	w.Number(value)
	w.Line("")
}

const noCode = "    "

func (w writer) columns() {
	w.Line("COLUMNS")
	byColumn := matrix{w.p.RowStart, w.p.Column, w.p.Value}.transposed(len(w.p.Kind))
	integer := false
	for column, cost := range w.p.Cost {
		if integer != (w.p.Kind[column] == model.KindInteger) {
			integer = !integer
			w.marker(integer)
		}
		name, start, end := w.p.Columns.At(column), byColumn.start[column], byColumn.start[column+1]
		if cost != 0 || start == end {
			w.entry(noCode, name, w.p.ObjectiveName(), cost)
		}
		for at := start; at < end; at++ {
			w.entry(noCode, name, w.p.Rows.At(int(byColumn.index[at])), byColumn.value[at])
		}
	}
	if integer {
		w.marker(false)
	}
}

func (w writer) marker(integer bool) {
	w.Text("    MARKER    'MARKER'                 ")
	if integer {
		w.Line("'INTORG'")
	} else {
		w.Line("'INTEND'")
	}
}

func (w writer) rightHandSides() {
	w.Line("RHS")
	var ranged []int
	for row := range w.p.RowLower {
		form := w.form(row)
		if form.rhs != 0 {
			w.entry(noCode, []byte("RHS"), w.p.Rows.At(row), form.rhs)
		}
		if form.width != 0 {
			ranged = append(ranged, row)
		}
	}
	if len(ranged) > 0 {
		w.Line("RANGES")
	}
	for _, row := range ranged {
		w.entry(noCode, []byte("RNG"), w.p.Rows.At(row), w.form(row).width)
	}
}

func (w writer) bounds() {
	w.Line("BOUNDS")
	for column := range w.p.Kind {
		w.domain(w.p.Columns.At(column), w.p.Domain(column))
	}
}

// domain leaves nothing to the defaults on which readers differ: the upper
// bound of an integer, and the lower bound that goes with a negative upper one.
func (w writer) domain(name []byte, d model.Domain) {
	set := []byte("BND")
	switch noLower, noUpper := math.IsInf(d.Lower, 0), math.IsInf(d.Upper, 0); {
	case d == model.Binary():
		w.flag(" BV ", name)
	case d.Kind == model.KindSemiContinuous:
		w.lower(name, d)
		w.entry(" SC ", set, name, d.Upper)
	case d.Kind == model.KindSemiInteger:
		w.lower(name, d)
		w.entry(" SI ", set, name, d.Upper)
	case d.Lower == d.Upper:
		w.entry(" FX ", set, name, d.Lower)
	case noLower && noUpper:
		w.flag(" FR ", name)
	case noUpper:
		w.lower(name, d)
		if d.Kind == model.KindInteger {
			w.flag(" PL ", name)
		}
	case d.Lower == 0:
		w.entry(" UP ", set, name, d.Upper)
		w.lower(name, d)
	default:
		w.lower(name, d)
		w.entry(" UP ", set, name, d.Upper)
	}
}

func (w writer) lower(name []byte, d model.Domain) {
	switch {
	case math.IsInf(d.Lower, 0):
		w.flag(" MI ", name)
	case d.Lower != 0 || d.Upper < 0:
		w.entry(" LO ", []byte("BND"), name, d.Lower)
	}
}

// flag writes a bound that has no value.
func (w writer) flag(code string, name []byte) {
	w.Text(code)
	w.Text("BND       ")
	w.Name(name)
	w.Line("")
}

func (w writer) sets() {
	if len(w.p.Sets) > 0 {
		w.Line("SOS")
	}
	for index, set := range w.p.Sets {
		w.Line(" S" + strconv.Itoa(set.Type) + " " + string(w.p.SetNames.At(index)))
		for i, column := range set.Columns {
			w.Text(noCode)
			w.Name(w.p.Columns.At(int(column)))
			w.Tab(fieldStarts[2])
			w.Number(set.Weights[i])
			w.Line("")
		}
	}
}

func (w writer) indicators() {
	if len(w.p.Indicators) > 0 {
		w.Line("INDICATORS")
	}
	for _, i := range w.p.Indicators {
		w.entry(" IF ", w.p.Rows.At(int(i.Row)), w.p.Columns.At(int(i.Column)), i.Value)
	}
}
