package mpsfile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"

	"example.com/milp/model"
	"example.com/milp/model/internal/portable"
	"example.com/milp/model/internal/textio"
)

// statedBounds says what BOUNDS has said of a column.
type statedBounds struct{ any, lower bool }

func (r *reader) readColumn(fields [][]byte) error {
	if len(fields) >= 3 && string(fields[len(fields)-2]) == "'MARKER'" {
		return r.readMarker(fields[:len(fields)-2], fields[len(fields)-1])
	}
	var space [2]entry
	entries, err := r.readEntries(fields[1:], &space)
	if err != nil {
		return err
	}
	column := r.columnNames.Len() - 1
	isNew := column < 0 || !bytes.Equal(fields[0], r.columnNames.At(column))
	if isNew {
		column++
	}
	for _, e := range entries {
		if math.IsInf(e.value, 0) {
			return fmt.Errorf("the coefficient in row %s is infinite", textio.Quote(r.rowNames.At(e.row)))
		}
		if int(r.rows[e.row].lastColumn) == column {
			return r.repeated(e.row)
		}
	}
	if isNew {
		if err := r.addColumn(fields[0]); err != nil {
			return err
		}
	}
	for _, e := range entries {
		r.rows[e.row].lastColumn = int32(column)
		if e.row == r.objective {
			r.arrays.Cost[column] = e.value
		} else if e.value != 0 {
			r.byColumn.index = push(r.byColumn.index, int32(r.modelRow(e.row)))
			r.byColumn.value = push(r.byColumn.value, e.value)
		}
	}
	return nil
}

func (r *reader) readMarker(before [][]byte, marker []byte) error {
	switch string(marker) {
	case "'INTORG'":
		r.inMarkers = true
	case "'INTEND'":
		r.inMarkers = false
	case "'SOSORG'":
		return r.readSetMarker(before)
	case "'SOSEND'":
		r.inSet = false
	default:
		return fmt.Errorf("expected the marker 'INTORG' or 'INTEND', found %s", textio.Quote(marker))
	}
	return nil
}

func (r *reader) addColumn(name []byte) error {
	if err := textio.CheckNew("variable", name, r.columnNames.Len()); err != nil {
		return err
	}
	if _, added := r.columnNames.Add(name); !added {
		return fmt.Errorf("column %s comes again after another: its lines must be together", textio.Quote(name))
	}
	domain := model.NonNegative()
	if r.inMarkers {
		domain = model.Binary()
	}
	if r.inMarkers && r.dialect.UnboundedMarkers {
		domain.Upper = math.Inf(1)
	}
	a := &r.arrays
	a.Cost, a.Kind = push(a.Cost, 0), push(a.Kind, domain.Kind)
	a.Lower, a.Upper = push(a.Lower, domain.Lower), push(a.Upper, domain.Upper)
	r.stated, r.byColumn.start = push(r.stated, statedBounds{}), push(r.byColumn.start, int32(len(r.byColumn.index)))
	if r.inSet {
		return r.sets.Add(r.columnNames.Len()-1, name, r.sets.NextWeight())
	}
	return nil
}

// findColumn looks first where files usually go next, which spares a search of the whole table.
func (r *reader) findColumn(name []byte) (int, bool) {
	if r.nextBound < r.columnNames.Len() && bytes.Equal(name, r.columnNames.At(r.nextBound)) {
		return r.nextBound, true
	}
	return r.columnNames.Find(name)
}

// splitBound tells apart the set, the column and the value, of which the first and last may be missing.
func (r *reader) splitBound(needsValue bool, fields [][]byte) (set, column, value []byte) {
	switch len(fields) {
	case 1:
		return nil, fields[0], nil
	case 2:
		_, endsInColumn := r.findColumn(fields[1])
		if endsInColumn && !needsValue {
			return fields[0], fields[1], nil
		}
		if _, startsWithColumn := r.findColumn(fields[0]); startsWithColumn || needsValue && !endsInColumn {
			return nil, fields[0], fields[1]
		}
		return fields[0], fields[1], nil
	}
	return fields[0], fields[1], fields[2]
}

func (r *reader) readBound(fields [][]byte) error {
	if len(fields) < 2 || len(fields) > 4 {
		return errors.New("expected a bound's type, its set, a column and a number")
	}
	if len(fields[0]) != 2 {
		return unknownBound(fields[0])
	}
	const lowerCase = 0x20
	code := string([]byte{fields[0][0] &^ lowerCase, fields[0][1] &^ lowerCase})
	needsValue := code == "UP" || code == "LO" || code == "FX" || code == "UI" || code == "LI"
	set, name, text := r.splitBound(needsValue, fields[1:])
	column, ok := r.findColumn(name)
	if !ok {
		return fmt.Errorf("column %s is not declared in COLUMNS", textio.Quote(name))
	}
	value, err := math.Inf(1), r.checkSet(set)
	if err == nil && (text != nil || needsValue) {
		value, err = textio.ParseNumber(text)
	}
	if err != nil {
		return err
	}
	if code == "SC" && r.arrays.Kind[column].IsInteger() {
		r.markedSC = cmp.Or(r.markedSC, string(name))
		if r.dialect.IntegerSC {
			code = "SI"
		}
	}
	domain, stated, ok := applyBound(r.arrays.Domain(column), r.stated[column], code, textio.AsBound(value))
	if !ok {
		return unknownBound(fields[0])
	}
	if math.IsInf(domain.Lower, 1) || math.IsInf(domain.Upper, -1) {
		return fmt.Errorf("this bound of %s cannot be %v", textio.Quote(name), value)
	}
	a := &r.arrays
	a.Kind[column], a.Lower[column], a.Upper[column] = domain.Kind, domain.Lower, domain.Upper
	r.stated[column], r.nextBound = stated, column+1
	r.noteSet(set)
	return nil
}

func unknownBound(code []byte) error {
	return fmt.Errorf("expected the bound type UP, LO, FX, FR, MI, PL, BV, LI, UI, SC or SI, found %s",
		textio.Quote(code))
}

func applyBound(d model.Domain, stated statedBounds, code string, value float64) (model.Domain, statedBounds, bool) {
	if !stated.any {
		d.Upper, stated.any = math.Inf(1), true
	}
	switch code {
	case "UP", "UI":
		d.Upper = value
		if value < 0 && !stated.lower {
			d.Lower = math.Inf(-1)
		}
	case "LO", "LI":
		d.Lower, stated.lower = value, true
	case "FX":
		d.Lower, d.Upper, stated.lower = value, value, true
	case "FR":
		d.Lower, d.Upper, stated.lower = math.Inf(-1), math.Inf(1), true
	case "MI":
		d.Lower, stated.lower = math.Inf(-1), true
	case "PL":
		d.Upper = math.Inf(1)
	case "BV":
		d, stated.lower = model.Binary(), true
	case "SC":
		d.Kind, d.Upper = model.KindSemiContinuous, value
	case "SI":
		d.Kind, d.Upper = model.KindSemiInteger, value
	default:
		return d, stated, false
	}
	if code == "UI" || code == "LI" {
		d.Kind = portable.KindOf(true, d.Kind.IsSemi())
	}
	return d, stated, true
}
