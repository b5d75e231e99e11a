package mpsfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"example.com/milp/model"
	"example.com/milp/model/internal/dialect"
	"example.com/milp/model/internal/nameset"
	"example.com/milp/model/internal/portable"
	"example.com/milp/model/internal/textio"
)

// Read reads a model in fixed or free MPS. An error gives the line's number and text.
//
// Where programs differ, Read follows the most common custom:
//   - The first N row is the objective, unless OBJNAME names another. Its right-hand side is minus
//     the objective constant. Other N rows are kept, as rows without bounds.
//   - A column between integer markers that has no entry in BOUNDS is binary.
//   - A negative upper bound on a column with no stated lower bound makes that minus infinity.
//   - An SC bound makes a column semi-continuous, even between markers; SI makes it semi-integer.
//   - A bound of 1e20 or beyond is no bound.
//
// A file whose comments show that it comes from a program with other customs is read by those;
// [ReadDialect] says when. The text may be UTF-8, UTF-16 or UTF-32, with any line ends.
//
// Special ordered sets come from a section SOS or from markers, and indicators from a section INDICATORS.
// Quadratic terms and second RHS, RANGES or BOUNDS sets are refused.
// The limits are 2 GiB of text, 64 MiB a line, 1,024 bytes a name, and 50 million variables or rows.
func Read(r io.Reader) (*model.Model, error) {
	m, _, err := ReadDialect(r, "")
	return m, err
}

// ReadDialect is [Read] for a file in the dialect of cbc, cplex, glpk, gurobi, highs, lp_solve or scip,
// or of an unknown program if the name is empty. The warnings say what was guessed.
func ReadDialect(r io.Reader, name string) (m *model.Model, warnings []string, err error) {
	d, err := dialect.Named(name)
	if err != nil {
		return nil, nil, err
	}
	text, _, err := textio.ReadText(r, nil)
	if err != nil {
		return nil, nil, err
	}
	lines := textio.NewLines(text)
	in := reader{dialect: d, objective: noRow, seen: map[string]bool{}}
	for line, ok := lines.Next(); ok; line, ok = lines.Next() {
		if err := in.line(line); err != nil {
			return nil, nil, lines.Locate(err, 0)
		}
	}
	if lines.Err() != nil || in.section != "ENDATA" {
		return nil, nil, lines.Locate(errors.New("the file ends without ENDATA, so it may be cut short"), 0)
	}
	warnings = in.warnings()
	m, err = in.model()
	if err != nil {
		return nil, nil, err
	}
	if in.hasPriorities {
		warnings = append(warnings, "the branching priorities of the special ordered sets were ignored")
	}
	return m, append(warnings, in.sets.AddTo(m)...), nil
}

type reader struct {
	dialect dialect.Dialect
	// wasMaximized says that lp_solve's comment calls the model a maximisation.
	wasMaximized bool
	// markedSC is the first column between integer markers that has an SC bound.
	markedSC string

	section string
	seen    map[string]bool
	// data reads a line of the section. If it fails, it has changed nothing.
	data   func(fields [][]byte) error
	fields [maxFields][]byte
	// spaced says that a name with a space has been met, so the file is in the fixed layout.
	spaced  bool
	setName []byte

	arrays   model.Arrays
	byColumn matrix

	rowNames      nameset.Set
	rows          []row
	objective     int // its place in rows
	objectiveName string

	columnNames nameset.Set
	stated      []statedBounds
	inMarkers   bool
	nextBound   int // the column likely to come next in BOUNDS

	sets          portable.Sets
	inSet         bool // between the markers of a set
	hasPriorities bool
	indent        int // of the line, in SOS
}

const noRow = -1

func (r *reader) line(line []byte) error {
	if len(line) > 0 && line[0] == '*' {
		r.readComment(line[1:])
		return nil
	}
	fields := splitFree(r.fields[:0], line)
	if len(fields) == 0 {
		return nil
	}
	if len(fields) == 1 || !isBlank(line[0]) {
		if isHeader, err := r.header(fields); isHeader {
			return err
		}
	}
	if r.data == nil {
		return fmt.Errorf("expected a section such as NAME or ROWS, found %s", textio.Quote(fields[0]))
	}
	if r.section == "SOS" {
		r.indent = len(line) - len(bytes.TrimLeft(line, " "))
	}
	return r.dataLine(line, fields)
}

// dataLine tries the layout that the file has kept so far, and then the other.
func (r *reader) dataLine(line []byte, words [][]byte) error {
	if r.spaced {
		if fields, ok := splitFixed(make([][]byte, 0, maxFields), line); ok && r.data(fields) == nil {
			return nil
		}
	}
	err := r.data(words)
	if err == nil {
		return nil
	}
	if uncommented := withoutComment(words); len(uncommented) < len(words) && r.data(uncommented) == nil {
		return nil
	}
	fields, ok := splitFixed(nil, line)
	if !ok || len(fields) == len(words) {
		return err
	}
	fixedErr := r.data(fields)
	if fixedErr != nil && !r.spaced {
		return err
	}
	r.spaced = true
	return fixedErr
}

// unsupported says what a section that cannot be read would hold.
func unsupported(section string) string {
	switch section {
	case "QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX":
		return "quadratic terms"
	case "SETS", "REFROW":
		return "special ordered sets in this form"
	case "CSECTION":
		return "cones"
	case "GENCONS", "PWLOBJ", "PWLNAM", "PWLCON":
		return "general and piecewise-linear constraints"
	case "LAZYCONS", "USERCUTS", "DELAYEDROWS", "MODELCUTS":
		return "lazy constraints and user cuts"
	}
	return ""
}

// header starts a section, if the line is the header of one.
func (r *reader) header(fields [][]byte) (isHeader bool, err error) {
	word, rest := strings.ToUpper(string(fields[0])), fields[1:]
	// Free MPS need not indent its data, but a line of data that starts with a name has three fields.
	if what := unsupported(word); what != "" && (len(rest) < 2 || word == "CSECTION") {
		return true, fmt.Errorf("section %s: %s are not supported", word, what)
	}
	if r.section == "ENDATA" {
		return true, nil
	}
	data, takesValue := r.sectionReader(word)
	switch {
	case data == nil && len(rest) == 0 && r.section != "OBJSENSE" && r.section != "OBJNAME" && r.section != "SOS":
		return true, fmt.Errorf("unknown section %s", textio.Quote(fields[0]))
	case data == nil, len(rest) > 0 && !takesValue, len(rest) > 1 && r.seen["COLUMNS"]:
		return false, nil
	}
	if err := r.checkOrder(word); err != nil {
		return true, err
	}
	r.section, r.data, r.setName, r.seen[word] = word, data, nil, true
	switch {
	case len(rest) == 0:
		return true, nil
	case word == "NAME":
		r.arrays.Name = string(rest[0])
		return true, nil
	}
	return true, data(rest)
}

// sectionReader returns what reads a section's lines, and whether its header may carry a value.
func (r *reader) sectionReader(section string) (data func([][]byte) error, takesValue bool) {
	switch section {
	case "NAME":
		return func(fields [][]byte) error {
			return fmt.Errorf("expected a section such as ROWS, found %s", textio.Quote(fields[0]))
		}, true
	case "OBJSENSE":
		return r.readSense, true
	case "OBJNAME":
		return r.readObjectiveName, true
	case "ROWS":
		return r.readRow, false
	case "COLUMNS":
		return r.readColumn, false
	case "RHS":
		return r.readRightHandSide, false
	case "RANGES":
		return r.readRange, false
	case "BOUNDS":
		return r.readBound, false
	case "SOS":
		return r.readSetLine, false
	case "INDICATORS":
		return r.readIndicator, false
	case "ENDATA":
		return func([][]byte) error { return nil }, false
	}
	return nil, false
}

func (r *reader) checkOrder(section string) error {
	needsRows := section != "NAME" && section != "OBJSENSE" && section != "OBJNAME" && section != "ROWS"
	switch {
	case r.seen[section]:
		return fmt.Errorf("section %s comes twice", section)
	case section == "OBJNAME" && r.seen["ROWS"]:
		return errors.New("section OBJNAME must come before ROWS")
	case section == "BOUNDS" && r.seen["INDICATORS"], section == "COLUMNS" && r.seen["SOS"]:
		return fmt.Errorf("section %s must come before SOS and INDICATORS", section)
	case needsRows && !r.seen["ROWS"]:
		return fmt.Errorf("section ROWS must come before %s", section)
	case needsRows && r.objectiveName != "" && r.objective == noRow:
		return fmt.Errorf("OBJNAME names %q, which is not an N row", r.objectiveName)
	}
	return nil
}

func (r *reader) readSense(fields [][]byte) error {
	text := bytes.Join(fields, []byte(" "))
	switch strings.ToUpper(string(text)) {
	case "MAX", "MAXIMIZE", "MAXIMISE":
		r.arrays.Sense = model.Maximize
	case "MIN", "MINIMIZE", "MINIMISE":
		r.arrays.Sense = model.Minimize
	default:
		return fmt.Errorf("expected MAX or MIN, found %s", textio.Quote(text))
	}
	return nil
}

func (r *reader) readObjectiveName(fields [][]byte) error {
	if len(fields) != 1 || r.objectiveName != "" {
		return errors.New("expected the name of one row")
	}
	r.objectiveName = string(fields[0])
	return nil
}

// model assembles what has been read.
func (r *reader) model() (*model.Model, error) {
	a := r.arrays
	a.RowLower, a.RowUpper = make([]float64, 0, len(r.rows)), make([]float64, 0, len(r.rows))
	for index, row := range r.rows {
		if index == r.objective {
			a.Constant = r.constant()
			continue
		}
		lower, upper := row.bounds()
		a.RowLower, a.RowUpper = append(a.RowLower, lower), append(a.RowUpper, upper)
	}
	r.byColumn.start = append(r.byColumn.start, int32(len(r.byColumn.index)))
	byRow := r.byColumn.transposed(len(a.RowLower))
	a.RowStart, a.Column, a.Value, r.byColumn = byRow.start, byRow.index, byRow.value, matrix{}
	slices.SortFunc(a.Indicators, func(a, b model.Indicator) int { return int(a.Row - b.Row) })
	m, err := model.FromArrays(a)
	if err != nil {
		return nil, err
	}
	for column := range m.NumVars() {
		m.SetVarName(m.VarAt(column), string(r.columnNames.At(column)))
	}
	for index := range r.rows {
		if index != r.objective {
			m.RowAt(r.modelRow(index)).Named(string(r.rowNames.At(index)))
		}
	}
	return m, nil
}

// modelRow turns a place among the file's rows into one among the model's, which leave out the objective.
func (r *reader) modelRow(index int) int {
	if r.objective != noRow && index > r.objective {
		return index - 1
	}
	return index
}
