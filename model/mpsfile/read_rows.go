package mpsfile

import (
	"bytes"
	"errors"
	"fmt"
	"math"

	"example.com/milp/model/internal/textio"
)

// row is what the sections ROWS, RHS and RANGES say of a row.
type row struct {
	rhs, width       float64
	lastColumn       int32 // the last that had an entry in the row
	code             byte
	hasRHS, hasRange bool
	hasIndicator     bool
}

func (r row) bounds() (lower, upper float64) {
	lower, upper = r.rhs, r.rhs
	width := math.Inf(1)
	if r.hasRange {
		width = textio.AsBound(math.Abs(r.width))
	}
	switch {
	case r.code == 'N':
		lower, upper = math.Inf(-1), math.Inf(1)
	case r.code == 'L' && math.IsInf(width, 0):
		lower = math.Inf(-1)
	case r.code == 'G' && math.IsInf(width, 0):
		upper = math.Inf(1)
	case r.code == 'L', r.code == 'E' && r.width < 0:
		lower -= width
	case r.code == 'G', r.code == 'E' && r.width > 0:
		upper += width
	}
	return textio.AsBound(lower), textio.AsBound(upper)
}

func (r *reader) readRow(fields [][]byte) error {
	if len(fields) != 2 {
		return errors.New("expected a row's type and its name")
	}
	code, name := bytes.ToUpper(fields[0]), fields[1]
	if len(code) != 1 || !bytes.ContainsAny(code, "NLGE") {
		return fmt.Errorf("expected the row type N, L, G or E, found %s", textio.Quote(fields[0]))
	}
	if err := textio.CheckNew("row", name, len(r.rows)); err != nil {
		return err
	}
	index, added := r.rowNames.Add(name)
	if !added {
		return fmt.Errorf("row %s is declared twice", textio.Quote(name))
	}
	if code[0] == 'N' && r.objective == noRow && (r.objectiveName == "" || r.objectiveName == string(name)) {
		r.objective = index
	}
	r.rows = push(r.rows, row{code: code[0], lastColumn: -1})
	return nil
}

// entry is a number given for a row.
type entry struct {
	row   int
	value float64
}

// readEntries reads one or two pairs of a row's name and a number into space.
func (r *reader) readEntries(fields [][]byte, space *[2]entry) ([]entry, error) {
	if len(fields) != 2 && len(fields) != 4 {
		return nil, errors.New("expected a name, then one or two pairs of a row and a number")
	}
	entries := space[:len(fields)/2]
	for i := range entries {
		name := fields[2*i]
		row, ok := r.rowNames.Find(name)
		if !ok {
			return nil, fmt.Errorf("row %s is not declared in ROWS", textio.Quote(name))
		}
		value, err := textio.ParseNumber(fields[2*i+1])
		if err != nil {
			return nil, err
		}
		if i > 0 && row == entries[0].row {
			return nil, r.repeated(row)
		}
		entries[i] = entry{row, value}
	}
	return entries, nil
}

func (r *reader) repeated(row int) error {
	return fmt.Errorf("a second value for row %s", textio.Quote(r.rowNames.At(row)))
}

// checkSet refuses a second set in a section, since some programs would merge it and others ignore it.
func (r *reader) checkSet(name []byte) error {
	if name != nil && r.setName != nil && !bytes.Equal(name, r.setName) {
		return fmt.Errorf("a second %s set is not supported: %s follows %s",
			r.section, textio.Quote(name), textio.Quote(r.setName))
	}
	return nil
}

func (r *reader) noteSet(name []byte) {
	if r.setName == nil {
		r.setName = bytes.Clone(name)
	}
}

// updateRows reads a line of RHS or RANGES, whose set may have no name. It changes its rows together or not at all.
func (r *reader) updateRows(fields [][]byte, update func(row, entry) (row, error)) error {
	var set []byte
	if len(fields)%2 == 1 {
		set, fields = fields[0], fields[1:]
	}
	entries, err := r.readEntries(fields, new([2]entry))
	if err != nil {
		return err
	}
	if err := r.checkSet(set); err != nil {
		return err
	}
	var updated [2]row
	for i, e := range entries {
		updated[i], err = update(r.rows[e.row], e)
		if err != nil {
			return err
		}
		lower, upper := updated[i].bounds()
		if math.IsInf(lower, 1) || math.IsInf(upper, -1) || e.row == r.objective && math.IsInf(e.value, 0) {
			return fmt.Errorf("row %s cannot have an infinite value here", textio.Quote(r.rowNames.At(e.row)))
		}
	}
	for i, e := range entries {
		r.rows[e.row] = updated[i]
	}
	r.noteSet(set)
	return nil
}

func (r *reader) readRightHandSide(fields [][]byte) error {
	return r.updateRows(fields, func(old row, e entry) (row, error) {
		if old.hasRHS {
			return old, r.repeated(e.row)
		}
		old.rhs, old.hasRHS = e.value, true
		return old, nil
	})
}

func (r *reader) readRange(fields [][]byte) error {
	return r.updateRows(fields, func(old row, e entry) (row, error) {
		switch {
		case old.hasRange:
			return old, r.repeated(e.row)
		case old.code == 'N':
			return old, fmt.Errorf("the N row %s cannot have a range", textio.Quote(r.rowNames.At(e.row)))
		}
		old.width, old.hasRange = e.value, true
		return old, nil
	})
}
