package mpsfile

import (
	"bytes"
	"errors"
	"fmt"

	"example.com/milp/model"
	"example.com/milp/model/internal/textio"
)

// readSetLine reads a line of SOS: the head of a set, or one of its members.
func (r *reader) readSetLine(fields [][]byte) error {
	first := fields[0]
	_, isColumn := r.columnNames.Find(first)
	isType := len(first) == 2 && (first[0] == 'S' || first[0] == 's') && first[1] >= '0' && first[1] <= '9'
	// Three fields that end in a column and a number are a member, whose set may be called S1.
	if len(fields) == 3 && !isColumn {
		_, isColumn = r.columnNames.Find(fields[1])
	}
	if isType && (!isColumn || r.indent < fieldEnds[0]) {
		return r.readSetHead(first, fields[1:])
	}
	return r.readMember(fields)
}

// readSetHead reads what follows the type: a name and a priority, either of which may be missing.
// lp_solve puts the word SOS before them.
func (r *reader) readSetHead(setType []byte, fields [][]byte) error {
	if len(fields) > 1 && string(fields[0]) == "SOS" {
		fields = fields[1:]
	}
	if len(fields) > 2 {
		return errors.New("expected a set's type, its name and perhaps a priority")
	}
	var name []byte
	if len(fields) > 0 {
		name = fields[0]
	}
	if len(fields) == 2 {
		if _, err := textio.ParseNumber(fields[1]); err != nil {
			return err
		}
		r.hasPriorities = true
	}
	return r.sets.Open(setType, name)
}

// readMember reads "x", "x 2" or "x:2", perhaps after the name of the set.
func (r *reader) readMember(fields [][]byte) error {
	last := fields[len(fields)-1]
	_, endsInColumn := r.columnNames.Find(last)
	if colon := bytes.LastIndexByte(last, ':'); colon > 0 && !endsInColumn {
		fields = append(fields[:len(fields)-1:len(fields)-1], last[:colon], last[colon+1:])
	}
	if len(fields) > 3 {
		return errors.New("expected a column and its weight")
	}
	_, name, text := r.splitBound(false, fields)
	if _, startsWithColumn := r.columnNames.Find(fields[0]); startsWithColumn && len(fields) == 2 {
		name, text = fields[0], fields[1]
	}
	column, ok := r.columnNames.Find(name)
	if !ok {
		return fmt.Errorf("column %s is not declared in COLUMNS", textio.Quote(name))
	}
	if text == nil {
		return r.sets.Add(column, name, r.sets.NextWeight())
	}
	weight, err := textio.ParseNumber(text)
	if err != nil {
		return err
	}
	return r.sets.Add(column, name, weight)
}

// readSetMarker reads the type and the name that stand before 'MARKER' 'SOSORG'. The type is S1 by default.
func (r *reader) readSetMarker(fields [][]byte) error {
	setType := []byte("S1")
	if len(fields) > 1 {
		setType = fields[0]
	}
	if err := r.sets.Open(setType, fields[len(fields)-1]); err != nil {
		return err
	}
	r.inSet = true
	return nil
}

// readIndicator reads "IF row column value".
func (r *reader) readIndicator(fields [][]byte) error {
	if len(fields) != 4 || !bytes.EqualFold(fields[0], []byte("IF")) {
		return errors.New("expected IF, a row, a binary column and 0 or 1")
	}
	row, isRow := r.rowNames.Find(fields[1])
	column, isColumn := r.columnNames.Find(fields[2])
	value, err := textio.ParseNumber(fields[3])
	switch {
	case !isRow:
		return fmt.Errorf("row %s is not declared in ROWS", textio.Quote(fields[1]))
	case !isColumn:
		return fmt.Errorf("column %s is not declared in COLUMNS", textio.Quote(fields[2]))
	case row == r.objective:
		return errors.New("the objective cannot have an indicator")
	case r.rows[row].hasIndicator:
		return fmt.Errorf("a second indicator for row %s", textio.Quote(fields[1]))
	case !r.arrays.Domain(column).IsBinary():
		return fmt.Errorf("the indicator's column %s is not binary", textio.Quote(fields[2]))
	case err != nil || value != 0 && value != 1:
		return fmt.Errorf("expected 0 or 1, found %s", textio.Quote(fields[3]))
	}
	r.rows[row].hasIndicator = true
	r.arrays.Indicators = append(r.arrays.Indicators,
		model.Indicator{Row: int32(r.modelRow(row)), Column: int32(column), Value: value})
	return nil
}
