// Package lpfile reads and writes models in the LP format of CPLEX, which HiGHS, GLPK,
// CBC, SCIP and Gurobi also read. It can write lp_solve's unrelated LP format too.
package lpfile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"example.com/milp/model"
	"example.com/milp/model/internal/portable"
	"example.com/milp/model/internal/textio"
)

// ErrNoIndicators means that a model with an indicator was to be written for lp_solve.
var ErrNoIndicators = errors.New("lp_solve's format has no indicators; --reformulate writes big-M rows instead")

// Options changes how a model is written. The zero value gives the CPLEX format.
type Options struct {
	// Minimize writes a maximisation as the minimisation of its negated objective.
	Minimize bool
	// LPSolve writes lp_solve's own format, which [Read] does not read.
	LPSolve bool
	// Compact leaves out the zero terms that keep the variables in order. The
	// file is easier on the eye, but its readers number the variables differently.
	Compact bool
	// Comment is text for the head of the file. It may have several lines.
	Comment string
}

// Write writes m as an LP file with every number exact. Equal models give equal bytes.
//
// Names are made safe and distinct. Since glpsol reads neither, an objective constant becomes a last
// variable fixed at 1, and a ranged row becomes two, ending in "_lo" and "_up". Readers number variables
// as they meet them, so the objective lists as many with coefficient 0 as it takes to keep their order.
// Start values are not written.
func Write(w io.Writer, m *model.Model, options Options) error {
	dialect, write := cplexDialect(), (*writer).cplex
	if options.LPSolve {
		dialect, write = lpSolveDialect(), (*writer).lpSolve
	}
	p, err := portable.Rewrite(m, dialect, options.Minimize)
	if err != nil {
		return err
	}
	if options.LPSolve && len(p.Indicators) > 0 {
		return fmt.Errorf("row %s: %w", p.Rows.At(int(p.Indicators[0].Row)), ErrNoIndicators)
	}
	out := &writer{Output: textio.NewOutput(w), p: p, compact: options.Compact, comment: options.Comment}
	write(out)
	return out.Flush()
}

func cplexDialect() portable.Dialect {
	return portable.Dialect{
		Spelling: portable.Spelling{
			Punctuation: "!#$%&(),.?@{}~",
			Replace:     map[byte]byte{'[': '(', ']': ')'},
			Reserved:    isReserved,
			Prefix:      '_',
		},
		MustSplit: func(_, _ float64) bool { return true },
	}
}

// isReserved reports whether some reader would take a name for a number or a keyword.
func isReserved(name []byte) bool {
	switch string(name) {
	case "free", "subject", "such", "lazy", "user", "s1", "s2":
		return true
	}
	exponent := len(name) > 1 && name[0] == 'e' && isDigit(name[1])
	return isDigit(name[0]) || name[0] == '.' || exponent || oneWordSection(name) != noSection ||
		bytes.HasPrefix(name, []byte("inf")) || bytes.HasPrefix(name, []byte("nan"))
}

const (
	lineWidth        = 100
	usualNumberWidth = 8
	negatedNote      = "The objective is negated: the model's maximum is minus this file's minimum."
)

type writer struct {
	*textio.Output
	p       *portable.Model
	compact bool
	comment string
	terms   []term
}

type term struct {
	column int32
	value  float64
}

func (w *writer) cplex() {
	w.Line(`\` + nameComment + " " + w.p.Name)
	w.Lines(portable.Comment(`\`, w.comment))
	if w.p.Negated {
		w.Line(`\ ` + negatedNote)
	}
	objective, padded := w.objectiveTerms()
	if padded {
		w.Line(`\ Terms with coefficient 0 in the objective only declare variables, in their order.`)
	}
	if w.p.Sense == model.Maximize {
		w.Line("Maximize")
	} else {
		w.Line("Minimize")
	}
	w.label(w.p.ObjectiveName())
	w.sum(objective)
	w.Line("")
	w.Line("Subject To")
	for row := range w.p.RowLower {
		w.row(row)
		w.Line("")
	}
	w.bounds()
	isBinary := func(d model.Domain) bool { return d == model.Binary() }
	w.list("Binaries", "", "", isBinary)
	w.list("Generals", "", "", func(d model.Domain) bool { return d.Kind.IsInteger() && !isBinary(d) })
	w.list("Semi-continuous", "", "", func(d model.Domain) bool { return d.Kind.IsSemi() })
	if len(w.p.Sets) > 0 {
		w.Line("SOS")
	}
	for index, set := range w.p.Sets {
		w.label(w.p.SetNames.At(index))
		w.Text(" S" + strconv.Itoa(set.Type) + "::")
		w.members(set, "")
		w.Line("")
	}
	w.Line("End")
}

func (w *writer) members(set model.SOS, separator string) {
	for i, column := range set.Columns {
		if i > 0 {
			w.Text(separator)
		}
		name := w.p.Columns.At(int(column))
		w.wrap(len(name) + usualNumberWidth)
		w.Text(" ")
		w.Name(name)
		w.compare(":", set.Weights[i])
	}
}

// objectiveTerms lists the variables with a cost, and those that the rows would not bring up in order.
func (w *writer) objectiveTerms() (terms []term, padded bool) {
	const never = math.MaxInt32
	firstRow := slices.Repeat([]int32{never}, len(w.p.Cost))
	for row := range slices.Backward(w.p.RowLower) {
		columns, _ := w.p.Row(row)
		for _, column := range columns {
			firstRow[column] = int32(row)
		}
	}
	listed := len(w.p.Cost)
	for next := int32(never - 1); listed > 1 && w.p.Cost[listed-1] == 0 && firstRow[listed-1] <= next; listed-- {
		next = firstRow[listed-1]
	}
	for _, indicator := range w.p.Indicators { // it stands before its row's terms
		listed = max(listed, int(indicator.Column)+1)
	}
	for column, cost := range w.p.Cost[:listed] {
		if cost != 0 || !w.compact || firstRow[column] == never {
			terms, padded = append(terms, term{int32(column), cost}), padded || cost == 0
		}
	}
	if len(terms) == 0 {
		terms = append(terms, term{})
	}
	return terms, padded
}

func (w *writer) label(name []byte) {
	w.Text(" ")
	w.Name(name)
	w.Text(":")
}

// wrap starts a new line if the present one has no room for width more.
func (w *writer) wrap(width int) {
	const indent = "  "
	if w.Width()+width > lineWidth && w.Width() > len(indent) {
		w.Line("")
		w.Text(indent)
	}
}

func (w *writer) sum(terms []term) {
	for i, t := range terms {
		name := w.p.Columns.At(int(t.column))
		w.wrap(len(name) + usualNumberWidth)
		switch {
		case t.value < 0:
			w.Text(" - ")
		case i > 0:
			w.Text(" + ")
		default:
			w.Text(" ")
		}
		if size := math.Abs(t.value); size != 1 {
			w.Number(size)
			w.Text(" ")
		}
		w.Name(name)
	}
}

// row writes a row that is not ranged, with its terms in the variables' order so that a round trip changes nothing.
func (w *writer) row(row int) {
	columns, values := w.p.Row(row)
	w.terms = w.terms[:0]
	for i, column := range columns {
		w.terms = append(w.terms, term{column, values[i]})
	}
	if len(columns) == 0 {
		w.terms = append(w.terms, term{})
	}
	if !slices.IsSorted(columns) {
		slices.SortFunc(w.terms, func(a, b term) int { return cmp.Compare(a.column, b.column) })
	}
	w.label(w.p.Rows.At(row))
	if indicator, conditional := w.p.IndicatorOf(row); conditional {
		w.Text(" ")
		w.Name(w.p.Columns.At(int(indicator.Column)))
		w.compare(" = ", indicator.Value)
		w.Text(" ->")
	}
	w.sum(w.terms)
	switch lower, upper := w.p.RowLower[row], w.p.RowUpper[row]; {
	case lower == upper:
		w.compare(" = ", lower)
	case math.IsInf(upper, 0):
		w.compare(" >= ", lower)
	default:
		w.compare(" <= ", upper)
	}
}

func (w *writer) compare(operator string, value float64) {
	w.Text(operator)
	w.Number(value)
}

// between writes both bounds of a variable.
func (w *writer) between(name []byte, d model.Domain) {
	w.Number(d.Lower)
	w.Text(" <= ")
	w.Name(name)
	w.compare(" <= ", d.Upper)
}

func (w *writer) bounds() {
	started := false
	for column := range w.p.Kind {
		d := w.p.Domain(column)
		if d == model.Binary() || d.Lower == 0 && math.IsInf(d.Upper, 0) {
			continue
		}
		if !started {
			w.Line("Bounds")
			started = true
		}
		w.Text(" ")
		w.bound(w.p.Columns.At(column), d)
		w.Line("")
	}
}

func (w *writer) bound(name []byte, d model.Domain) {
	switch noLower, noUpper := math.IsInf(d.Lower, 0), math.IsInf(d.Upper, 0); {
	case noLower && noUpper:
		w.Name(name)
		w.Text(" free")
	case noLower:
		w.Text("-inf <= ")
		w.Name(name)
		w.compare(" <= ", d.Upper)
	case noUpper:
		w.Name(name)
		w.compare(" >= ", d.Lower)
	case d.Lower == d.Upper:
		w.Name(name)
		w.compare(" = ", d.Lower)
	default:
		w.between(name, d)
	}
}

// list writes the variables whose domain passes a test under a heading, or nothing if there are none.
func (w *writer) list(heading, separator, end string, belongs func(model.Domain) bool) {
	started := false
	for column := range w.p.Kind {
		if !belongs(w.p.Domain(column)) {
			continue
		}
		name := w.p.Columns.At(column)
		if started {
			w.Text(separator)
		} else {
			w.Line(heading)
		}
		started = true
		if w.Width() > 0 && w.Width()+len(name) >= lineWidth {
			w.Line("")
		}
		w.Text(" ")
		w.Name(name)
	}
	if started {
		w.Line(end)
	}
}
